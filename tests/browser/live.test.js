import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { launchBrowser, root, serve } from './viewer.js';

const [WIDTH, HEIGHT] = [96, 64];

let browser;
before(async () => browser = await launchBrowser());
after(() => browser.close());

/** A noisy disc that circles. Each frame has its number in its first two samples. */
function sceneAt(index) {
    let seed = index + 1;
    const noise = () => (seed = Math.imul(seed, 1664525) + 1013904223 | 0) >>> 28;
    const [centreX, centreY] = [48 + 25 * Math.cos(index / 20), 32 + 15 * Math.sin(index / 20)];
    const samples = Buffer.alloc(WIDTH * HEIGHT).map((_, i) =>
        20 + i % WIDTH / 4 + (Math.hypot(i % WIDTH - centreX, i / WIDTH - centreY) < 9 ? 40 : 0) + noise() + noise());
    samples.writeUInt16LE(index);
    return samples;
}

function writeClip(folder, frames) {
    const parts = Array.from({ length: frames }, (_, i) => [Buffer.from('FRAME\n'), sceneAt(i)]).flat();
    writeFileSync(join(folder, 'in.y4m'), Buffer.concat([Buffer.from(`YUV4MPEG2 W${WIDTH} H${HEIGHT} F25:1 Cmono\n`), ...parts]));
}

function numbersIn(path) {
    const file = readFileSync(path);
    const [first, length] = [file.indexOf('\n') + 1, 6 + WIDTH * HEIGHT];
    return Array.from({ length: (file.length - first) / length }, (_, i) => file.readUInt16LE(first + i * length + 6));
}

function assertUnbroken(numbers, count) {
    assert.deepEqual(numbers, Array.from({ length: count }, (_, i) => numbers[0] + i));
}

/** Runs live with its page in a new folder, which `prepare` fills. With SCREENSHOTS naming a folder, `look` saves there. */
async function start(t, args, prepare) {
    const folder = mkdtempSync(join(tmpdir(), 'videodenoise-'));
    const usual = { ...process.env };
    Object.assign(process.env, prepare(folder));
    const starting = serve(['live', ...args, '--web'], folder);
    Object.keys(process.env).forEach(name => name in usual ? process.env[name] = usual[name] : delete process.env[name]);
    const server = await starting;
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    const errors = [];
    page.on('pageerror', error => errors.push(error));
    page.setDefaultTimeout(60_000);
    t.after(async () => {
        await page.close();
        await server.stop();
        rmSync(folder, { recursive: true });
        assert.deepEqual(errors, []);
    });
    await page.goto(server.address);
    await page.locator('footer .live:not([inert])').waitFor();
    return {
        folder, server, page,
        press: name => page.getByRole('button', { name, exact: true }).click(),
        fill: async (name, value) => {
            await page.getByLabel(name, { exact: true }).filter({ visible: true }).fill(value);
            await page.keyboard.press('Enter');
        },
        sees: text => page.getByText(text).first().waitFor(),
        frame: async () => Number(await page.getByLabel('Frame', { exact: true }).filter({ hasText: /\d/ }).textContent()),
        look: name => process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `live-${name}.png`) }),
    };
}

test('a take has its name and length, outlasts a reload, and opens for review', async t => {
    const { folder, page, press, fill, sees, frame, look } = await start(t, ['in.y4m'], made => writeClip(made, 5000));
    await frame();
    await page.getByLabel('In', { exact: true }).filter({ hasText: /[1-9].*fps/ }).waitFor();
    await look('running');

    await fill('Name', '../outside');
    await press('Record');
    await sees('It is saved in the current folder.');
    await look('wrong-name');
    assert.deepEqual(readdirSync(folder), ['in.y4m']);

    await fill('Name', 'shot & 1.y4m');
    await fill('Length', '4');
    await press('Record');
    await sees('of 4 s');
    await look('recording');
    await page.reload();
    await press('Review raw');
    await page.getByRole('heading', { name: 'shot & 1-raw.y4m' }).waitFor();
    await sees('100 frames');
    await look('review');
    assertUnbroken(numbersIn(join(folder, 'shot & 1-raw.y4m')), 100);

    await press('Live');
    await press('Take dark frames');
    await sees('Subtracting dark-');
    await look('dark');
    await press('Undo');
    await sees('no longer subtracted');
});

test('over a slow link, a second press stops the take that the first began', async t => {
    const { page, sees, frame } = await start(t, ['in.y4m', '--filter', 'none'], made => writeClip(made, 5000));
    await frame();
    await page.route('**/live/command', route => setTimeout(() => route.continue(), 300));
    await page.keyboard.press('r');
    await page.keyboard.press('r');
    await sees(/Recorded \d+ frames? to live-/);
});

test('the button triggers, and the take is timed from it', async t => {
    const { folder, page, press, fill, sees, look } = await start(t, ['in.y4m', '--filter', 'median'], made => writeClip(made, 5000));
    await fill('Before', '0.4');
    await fill('After', '0.2');
    await fill('Name', 'event');
    await press('Arm');
    await sees('The ring holds 11 frames');
    await page.waitForFunction(() => document.querySelector('.ring progress').value > 0.99);
    await look('armed');

    await press('Trigger');
    await sees('Recorded 16 frames to event.tif. The trigger is at frame 10.');
    await page.getByRole('button', { name: 'Trigger', exact: true, disabled: false }).waitFor();
    await page.keyboard.press('t');
    await sees('to event-2.tif');
    await look('triggered');
    assert.deepEqual(readdirSync(folder).sort(), ['event-2.tif', 'event.tif', 'in.y4m']);

    await page.getByTitle('Open event.tif').click();
    await page.locator('.timeline .trigger').waitFor();
    await look('triggered-review');
});

test('a file pauses, is filtered again, and stays at its end', async t => {
    const { server, page, press, sees, frame, look } = await start(t, ['in.y4m', '--fps', '4'], made => writeClip(made, 60));
    await frame();
    await page.keyboard.press('Space');
    await sees('Paused');
    await page.getByLabel('Filter', { exact: true }).first().selectOption('median');
    await page.locator('.caption', { hasText: 'median' }).waitFor();
    const paused = await frame();
    await page.waitForTimeout(800);
    assert.equal(await frame(), paused);
    await look('paused');

    await page.keyboard.press('Space');
    await sees('End of the clip');
    await page.getByLabel('Frame', { exact: true }).filter({ hasText: '59' }).waitFor();
    await page.keyboard.press('4');
    await look('end-of-clip');
    await press('End the run…');
    await look('ending');
    await press('End');
    await page.getByRole('heading', { name: 'The run has ended' }).waitFor();
    await page.waitForTimeout(500);
    assert.equal(await page.locator('.notice').count(), 0);
    await look('ended');
    assert.match((await server.stop()).said, /60 frames in/);
});

test('a camera’s exposure and gain are set', async t => {
    const { folder, page, fill, sees, frame, look } = await start(t, ['90', '--filter', 'none'], made => {
        const driver = join(made, 'mock-camera.so');
        execFileSync('gcc', ['-shared', '-fPIC', join(root, 'tests/VideoDenoise.Tests/Live/Cameras/mock-camera.c'), '-o', driver, '-ldl', '-lm']);
        writeFileSync(join(made, '0'), sceneAt(0).subarray(0, 32 * 24));
        return { LD_PRELOAD: driver, MOCK_FRAMES: made, MOCK_FORMATS: 'GREY', MOCK_INTERVALS: '1/100', MOCK_STRIDE: '0', MOCK_STATE: 'endless' };
    });
    await frame();
    await look('camera-automatic');
    assert.equal(existsSync(join(folder, 'controls')), false);

    await fill('Exposure', '2040');
    await page.keyboard.press('.');
    await sees('Camera: ExposureTime=2000, Gain=12');
    await page.waitForFunction(() => document.querySelector('[aria-label=Exposure]').value === '2000');
    await look('camera');
    assert.equal(readFileSync(join(folder, 'controls'), 'utf8'), 'auto=1\nexposure=20\ngain=12\n');
});
