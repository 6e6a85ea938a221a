import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const QUIET = ['--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic', '--disable-extensions'];

/**
 * One tab of headless Chromium, for timing. Playwright has the browser keep a copy of every answer, which for frames
 * costs time and memory that no user pays. This speaks the DevTools protocol itself, and only runs functions.
 */
export async function openPlainTab(width, height) {
    const profile = mkdtempSync(join(tmpdir(), 'videodenoise-chromium-'));
    const flags = ['--headless', '--disable-gpu', '--remote-debugging-pipe', `--user-data-dir=${profile}`, ...QUIET];
    const browser = spawn('chromium', process.getuid?.() === 0 ? [...flags, '--no-sandbox'] : flags, { stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] });
    const ended = once(browser, 'exit');
    const waiting = new Map();
    let [unread, count] = ['', 0];
    browser.stdio[4].on('data', text => {
        const messages = (unread + text).split('\0');
        unread = messages.pop();
        messages.map(message => JSON.parse(message)).forEach(message => waiting.get(message.id)?.(message));
    });

    async function send(method, params = {}, sessionId = undefined) {
        browser.stdio[3].write(`${JSON.stringify({ id: ++count, method, params, sessionId })}\0`);
        const { result, error } = await new Promise(resolve => waiting.set(count, resolve));
        if (error || result.exceptionDetails) {
            throw new Error(`${method}: ${JSON.stringify(error ?? result.exceptionDetails)}`);
        }
        return result;
    }

    const { targetId } = await send('Target.createTarget', { url: 'about:blank' });
    const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
    await send('Emulation.setDeviceMetricsOverride', { width, height, deviceScaleFactor: 1, mobile: false }, sessionId);
    return {
        goto: url => send('Page.navigate', { url }, sessionId),
        async evaluate(action, argument) {
            const expression = `(${action})(${JSON.stringify(argument)})`;
            return (await send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true }, sessionId)).result.value;
        },
        processes: async () => (await send('SystemInfo.getProcessInfo')).processInfo,
        async close() {
            await Promise.race([send('Browser.close'), ended]);
            await ended;
            rmSync(profile, { recursive: true, maxRetries: 5 });
        },
    };
}
