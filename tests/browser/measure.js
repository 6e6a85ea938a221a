// measure.js CLIP SEEKS: times the viewer on a clip in Chromium, and prints the figures as JSON, for perf/run viewer.
import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { openPlainTab } from './plain-tab.js';
import { serve } from './viewer.js';

const [clip, seeks] = process.argv.slice(2);
const VIEWS = { raw: '1', cleaned: '2', split: '3', removed: '4' };

const peakMegabytes = pid => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024 / 1e6;

/** Runs in the page. The time of day at which the first picture is drawn; it returns once that is cleaned too. */
async function awaitFirstPicture() {
    const until = async start => {
        while (!document.querySelector('.caption.right')?.textContent.match(start)) {
            await new Promise(requestAnimationFrame);
        }
        return Date.now();
    };
    const drawn = await until(/^(Raw|Cleaned)/);
    await until(/^Cleaned/);
    return drawn;
}

/** Runs in the page. The seconds from a seek to a share of the clip until its raw, its cleaned and its settled frame are drawn. */
async function timeSeek(share) {
    const [input, time, caption] = ['[aria-label="Frame"]', '.time', '.caption.right'].map(selector => document.querySelector(selector));
    const [before, start] = [time.value, performance.now()];
    const until = async isDone => {
        do {
            await new Promise(requestAnimationFrame);
        } while (!isDone());
        return (performance.now() - start) / 1000;
    };
    input.value = Math.round(share * document.querySelector('.timeline').ariaValueMax);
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

const tab = await openPlainTab(1366, 768);
const press = key => tab.evaluate(name => dispatchEvent(new KeyboardEvent('keydown', { key: name })), key);
let server;
try {
    // The browser finishes its own start first.
    await delay(2000);
    const started = Date.now();
    server = await serve(['view', clip]);
    await tab.goto(server.address);
    const first = (await tab.evaluate(awaitFirstPicture) - started) / 1000;

    // Steps of the golden ratio land far from one another, and all over the clip.
    const times = [];
    for (let seek = 1; seek <= Number(seeks); seek++) {
        times.push(await tab.evaluate(timeSeek, seek * 0.618 % 1));
    }

    // It is asked for 60 fps, to see how much there is to spare.
    await press(']');
    const fps = {};
    for (const [view, key] of Object.entries(VIEWS)) {
        for (const each of [key, 'Home', 'l']) {
            await press(each);
        }
        await delay(1000);
        fps[view] = await tab.evaluate(countFrames, 3000);
        await press('k');
    }

    const renderers = (await tab.processes()).filter(({ type }) => type === 'renderer');
    const summary = name => {
        const sorted = times.map(each => each[name]).sort((a, b) => a - b);
        return { median: sorted[sorted.length >> 1], worst: sorted.at(-1) };
    };
    console.log(JSON.stringify({
        first,
        raw: summary('raw'),
        cleaned: summary('cleaned'),
        settled: summary('settled'),
        fps,
        server: peakMegabytes(server.pid),
        tab: Math.max(...renderers.map(({ id }) => peakMegabytes(id))),
    }));
} finally {
    await Promise.all([tab.close(), server?.stop()]);
}
