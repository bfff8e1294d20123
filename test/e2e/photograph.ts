/** `npm run screenshot`: takes the README's picture of the window. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { LAUNCHER, startServer } from '../support/command.ts';
import { newFolder } from '../support/files.ts';
import { ROOT } from '../support/needs.ts';
import { launchChromium } from './chromium.ts';

const home = newFolder();
const server = await startServer([LAUNCHER, 'serve'], { SETSCOPE_HOME: home });
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1600, height: 960 }, colorScheme: 'dark' });
  page.setDefaultTimeout(180_000);
  await page.goto(server.address);
  await page.getByRole('button', { name: /^Multiplier/ }).click();
  await page.getByRole('row', { name: /row1\/bit1\/x1/ }).click();
  await page.getByRole('group', { name: 'Cone of row1/bit1/x1' }).waitFor();
  await page.getByRole('button', { name: 'Check in ngspice' }).click();
  await page.getByText(/^ngspice: /).waitFor();
  for (const key of ['ArrowRight', ...Array(4).fill('Shift+ArrowRight')])
    await page.getByRole('group', { name: 'Strike current and voltages' }).press(key);
  await page.getByRole('contentinfo').click();
  await page.screenshot({ path: join(ROOT, 'docs', 'window.png') });
} finally {
  await browser.close();
  server.stop();
  rmSync(home, { recursive: true, force: true });
}
