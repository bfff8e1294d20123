import { expect, test } from '@playwright/test';
import { LAUNCHER, startServer } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { TINY_CELLS, TINY_MODELS, TINY_NETLIST } from '../support/tiny-library.ts';
import { launchChromium } from './chromium.ts';
import { doMainJob, fitShown, screenshot, watchForErrors } from './main-job.ts';

let home, server, browser, page, errors;

test.beforeAll(async () => {
  home = newFolder();
  server = await startServer([LAUNCHER, 'serve'], { SETSCOPE_HOME: home });
  browser = await launchChromium();
});

test.afterAll(async () => {
  server?.stop();
  await browser?.close();
});

test.beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  errors = watchForErrors(page);
  await page.goto(server.address);
});

test.afterEach(async () => {
  await page.close();
  expect(errors).toEqual([]);
});

async function choosePath(path) {
  await page.getByLabel('Path').fill(path);
  await page.getByLabel('Path').press('Enter');
}

async function open(path) {
  await page.getByRole('button', { name: 'Open…' }).click();
  await choosePath(path);
}

test('from an example to its FIT and pulses', () => doMainJob(page, home, 'browser'));

test('a bad netlist names its line, and runs once it is mended, with its names as text', async () => {
  const folder = newFolder();
  const name = '<img/src=x>';
  const file = written('mine.bench', `INPUT(a)\nOUTPUT(y)\ny = NAND(a, y)\n`, folder);
  await open(file);
  await expect(page.getByRole('alert')).toContainText(`${file}:3: combinational loop`);
  await screenshot(page, 'browser-error');

  written('mine.blif', `.inputs a\n.outputs ${name}\n.names a ${name}\n0 1\n`, folder);
  await page.getByRole('button', { name: 'Open…' }).click();
  await choosePath(folder);
  await page.getByRole('button', { name: 'mine.blif' }).click();
  await screenshot(page, 'browser-files');
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.getByLabel('Library').selectOption('ptm65');
  await page.getByRole('button', { name: 'Run' }).click();
  await expect(page.getByRole('heading', { name })).toBeVisible({ timeout: 120_000 });
  await expect(page.locator('img')).toHaveCount(0);
});

test('settings are checked, and change the result', async () => {
  await page.getByLabel('Library').selectOption('ptm65');
  await page.getByLabel('Method').selectOption('descriptor');
  await page.getByRole('button', { name: /^CRC-8/ }).click();
  const before = Number(await fitShown(page).textContent({ timeout: 120_000 }));

  await page.getByRole('button', { name: 'Settings…' }).click();
  await page.getByLabel('Clock period').fill('10');
  await page.getByRole('button', { name: 'Apply' }).click();
  await expect(page.getByRole('alert')).toContainText('shorter than the latch window');
  await screenshot(page, 'browser-settings');
  await page.getByLabel('Clock period').fill('2000');
  await page.getByRole('button', { name: 'Apply' }).click();
  await expect(page.getByText('Out of date')).toBeVisible();
  await page.keyboard.press('Control+Enter');
  await expect(page.getByText('Out of date')).toHaveCount(0);
  expect(Number(await fitShown(page).textContent()) / before).toBeCloseTo(0.5, 1);

  await page.getByRole('tab', { name: 'Endpoints' }).click();
  await expect(page.getByRole('listbox').getByRole('option')).toHaveCount(9);
  await screenshot(page, 'browser-sequential');
});

test("a user's library is imported for a netlist that needs it", async () => {
  await open(written('pair.v', TINY_NETLIST));
  await expect(page.getByRole('alert')).toContainText("pair.v:3: unknown cell 'nand2'");
  await page.getByRole('button', { name: 'Import…' }).click();
  await page.getByRole('button', { name: 'Choose cells' }).click();
  await choosePath(written('tiny.sp', TINY_CELLS));
  await page.getByRole('button', { name: 'Choose models' }).click();
  await choosePath(written('models.sp', TINY_MODELS));
  await page.getByLabel('Supply (V)').fill('1.8');
  await screenshot(page, 'browser-import');
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByRole('dialog', { name: 'Imported 2 cells as tiny' })).toContainText(
    'its output is tri-state',
  );
  await page.getByRole('button', { name: 'Done' }).click();
  await expect(page.getByLabel('Library')).toHaveValue('tiny');
  await page.getByRole('button', { name: 'Run' }).click();
  expect(Number(await fitShown(page).textContent({ timeout: 120_000 }))).toBeGreaterThan(0);
  await expect(page.getByRole('listbox').getByRole('option')).toHaveText([/first|second/, /first|second/]);
});
