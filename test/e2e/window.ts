/** A test's `page` is the window in a browser, on a server that all tests share. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { expect, test as base } from '@playwright/test';
import { startServer } from '../support/command.ts';
import { written } from '../support/files.ts';
import { example, ROOT } from '../support/needs.ts';
import { launchChromium } from './chromium.ts';

export const SLOW = { timeout: 180_000 };
const SIZES = [
  { width: 1920, height: 1080 },
  { width: 1280, height: 800 },
];

export function watchForErrors(page) {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return errors;
}

export const test = base.extend({
  session: [
    // Playwright reads a fixture's needs from this pattern.
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const server = await startServer();
      const browser = await launchChromium();
      await use({ server, browser });
      server.stop();
      await browser.close();
    },
    { scope: 'worker' },
  ],
  page: async ({ session }, use) => {
    const context = await session.browser.newContext({ viewport: SIZES[1] });
    context.setDefaultTimeout(30_000);
    const page = await context.newPage();
    const errors = watchForErrors(page);
    await page.goto(session.server.address);
    await use(page);
    await context.close();
    expect(errors).toEqual([]);
  },
});

export const button = (within, name) => within.getByRole('button', { name, exact: typeof name === 'string' });
export const region = (page, name) => page.getByRole('region', { name, exact: true });
export const fitShown = (page) => page.getByLabel('FIT', { exact: true });
export const status = (page) => page.getByRole('contentinfo').getByRole('status');
export const rowsOf = (within, noun) =>
  within.getByRole('grid', { name: noun }).getByRole('rowgroup').getByRole('row');
export const show = (page, view) => button(page.getByRole('navigation', { name: 'Views' }), view).click();
export const numberIn = async (locator, pattern) => Number(pattern.exec(await locator.innerText())[1]);

export async function choosePath(page, path) {
  await page.getByLabel('Path').fill(path);
  await page.getByLabel('Path').press('Enter');
  await expect(page.getByLabel('Path')).toHaveCount(0);
}

/** Keys and typing go to a modal dialog for as long as it is open, and it closes only once the service has answered. */
export async function submit(page, action) {
  await button(page.getByRole('dialog'), action).click();
  await expect(page.getByRole('dialog')).toHaveCount(0);
}

export async function open(page, path) {
  await button(page, 'Open…').click();
  await choosePath(page, path);
  await expect(page.getByRole('banner').getByTitle(path)).toBeVisible();
}

export async function run(page) {
  const before = await status(page).textContent();
  await button(page, 'Run').click();
  await expect(status(page)).not.toHaveText(before);
  await expect(status(page)).toHaveText(/^\s*Run \d+/, SLOW);
}

/** Runs a copy of an example, so that the test has a project of its own. Returns the copy's path. */
export async function runExample(page, name, as = name, method = 'descriptor') {
  const file = written(as, readFileSync(example(name)));
  await open(page, file);
  await page.getByLabel('Method').selectOption(method);
  await run(page);
  return file;
}

export async function pick(page, menu, item) {
  await button(page, menu).click();
  await page.getByRole('menuitem', { name: item, exact: true }).click();
}

export async function downloaded(page, menu, item) {
  const [download] = await Promise.all([page.waitForEvent('download', SLOW), pick(page, menu, item)]);
  return written(download.suggestedFilename(), readFileSync(await download.path()));
}

/** A plot's numbers, row by row. */
export async function numbersOf(page, title) {
  await button(region(page, title), 'Numbers').click();
  const rows = await region(page, title)
    .locator('tbody tr')
    .evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
  await button(region(page, title), 'Numbers').click();
  return rows;
}

export const screenshot = (page, name) =>
  page.screenshot({ path: join(ROOT, 'test-results', 'screenshots', `${name}.png`) });

/** Photographs what is showing in both themes and sizes, and holds it to axe in both themes. */
export async function review(page, name) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    for (const size of SIZES) {
      await page.setViewportSize(size);
      // Charts follow their box a frame or two later.
      await page.waitForTimeout(250);
      await screenshot(page, `${name}-${colorScheme}-${size.width}`);
    }
    const { violations } = await new AxeBuilder({ page })
      .setLegacyMode()
      .options({ resultTypes: ['violations'] })
      .analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect
      .soft(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`),
        name,
      )
      .toEqual([]);
  }
}

/** How many pixels of a chart have the colour of one of the theme's variables. */
export const pixelsOf = (chart, variable) =>
  chart
    .locator('canvas')
    .first()
    .evaluate((canvas, name) => {
      const hex = getComputedStyle(document.documentElement).getPropertyValue(name).trim();
      const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        if (data[at + 3] > 128 && wanted.every((value, channel) => Math.abs(data[at + channel] - value) < 8))
          count++;
      return count;
    }, variable);
