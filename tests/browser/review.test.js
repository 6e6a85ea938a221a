import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, afterEach, before, beforeEach, test } from 'node:test';
import { HEIGHT, WIDTH, cine, npy, sample, y4m } from './clips.js';
import { launchBrowser, serve, tool } from './viewer.js';

const MARKUP = '<img src=x onerror=alert(1)> & "more".cine';
const folder = mkdtempSync(join(tmpdir(), 'videodenoise-'));
let browser, server, page, faults;

before(async () => {
    mkdirSync(join(folder, 'empty'));
    const files = {
        'shot.cine': cine(240, 30),
        'capped.cine': cine(16, 0, (frame, x, y) => sample(frame, 0, y + x * 64) - 40),
        'colour.y4m': y4m(3, [81, 90, 240]),
        'stack.npy': npy([6, 2], (image, x) => image + x / 10),
        'broken.cine': 'CI and then nothing',
        [MARKUP]: cine(2, 0),
    };
    Object.entries(files).forEach(([name, content]) => writeFileSync(join(folder, name), content));
    [browser, server] = await Promise.all([launchBrowser(), serve(['view'], folder)]);
});

after(async () => {
    await browser?.close();
    const ending = await server?.stop();
    rmSync(folder, { recursive: true });
    assert.deepEqual(ending, { status: 0, said: 'The viewer is running. Ctrl-C ends it.\n' });
});

beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    faults = [];
    page.on('pageerror', error => faults.push(error.stack));
    page.on('console', message => message.text().includes('Content Security Policy') && faults.push(message.text()));
    page.on('request', request => /^(http:\/\/127\.0\.0\.1:|data:|blob:)/.test(request.url()) || faults.push(request.url()));
});

afterEach(async () => {
    await page.close();
    assert.deepEqual(faults, []);
});

const button = name => page.getByRole('button', { name, exact: true });
const labelled = name => page.getByLabel(name, { exact: true });
const sees = text => page.getByText(text, { exact: true }).filter({ visible: true }).first().waitFor();
const press = async (...keys) => {
    for (const key of keys) {
        await page.keyboard.press(key);
    }
};

async function screenshot(name) {
    if (process.env.SCREENSHOTS) {
        await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
    }
}

async function open(name, label = 'balanced') {
    await page.goto(`${server.address}#${new URLSearchParams({ clip: name })}`);
    await sees(`Cleaned · ${label}`);
}

async function type(label, text) {
    await labelled(label).fill(text);
    await labelled(label).press('Enter');
}

/** Where a pixel's centre is on the screen, while the picture is fitted. */
async function at(x, y) {
    const stage = await labelled('The picture').boundingBox();
    const scale = Math.min(stage.width / WIDTH, stage.height / HEIGHT);
    return [stage.x + stage.width / 2 + (x + 0.5 - WIDTH / 2) * scale, stage.y + stage.height / 2 + (y + 0.5 - HEIGHT / 2) * scale];
}

async function drag(from, to) {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 2 });
    await page.mouse.up();
}

/** The red, green and blue that are drawn for a pixel. */
async function colourAt(x, y) {
    return labelled('The picture').evaluate(async (canvas, [left, top]) => {
        await new Promise(requestAnimationFrame);
        const corner = canvas.getBoundingClientRect();
        return [...canvas.getContext('2d').getImageData(left - corner.x, top - corner.y, 1, 1).data.slice(0, 3)];
    }, await at(x, y));
}

/** Points at a pixel, and gives the values that are read out. */
async function valuesAt(x, y) {
    await page.mouse.move(...await at(x, y));
    await sees(`x ${x}, y ${y}`);
    const parts = await page.locator('.readout span').allTextContents();
    return Object.fromEntries(parts.slice(1).map(part => [part.split(' ')[0], part.slice(part.indexOf(' ') + 1)]));
}

/** One pixel of one frame, as the command cleans it. */
function cleanedByCommand(frame, x, y, ...options) {
    const file = execFileSync(tool, ['denoise', 'shot.cine', '-o', '-', '--start', `${frame}`, '--frames', '1', '--quiet', ...options], { cwd: folder, stdio: 'pipe' });
    return String(file.readUInt16LE(file.length - 2 * (WIDTH * HEIGHT - y * WIDTH - x)));
}

test('the folder is browsed, names stay text, and a bad file is a message', async () => {
    await page.goto(server.address);
    await sees('shot.cine');
    await screenshot('browse');
    await button('empty').click();
    await sees('There are no clips or folders here.');
    await screenshot('empty');
    await page.locator('nav button').first().click();
    await page.getByText('broken.cine').click();
    await sees('This clip cannot be opened');
    assert.match(await page.locator('.cover p').textContent(), /^'broken\.cine' cannot be read as/);
    await screenshot('bad-file');

    await button('Choose another clip').click();
    await sees(MARKUP);
    await screenshot('open');
    await page.getByText(MARKUP).click();
    await sees('Cleaned · balanced');
    await page.reload();
    await sees('Cleaned · balanced');
    assert.equal(await page.locator('h1').textContent(), MARKUP);
    assert.equal(await page.locator('img').count(), 0);
});

test('scrubbing, stepping and playing show each frame with its time from the trigger', async () => {
    await open('shot.cine');
    await sees('−0.600 ms');
    await press('t', 'ArrowRight', 'Shift+ArrowRight');
    await sees('+0.220 ms');
    assert.equal(await labelled('Frame').inputValue(), '41');
    assert.equal((await valuesAt(10, 20)).raw, String(sample(41, 10, 20)));

    const timeline = await labelled('Timeline').boundingBox();
    await drag([timeline.x + 20, timeline.y + 20], [timeline.x + timeline.width + 10, timeline.y + 20]);
    await sees('+4.180 ms');
    await type('Frame', '50');
    await press('i', 'Shift+ArrowRight', 'o', 'Home', 'r');
    await sees('50 to 60, 11 frames');
    await sees('+0.400 ms');
    await labelled('Time').evaluate(time => {
        window.times = new Set();
        new MutationObserver(() => window.times.add(time.value)).observe(time, { childList: true });
    });
    await press('Space');
    await sees('+0.600 ms');
    await page.locator('[aria-label^="Play or pause"][aria-pressed="false"]').waitFor();
    assert.deepEqual(await page.evaluate(() => [...window.times]), Array.from({ length: 10 }, (_, i) => `+0.${420 + 20 * i} ms`));

    // Backward, in a loop, and leaving frames out: 60, 55, 50, 60.
    await type('Playback rate', '150');
    await page.evaluate(() => window.times.clear());
    await press('r', 'j');
    await page.waitForFunction(() => window.times.size >= 3 && document.querySelector('.time').value === '+0.600 ms');
    assert.deepEqual((await page.evaluate(() => [...window.times])).sort(), ['+0.400 ms', '+0.500 ms', '+0.600 ms']);
    await screenshot('playing');
    await press('k', '?');
    await sees('Mark in, mark out, clear both');
    await screenshot('keys');
});

test('each view draws its own samples, under the levels', async () => {
    await open('shot.cine');
    assert.ok((await colourAt(90, 5))[0] > 150, 'Dark footage is stretched at once.');
    await type('Black', '0');
    await type('White', '255');
    const [left, right] = [await valuesAt(20, 30), await valuesAt(71, 30)];
    assert.ok(left.raw !== left.cleaned && right.raw !== right.cleaned);
    const shades = async () => [String((await colourAt(20, 30))[0]), String((await colourAt(71, 30))[0])];

    assert.deepEqual(await shades(), [left.raw, right.cleaned]);
    await drag(await at(47.5, 30), await at(90, 30));
    assert.deepEqual(await shades(), [left.raw, right.raw]);
    await press('2');
    assert.deepEqual(await shades(), [left.cleaned, right.cleaned]);
    await press('4');
    const reach = Number((await page.getByText(/^Removed · balanced/).textContent()).split('+')[1]);
    assert.equal(Number(left.removed), left.raw - left.cleaned);
    assert.ok(Math.abs((await colourAt(20, 30))[0] - 127.5 * (1 + left.removed / reach)) <= 1);
    await screenshot('removed');
    await press('1');
    await labelled('Gamma').fill('2');
    assert.equal((await colourAt(20, 30))[0], Math.round(255 * Math.sqrt(left.raw / 255)));

    // Zooming keeps the pixel under the pointer, and dragging takes it along.
    const start = await at(20, 30);
    await button('Auto').click();
    await page.mouse.move(...start);
    await press('3', '+', '+', '+');
    await drag(start, [start[0] + 300, start[1]]);
    await sees('x 20, y 30');
    assert.ok(parseInt(await labelled('Zoom').textContent()) > 8000);
    await screenshot('pixels');
});

test('the split plays the same samples that it shows when paused', async () => {
    await open('shot.cine');
    await type('Black', '0');
    await type('White', '255');
    await type('Playback rate', '0.01');
    const expected = [String(sample(1, 20, 30)), cleanedByCommand(1, 71, 30)];
    await press('Space');
    await sees('−0.580 ms');
    const seen = async () => [(await valuesAt(20, 30)).raw, (await valuesAt(71, 30)).cleaned];
    const drawn = async () => [String((await colourAt(20, 30))[0]), String((await colourAt(71, 30))[0])];
    assert.deepEqual([await seen(), await drawn()], [expected, expected]);

    await press('Space', '4');
    await page.mouse.move(...await at(71, 30));
    await sees(`removed ${sample(1, 71, 30) - expected[1]}`);
});

test('a paused frame is filtered again with its past, and never shown under another label', async () => {
    await open('shot.cine');
    await type('Frame', '220');
    await sees('+3.800 ms');
    await sees('Cleaned · balanced');
    assert.equal((await valuesAt(71, 30)).cleaned, cleanedByCommand(220, 71, 30));

    // The answer for the first new setting is held back until after that for the second.
    let release;
    const released = new Promise(resolve => release = resolve);
    const held = page.waitForRequest(request => request.postData()?.includes('"median"'));
    await page.route('**/frame', async route => {
        const response = await route.fetch();
        await (route.request().postData().includes('"median"') && released);
        await route.fulfill({ response });
    });
    await labelled('Filter').selectOption('median');
    const late = await held;
    await sees('Raw · cleaning…');
    assert.equal((await valuesAt(71, 30)).cleaned, undefined);
    await screenshot('cleaning');
    await labelled('Filter').selectOption('none');
    await sees('Cleaned · none');
    release();
    await (await late.response()).finished();
    await page.unrouteAll({ behavior: 'wait' });
    assert.equal((await valuesAt(72, 30)).removed, '0');

    await labelled('Filter').selectOption('rotf');
    await type('Chain', 'rotf,rlsff');
    await sees('Raw · not cleaned');
    await page.getByText(/Did you mean 'rlsf'/).waitFor();
    await screenshot('wrong-chain');
    await labelled('Filter').selectOption('Auto, fast');
    await labelled('Strength').fill('0.5');
    await labelled('Dark').click();
    await page.getByText('capped.cine').click();
    await sees('Cleaned · fast, strength 0.5, dark');
    assert.equal((await valuesAt(71, 30)).cleaned, cleanedByCommand(220, 71, 30, '--preset', 'fast', '--strength', '0.5', '--dark', 'capped.cine'));
    await screenshot('calibrated');
});

test('colour, floats and channels show their stored values', async () => {
    await open('colour.y4m');
    assert.equal((await valuesAt(5, 5)).raw, 'Y 81 U 90 V 240');
    const [red, green, blue] = await colourAt(5, 5);
    assert.ok(red > 250 && green < 3 && blue < 3);

    await page.goto('about:blank');
    await page.goto(`${server.address}#clip=stack.npy`);
    await page.getByText(/--axes/).first().waitFor();
    await screenshot('asks-for-axes');
    await type('Axes', 'TCYX');
    await labelled('Channel').selectOption('1');
    await press('End');
    await page.waitForFunction(() => document.querySelector('[aria-label="Frame"]').value === '5');
    assert.equal((await valuesAt(13, 5)).raw, '12.3');
    await screenshot('channels');
});

test('a box is plotted, and its values are saved', async () => {
    await open('shot.cine');
    await type('Frame', '59');
    await press('o', 'b');
    await drag(await at(10, 20), await at(13, 22));
    await sees('4×3 pixels, from x 10, y 20');
    await button('Plot its mean').click();
    await sees('Mean of the box · balanced');
    await screenshot('plot');

    const [download] = await Promise.all([page.waitForEvent('download'), button('CSV').click()]);
    const rows = readFileSync(await download.path(), 'utf8').trim().split('\n').slice(1).map(row => row.split(',').map(Number));
    const mean = frame => Array.from({ length: 12 }, (_, i) => sample(frame, 10 + i % 4, 20 + (i >> 2))).reduce((a, b) => a + b) / 12;
    assert.deepEqual(rows.map(([frame, , raw]) => [frame, raw]), Array.from({ length: 60 }, (_, frame) => [frame, mean(frame)]));
    await labelled('Strength').fill('2');
    assert.ok(await labelled('The mean over time').isHidden(), 'A plot of other settings is taken away.');
});

test('an export is what its command writes, and replaces nothing unasked', async () => {
    await open('shot.cine');
    await type('Frame', '20');
    await press('i', 'Shift+ArrowRight', 'Shift+ArrowRight', 'o', 'b');
    await drag(await at(8, 4), await at(71, 51));
    await labelled('Filter').selectOption('Auto, fast');
    await press('e');
    await page.getByLabel('Crop to the box').check();
    const command = 'denoise shot.cine -o shot-clean.tif --start 20 --frames 21 --crop 8,4,64,48 --preset fast';
    await sees(`videodenoise ${command}`);
    await screenshot('export');
    await button('Export').click();
    await page.getByText('Wrote 21 frames to shot-clean.tif.').waitFor();
    await screenshot('exported');
    renameSync(join(folder, 'shot-clean.tif'), join(folder, 'exported.tif'));
    execFileSync(tool, command.split(' '), { cwd: folder, stdio: 'pipe' });
    assert.ok(readFileSync(join(folder, 'exported.tif')).equals(readFileSync(join(folder, 'shot-clean.tif'))));

    await press('e');
    await sees('A file of this name exists. Replace it');
    assert.ok(await button('Export').isDisabled());
    await screenshot('export-exists');
    await press('Control+a');
    await page.keyboard.type('talk.tif');
    await labelled('Format').selectOption('.mp4');
    await page.getByText(/-o talk\.mp4 .* --levels \d+:\d+ --fps 30$/).waitFor();
    await screenshot('export-film');
    await press('Escape');
    await button('Open').click();
    await page.getByText(/^64x48 .* 21 frames/).waitFor();
});

test('an export shows its progress, and is cancelled, even after a reload', async () => {
    // Sparse, so that it costs nothing to make and long to clean.
    const frames = 400_000;
    const header = npy([frames], () => 0, 0);
    writeFileSync(join(folder, 'long.npy'), header);
    truncateSync(join(folder, 'long.npy'), header.length + frames * 4 * WIDTH * HEIGHT);
    await open('long.npy');
    const earlier = readdirSync(folder);
    await press('e');
    await page.getByText(/-o long-clean\.tif$/).waitFor();
    await button('Export').click();
    await page.getByText(/^Exporting, \d+%$/).waitFor();
    await screenshot('exporting');
    await page.reload();
    await button('Cancel').click();
    await sees('The export was cancelled, and nothing was kept.');
    assert.deepEqual(readdirSync(folder), earlier);
});

test('the audit is run and shown', async () => {
    await open('shot.cine');
    await labelled('Filter').selectOption('Auto, fast');
    await button('Audit').click();
    const report = page.frameLocator('iframe');
    await report.getByRole('heading', { name: /shot\.cine/ }).waitFor({ timeout: 120_000 });
    assert.equal(await page.locator('dialog[open] code').textContent(), 'videodenoise audit shot.cine -o audit.html --start 0 --preset fast');
    assert.ok(await report.locator('img').first().evaluate(image => image.decode().then(() => image.naturalWidth > 0)));
    await screenshot('audit');
});

test('a server that has stopped is said to have', async () => {
    const other = await serve(['shot.cine'], folder);
    try {
        await page.goto(other.address);
        await sees('Cleaned · balanced');
    } finally {
        await other.stop();
    }
    await press('End');
    await sees('No connection');
    await screenshot('stopped');
});
