// Draws docs/images/viewer.png again: the sample's shock front, with the mean of a box that it crosses.
import { join } from 'node:path';
import { launchBrowser, root, serve } from './viewer.js';

const browser = await launchBrowser();
const server = await serve(['view', 'media/shock.tif'], root);
try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    const cleaned = page.getByText('Cleaned · balanced', { exact: true });
    await page.goto(server.address);
    await cleaned.waitFor();
    await page.getByLabel('Frame', { exact: true }).fill('28');
    await page.keyboard.press('Enter');
    await page.keyboard.press('b');
    await page.mouse.move(580, 130);
    await page.mouse.down();
    await page.mouse.move(620, 190);
    await page.mouse.up();
    await page.keyboard.press('m');
    await page.getByText('Mean of the box').waitFor();
    await cleaned.waitFor();
    await page.mouse.move(600, 300);
    await page.screenshot({ path: join(root, 'docs/images/viewer.png') });
} finally {
    await browser.close();
    await server.stop();
}
