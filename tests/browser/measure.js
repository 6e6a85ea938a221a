// measure.js CLIP SEEKS: times the viewer on a clip in Chromium, and prints the figures as JSON, for perf/run viewer.
import { readFileSync } from 'node:fs';
import { launchBrowser, serve } from './viewer.js';

const [clip, seeks] = process.argv.slice(2);
const PLAY_MS = 4000;

const peakMegabytes = pid => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024 / 1e6;
const median = values => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs in the page. The seconds from a seek until its raw, its cleaned and its settled frame are drawn. */
async function timeSeek(frame) {
    const [input, time, caption] = ['[aria-label="Frame"]', '.time', '.caption.right'].map(selector => document.querySelector(selector));
    const [before, start] = [time.value, performance.now()];
    const until = async isDone => {
        do {
            await new Promise(requestAnimationFrame);
        } while (!isDone());
        return (performance.now() - start) / 1000;
    };
    input.value = frame;
    input.dispatchEvent(new Event('change'));
    return {
        raw: await until(() => time.value !== before),
        cleaned: await until(() => caption.textContent.startsWith('Cleaned')),
        settled: await until(() => !caption.textContent.includes('settling')),
    };
}

/** Runs in the page. How many different frames are drawn in a second. */
async function countFrames(milliseconds) {
    const time = document.querySelector('.time');
    const start = performance.now();
    let [frames, last] = [0, time.value];
    while (performance.now() - start < milliseconds) {
        await new Promise(requestAnimationFrame);
        [frames, last] = [frames + (time.value !== last), time.value];
    }
    return 1000 * frames / (performance.now() - start);
}

const browser = await launchBrowser();
const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
const started = Date.now();
const server = await serve(['view', clip]);
try {
    await page.goto(server.address, { waitUntil: 'commit' });
    const drawn = await page.waitForFunction(() => document.querySelector('.caption')?.textContent && Date.now());
    const first = (await drawn.jsonValue() - started) / 1000;
    await page.getByText('Cleaned · balanced', { exact: true }).waitFor();

    // Steps of the golden ratio land far from one another, and all over the clip.
    const last = Number(await page.getByLabel('Timeline').getAttribute('aria-valuemax'));
    const times = [];
    for (let seek = 1; seek <= Number(seeks); seek++) {
        times.push(await page.evaluate(timeSeek, Math.round(last * (seek * 0.618 % 1))));
    }

    // Twice the rate that is needed is asked for, to see how much there is to spare.
    await page.getByLabel('Playback rate').fill('60');
    await page.keyboard.press('Enter');
    const fps = {};
    for (const view of ['Raw', 'Cleaned', 'Split', 'Removed']) {
        await page.getByRole('button', { name: view, exact: true }).click();
        await page.keyboard.press('l');
        await page.waitForTimeout(1000);
        fps[view.toLowerCase()] = await page.evaluate(countFrames, PLAY_MS);
        await page.keyboard.press('k');
    }

    const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
    const tab = Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => peakMegabytes(id)));
    const summary = name => ({ median: median(times.map(each => each[name])), worst: Math.max(...times.map(each => each[name])) });
    console.log(JSON.stringify({
        first, raw: summary('raw'), cleaned: summary('cleaned'), settled: summary('settled'), fps, server: peakMegabytes(server.pid), tab,
    }));
} finally {
    await browser.close();
    await server.stop();
}
