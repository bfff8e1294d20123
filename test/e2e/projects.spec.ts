import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { significant } from '../../electron/presentation/wording.ts';
import { LAUNCHER, setscopeJson, startServer } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { HOSTILE_BLIF, HOSTILE_NAMES } from '../support/service.ts';
import { doMainJob } from './main-job.ts';
import {
  button,
  choosePath,
  downloaded,
  fitShown,
  open,
  pick,
  region,
  review,
  rowsOf,
  run,
  runExample,
  show,
  submit,
  test,
} from './window.ts';

test('from an example to its FIT and pulses', ({ page }) =>
  doMainJob(page, process.env.SETSCOPE_HOME, 'browser'));

test('a bad netlist shows its line, runs once it is mended, and is noticed changing', async ({ page }) => {
  const file = written('mine.bench', `INPUT(a)\nOUTPUT(y)\ny = NAND(a, y)\n`);
  await open(page, file);
  await expect(page.getByRole('alert')).toContainText(`${file}:3: combinational loop`);
  await expect(page.getByRole('alert')).toContainText('3 │ y = NAND(a, y)');
  await review(page, 'error');
  writeFileSync(file, `INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n`);
  await run(page);
  await expect(rowsOf(page, 'gates')).toHaveText([/^\s*y\s*INV_X1/]);

  writeFileSync(file, `INPUT(a)\nOUTPUT(y)\nx = NOT(a)\ny = NOT(x)\n`);
  await page.evaluate(() => window.dispatchEvent(new Event('focus')));
  await expect(page.getByRole('note')).toContainText('has changed on disk');
  await expect(page.getByText('Out of date')).toBeVisible();
  await run(page);
  await expect(rowsOf(page, 'gates')).toHaveCount(2);
  await expect(page.getByRole('note')).toHaveCount(0);
});

test('a dropped file becomes a project, and its names stay text in the window and the report', async ({
  page,
}) => {
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], '<b>names.blif'));
    return transfer;
  }, HOSTILE_BLIF);
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await expect(page).toHaveTitle('<b>names – SETscope');
  await run(page);
  await rowsOf(page, 'gates').filter({ hasText: HOSTILE_NAMES[0] }).click();
  await expect(page.getByRole('heading', { name: HOSTILE_NAMES[0] })).toBeVisible();
  await expect(page.locator('img')).toHaveCount(0);
  await show(page, 'Overview');
  await page.goto(`file://${await downloaded(page, 'Report ▾', 'HTML')}`);
  for (const name of HOSTILE_NAMES)
    await expect(page.getByRole('cell', { name, exact: true })).toHaveCount(2);
  await expect(page.locator('img, b')).toHaveCount(0);
  await review(page, 'report');
});

test('settings are checked, and two runs are compared gate by gate', async ({ page }) => {
  await runExample(page, 'crc8.bench', 'compared.bench');
  await button(page, 'Settings…').click();
  await page.getByLabel('Clock period').fill('10');
  await button(page, 'Apply').click();
  await expect(page.getByRole('alert')).toContainText('shorter than the latch window');
  await review(page, 'settings');
  await page.getByLabel('Clock period').fill('2000');
  await submit(page, 'Apply');
  await expect(page.getByText('Out of date')).toBeVisible();
  await page.keyboard.press('Control+Enter');
  await expect(page.getByText('Out of date')).toHaveCount(0);

  await show(page, 'Runs');
  await expect(region(page, 'Comparison')).toContainText(
    /Clock period 1000 ps.*Clock period 2000 ps.*Change\s*-50.0%/s,
  );
  await expect(rowsOf(page, 'gates').filter({ hasText: '-50.0%' })).toHaveCount(15);
  await review(page, 'runs');
  const [newer, older] = setscopeJson(['project', 'show', 'compared']).runs;
  await pick(page, `Actions for run ${newer.id}`, 'Delete…');
  await submit(page, 'Delete');
  await expect(page.getByText('to compare two runs here')).toBeVisible();
  await show(page, 'Overview');
  await expect(fitShown(page)).toHaveText(significant(older.fit));
});

test(
  'a project, its views and the panes survive a restart, beside the command line, and travel',
  { tag: '@slow' },
  async ({ page }) => {
    await runExample(page, 'alu.v', 'kept.v');
    await rowsOf(page, 'gates').nth(3).click();
    const gate = setscopeJson(['project', 'run', 'kept']).gates[3].name;
    await expect(page.getByRole('heading', { name: gate, exact: true })).toBeVisible();
    await page.getByLabel('Charge', { exact: true }).fill('41.5');
    await page.getByRole('tab', { name: 'Views' }).click();
    await button(page, 'Save this view…').click();
    await page.getByRole('textbox', { name: 'Name' }).fill('Suspect');
    await submit(page, 'Save');
    const divider = page.getByRole('separator', { name: 'Resize circuit columns 1' });
    await Promise.all([
      page.waitForResponse(
        (response) =>
          /32/.test(response.request().postData() ?? '') &&
          new URL(response.url()).pathname.endsWith('remember'),
      ),
      divider.press('ArrowRight'),
    ]);
    const fit = await fitShown(page).textContent();

    const restarted = await startServer();
    const foreign = await startServer([LAUNCHER, 'serve'], { SETSCOPE_HOME: newFolder() });
    try {
      await page.goto(restarted.address);
      await expect(button(page, /^kept/)).toContainText(`${fit} FIT kept.v · 2 runs`);
      await review(page, 'projects');
      await button(page, /^kept/).click();
      await expect(divider).toHaveAttribute('aria-valuenow', '32');
      await divider.press('ArrowLeft');
      await page.getByRole('tab', { name: 'Views' }).click();
      await button(page, 'Suspect').click();
      await expect(page.getByRole('heading', { name: gate, exact: true })).toBeVisible();
      await expect(page.getByLabel('Charge in fC')).toHaveValue('41.5');

      await show(page, 'Projects');
      await pick(page, 'Actions for kept', 'Duplicate');
      await pick(page, 'Actions for kept (2)', 'Rename…');
      await page.getByRole('textbox', { name: 'Name' }).fill('variant');
      await submit(page, 'Rename');
      const file = await downloaded(page, 'Actions for variant', 'Export…');
      await pick(page, 'Actions for variant', 'Delete…');
      await expect(page.getByRole('dialog')).toContainText('Its 2 runs');
      await submit(page, 'Delete');
      await expect(button(page, /^variant/)).toHaveCount(0);

      expect(JSON.parse(readFileSync(file, 'utf8')).views).toHaveLength(1);
      await page.goto(foreign.address);
      await button(page, 'Open a netlist…').click();
      await choosePath(page, file);
      await expect(fitShown(page)).toHaveText(fit);
    } finally {
      await page.goto('about:blank');
      for (const server of [restarted, foreign]) server.stop();
    }
  },
);
