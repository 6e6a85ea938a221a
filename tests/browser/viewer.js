import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';

export const root = join(import.meta.dirname, '..', '..');

/** The program under test: VIDEODENOISE, or the debug build. */
export const tool = process.env.VIDEODENOISE ?? join(root, 'src/VideoDenoise.Cli/bin/Debug/net10.0/VideoDenoise.Cli');

/** The Chromium that is on the path. */
export function launchBrowser() {
    const executablePath = process.env.PATH.split(delimiter).map(folder => join(folder, 'chromium')).find(existsSync);
    if (!executablePath) {
        throw new Error('chromium is not on the path.');
    }
    return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** Runs a command that serves the page, and waits for its address. */
export async function serve(args, cwd) {
    const child = spawn(tool, [...args, '--no-browser'], { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
    let said = '';
    child.stderr.on('data', text => said += text);
    const ended = once(child, 'close');
    const [address] = await Promise.race([
        once(createInterface(child.stdout), 'line'),
        ended.then(() => Promise.reject(new Error(`The server ended: ${said}`))),
    ]);
    return {
        address,
        pid: child.pid,
        async stop() {
            child.kill('SIGINT');
            const [status] = await ended;
            return { status, said };
        },
    };
}
