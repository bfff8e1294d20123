import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { written } from '../support/files.ts';
import { FLOW, flowRequest, TINY_LIBERTY } from '../support/flow.ts';
import { TINY_CELLS, TINY_MODELS } from '../support/tiny-library.ts';
import {
  button,
  choosePath,
  downloaded,
  numberIn,
  open,
  region,
  review,
  rowsOf,
  run,
  show,
  SLOW,
  submit,
  test,
} from './window.ts';

async function choose(page, noun, path) {
  await button(page, `Choose ${noun}`).click();
  await choosePath(page, path);
}

test(
  "a flow's files give a FIT by module and over the die, timing, and a netlist",
  { tag: '@slow' },
  async ({ page }) => {
    const { netlist, sdc, def, lef, vcd } = flowRequest(['sdc', 'def', 'lef', 'vcd']);
    await open(page, netlist);
    await page.getByLabel('Method').selectOption('descriptor');
    await run(page);
    await show(page, 'Die');
    await button(page, 'Add a placement…').click();
    for (const [noun, path] of [
      ['SDC', sdc],
      ['DEF', written('cut.def', FLOW.def.slice(0, 200))],
      ['LEF', lef[0]],
      ['VCD', vcd],
    ])
      await choose(page, noun, path);
    await button(page, 'Apply').click();
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText(/cut.def:\d+: syntax error/);
    await choose(page, 'DEF', def);
    await page.getByLabel('Probabilities of 1').fill('a[0] = 1');
    await review(page, 'inputs');
    await submit(page, 'Apply');
    await run(page);

    await expect(region(page, 'Die')).toContainText('40.0 × 30.0 µm');
    const tiles = region(page, 'Die').locator('.tile');
    await expect(tiles).toHaveCount(3);
    const gates = rowsOf(region(page, 'Gates of the tile'), 'gates');
    for (let i = 0; i < 3; i++) {
      await tiles.nth(i).click();
      await expect(gates).toHaveCount(1);
    }
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('ArrowRight');
    await expect(gates).toContainText('last[0]');
    await review(page, 'die');

    await show(page, 'Overview');
    await expect(region(page, 'Overview')).toContainText(
      '3 VCD cycles of tb/dut, with 1 signal set. Wires: by length',
    );
    await expect(region(page, 'FIT by module')).toBeVisible();
    expect(readFileSync(await downloaded(page, 'Report ▾', 'Netlist as Verilog'), 'utf8')).toContain(
      'stage first (',
    );

    await show(page, 'Timing');
    await expect(region(page, 'Timing')).toContainText(/Clock\s*500/, SLOW);
    expect(await numberIn(page.getByLabel('Slack', { exact: true }), /(\d+)/)).toBeLessThan(450);
    await rowsOf(page, 'endpoints').filter({ hasText: 'r/D' }).click();
    await expect(region(page, 'Path').locator('tbody tr')).toHaveText([/a\[1\]/, /first\/g/, /first\/i/]);
    await review(page, 'timing');
    await button(page, 'first/g').click();
    await expect(region(page, 'Gate')).toContainText('first/g');
    await page.getByRole('tab', { name: 'Modules' }).click();
    await expect(rowsOf(page, 'modules')).toHaveText([/chip/, /first\s*stage/]);
  },
);

test('RTL is synthesised, and a black box is said to be left out', async ({ page }) => {
  await open(
    page,
    written(
      'mix.sv',
      'module mix (input logic [1:0] a, output logic y); logic q; always_comb y = q & ~a[1]; ram r (.d(~a[0]), .q); endmodule',
    ),
  );
  await expect(page.getByRole('alert')).toContainText("unknown cell 'ram'", SLOW);
  await button(page, 'Inputs…').click();
  await page.getByLabel('Black boxes').fill('ram');
  await submit(page, 'Apply');
  await page.getByLabel('Method').selectOption('descriptor');
  await run(page);
  await expect(region(page, 'Soft error rate')).toContainText(/Leaves out \d/);
});

test(
  'a library is imported with its Liberty file, a process and a device map',
  { tag: '@slow' },
  async ({ page }) => {
    // Another test needs a machine on which no library has the cell nand2.
    const renamed = (text) => text.replace(/nand2|not1/g, 'my_$&');
    await button(page, 'Import…').click();
    await choose(page, 'cells', written('mapped.sp', renamed(TINY_CELLS).replaceAll('nfet', 'nch')));
    await choose(page, 'models', written('models.lib', `.lib ss\n${TINY_MODELS}.endl`));
    await choose(page, 'liberty', written('tiny.lib', renamed(TINY_LIBERTY)));
    await expect(page.getByRole('alert')).toContainText('the model files have the corners ss');
    await page.getByLabel('Process').fill('ss');
    await page.getByLabel('Device map').fill('nch=nfet');
    await expect(region(page, 'Preview')).toContainText(/4 cells.*'ram' have no transistors/s);
    await submit(page, 'Import');
    await expect(page.getByLabel('Library', { exact: false }).first().locator('option:checked')).toHaveText(
      'mapped · 1.8 V',
    );
  },
);
