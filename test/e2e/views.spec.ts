import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { significant } from '../../electron/presentation/wording.ts';
import { setscope, setscopeJson } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { TINY_CELLS, TINY_MODELS, TINY_NETLIST } from '../support/tiny-library.ts';
import {
  button,
  choosePath,
  downloaded,
  fitShown,
  numberIn,
  numbersOf,
  open,
  pick,
  region,
  review,
  rowsOf,
  run,
  runExample,
  show,
  SLOW,
  submit,
  test,
} from './window.ts';

test("the overview has the command line's figures, and writes the same reports", async ({ page }) => {
  const file = await runExample(page, 'alu.v', 'alu.v', 'auto');
  const reports = ['html', 'csv', 'json'].map((format) => join(newFolder(), `report.${format}`));
  const result = setscopeJson(['analyze', file, ...reports.flatMap((report) => ['--report', report])]);
  await show(page, 'Overview');
  await expect(fitShown(page)).toHaveText(significant(result.fit));
  expect((await numberIn(region(page, 'Overview'), /(\S+) years/)) * 8766 * result.fit * 1e-9).toBeCloseTo(
    1,
    1,
  );
  const steps = (await numbersOf(page, 'From strikes to errors')).map(([, note]) => parseFloat(note));
  expect(
    steps.slice(1, -1).reduce((left, step) => left * (1 + step / 100), steps[0]) / steps.at(-1),
  ).toBeCloseTo(1, 1);
  expect(
    (await numbersOf(page, 'FIT by cell type')).reduce((total, [, fit]) => total + Number(fit), 0) /
      result.fit,
  ).toBeCloseTo(1, 2);
  expect(await numbersOf(page, 'FIT by endpoint')).toEqual(
    result.endpoints.map(({ name, fit }) => [name, significant(fit)]),
  );
  expect((await numbersOf(page, 'Pulse widths at the endpoints')).map((row) => row[2])).toEqual(
    result.widths.fit.map(significant),
  );
  expect(await numbersOf(page, 'FIT against clock period')).toContainEqual([
    'FIT',
    '2000',
    significant(result.fit / 2),
  ]);
  for (const [i, item] of ['HTML', 'CSV', 'JSON'].entries())
    expect(readFileSync(await downloaded(page, 'Report ▾', item), 'utf8')).toBe(
      readFileSync(reports[i], 'utf8'),
    );
  await review(page, 'overview');

  await button(page, 'FIT').click();
  await button(page, 'FIT ↓').click();
  await expect(rowsOf(page, 'gates').first()).toContainText(significant(result.gates.at(-1).fit));
  await page.getByLabel('Filter gates').fill('xor2');
  await expect(rowsOf(page, 'gates')).toHaveCount(
    result.gates.filter(({ cell }) => cell.includes('XOR2')).length,
  );
});

test(
  'the Convergence view holds the model against ngspice and against the widest pulse',
  { tag: '@slow' },
  async ({ page }) => {
    await show(page, 'Convergence');
    await page.getByLabel('Cell').selectOption('NAND3_X1');
    await page.getByRole('combobox', { name: 'Pulses' }).selectOption('3', SLOW);
    await page.getByLabel('Charge 2', { exact: true }).fill('70');
    await page.getByLabel('Skew 3', { exact: true }).fill('-60');
    const expected = setscopeJson([
      'converge',
      'NAND3_X1',
      '--skews',
      '0,49,-60',
      '--charges',
      [0, 1, 2].map((i) => (i === 1 ? 70 : 46)).join(),
    ]);
    for (const pulse of [1, 3]) await page.getByLabel(`Charge ${pulse}`, { exact: true }).fill('46');
    const rows = region(page, 'Output').locator('tbody tr');
    await expect(rows.nth(1)).toContainText(
      new RegExp(`${significant(expected.nodes[0].widthPs)} ps.*mV`),
      SLOW,
    );
    expect(await numberIn(rows.nth(0), /([\d.]+) ps/)).toBeCloseTo(expected.nodes[0].widthPs, -0.6);
    expect(await numberIn(rows.nth(1), /([\d.]+) mV/)).toBeLessThan(10);
    expect(await numberIn(rows.nth(2), /([\d.]+) mV/)).toBeGreaterThan(100);
    await expect(region(page, 'Convergence').getByText('inner node')).toHaveCount(2);
    expect((await numbersOf(page, 'Output width against skew'))[0][2]).toBe(
      significant(expected.bySkew.series[0].y[0]),
    );
    await review(page, 'lab');
  },
);

test(
  'a library is previewed, imported, characterized by corner, compared, swept, renamed and deleted',
  { tag: '@slow' },
  async ({ page }) => {
    await open(page, written('uses-tiny.v', TINY_NETLIST));
    await expect(page.getByRole('alert')).toContainText("uses-tiny.v:3: unknown cell 'nand2'");
    await show(page, 'Libraries');
    await button(page, 'Import SPICE…').click();
    await button(page, 'Choose cells').click();
    await choosePath(page, written('tiny.sp', TINY_CELLS));
    await button(page, 'Choose models').click();
    await choosePath(page, written('models.sp', TINY_MODELS));
    await page.getByLabel('Supply (V)').last().fill('1.8');
    await expect(region(page, 'Preview')).toContainText(
      /2 cells, 1 skipped.*pwr.*gnd.*nfet, pfet.*one way only/s,
    );
    await review(page, 'import');
    await submit(page, 'Import');
    await expect(page.getByLabel('Library to manage')).toHaveValue('tiny');

    const corner = region(page, 'Corner');
    await button(page, 'Characterize').click();
    await expect(rowsOf(page, 'cells').first()).toContainText('running');
    await button(page, 'Stop').click();
    await expect(rowsOf(page, 'cells').first()).toContainText('not measured');
    await button(corner, /Characterize|Resume/).click();
    await expect(corner).toContainText('2 of 2 cached', SLOW);
    await page.getByLabel('Supply (V)').fill('1.44');
    await page.getByLabel('Supply (V)').press('Enter');
    await expect(corner).toContainText('0 of 2 cached');

    await show(page, 'Overview');
    await page.getByLabel('Method').selectOption('descriptor');
    await run(page);
    await button(page, 'Sweep the supply').click();
    await expect(button(region(page, 'FIT against supply voltage'), 'Numbers')).toBeVisible(SLOW);
    const swept = await numbersOf(page, 'FIT against supply voltage');
    expect(swept[2]).toEqual(['FIT', '1.80', await fitShown(page).textContent()]);
    expect(swept.map((row) => Number(row[2]))).toEqual(
      swept.map((row) => Number(row[2])).sort((a, b) => b - a),
    );

    await show(page, 'Libraries');
    await page.getByLabel('Corner to compare with').selectOption({ index: 2 });
    await expect(region(page, 'Cell')).toContainText('Dashed: nand2, x=1 y=1, at 1.44 V');
    const unloaded = (await numbersOf(page, 'Critical charge'))
      .filter(([, load]) => load === '0')
      .map((row) => Number(row[2]));
    const { sites } = setscopeJson(['library', 'characterize', 'tiny', 'nand2', '--load-ff', '0']).cells[0];
    expect(significant(unloaded[0])).toBe(significant(sites.at(-1).criticalFc));
    expect(unloaded[1]).toBeLessThan(0.8 * unloaded[0]);
    await review(page, 'libraries');

    await pick(page, 'Manage ▾', 'Rename…');
    await page.getByRole('textbox', { name: 'Name' }).fill('small');
    await submit(page, 'Rename');
    await expect(page.getByRole('banner').getByLabel('Library')).toHaveValue('small');
    const file = await downloaded(page, 'Manage ▾', 'Export…');
    expect(setscope(['library', 'remove', 'small']).stderr).toContain("is used by 'uses-tiny'");
    await pick(page, 'Manage ▾', 'Delete…');
    await expect(page.getByRole('dialog')).toContainText('These projects use it: uses-tiny');
    await submit(page, 'Delete');
    await expect(page.getByRole('note')).toContainText('replaced or deleted');
    await button(page, 'Open exported…').click();
    await choosePath(page, file);
    await expect(corner).toContainText('2 of 2 cached');
    await expect(page.getByRole('note')).toHaveCount(0);
  },
);

test('every control of every view is reached by Tab, and the views and their list by keys', async ({
  page,
}) => {
  await runExample(page, 'reconvergence.blif', 'keys.blif');
  await run(page);
  const views = [
    'Recent projects',
    'Numbers',
    'Check in ngspice',
    'Add a placement…',
    'Arrival',
    'Safe fraction',
    'B − A',
    'RMS off',
    'on the diagonal',
    'Transfer curves',
  ];
  for (const [i, text] of views.entries()) {
    await page.keyboard.press(`Alt+${(i + 1) % 10}`);
    await expect(page.getByText(text).first()).toBeVisible(SLOW);
    await page.waitForLoadState('networkidle');
    const count = await page.evaluate(() => {
      const controls = [
        ...document.querySelectorAll(
          'button, input, select, summary, [role=button], [role=separator], [role=rowgroup], [role=group]',
        ),
      ];
      // Arrow keys move within a group of radio buttons.
      window.unreached = new Set(
        controls.filter((each) => !each.matches(':disabled, [type=radio]:not(:checked)')),
      );
      document.addEventListener('focusin', ({ target }) => window.unreached.delete(target));
      return controls.length;
    });
    for (let press = 0; press < 2 * count && (await page.evaluate(() => window.unreached.size)) > 0; press++)
      await page.keyboard.press('Tab');
    expect(
      await page.evaluate(() =>
        [...window.unreached].filter((each) => each.isConnected).map((each) => each.outerHTML.slice(0, 120)),
      ),
    ).toEqual([]);
  }
  await page.keyboard.press('Alt+2');
  await page.getByRole('rowgroup').last().press('ArrowDown');
  const [name] = (await page.getByRole('row', { selected: true }).innerText()).split(/\s/);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { name, exact: true })).toBeVisible();
  await page.keyboard.press('Control+/');
  await expect(page.getByRole('dialog')).toContainText(/Ctrl\+Enter\s*Run/);
  await review(page, 'shortcuts');
});
