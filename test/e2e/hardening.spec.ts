import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { significant } from '../../electron/presentation/wording.ts';
import { setscopeJson } from '../support/command.ts';
import { written } from '../support/files.ts';
import { RECONVERGENT } from '../support/hardening.ts';
import {
  button,
  downloaded,
  numbersOf,
  open,
  region,
  review,
  rowsOf,
  run,
  show,
  SLOW,
  status,
  test,
} from './window.ts';

test(
  'a point of the curve is chosen, changed by hand, kept as a run and exported',
  { tag: '@slow' },
  async ({ page }) => {
    await open(page, written('to-harden.bench', RECONVERGENT));
    await run(page);
    await page.keyboard.press('Alt+H');
    const view = region(page, 'Hardening');
    const [estimate, size] = ['Estimated FIT', 'Size'].map((label) =>
      view.getByLabel(label, { exact: true }),
    );
    await expect(view).toContainText('no change', SLOW);
    await view.getByLabel('Added area').fill('100');
    await button(view, 'Harden').click();
    await expect(view).toContainText('The area budget stopped it.', SLOW);
    const fits = (await numbersOf(page, 'FIT against area')).map(([, , fit]) => fit);
    await expect(estimate).toHaveText(fits.at(-1));
    await view.getByRole('img', { name: 'FIT against area' }).click({ position: { x: 10, y: 50 } });
    await expect(view.getByLabel('Point of the curve')).not.toHaveValue(String(fits.length - 2));
    await view.getByLabel('Point of the curve').fill('2');
    await expect(estimate).toHaveText(fits[2]);

    await button(view, /^q, /).click();
    await button(view, /^y, /).click();
    await expect(size).toContainText('NAND2_X8');
    const slack = await view.getByLabel('Least slack').innerText();
    await size.selectOption('NAND2_X8');
    await expect(estimate).not.toHaveText(fits[2]);
    await expect(view.getByLabel('Least slack')).not.toHaveText(slack);
    await expect(rowsOf(view, 'changes').filter({ hasText: 'NAND2_X8' })).toHaveCount(1);
    await expect(button(view, /^y, /).locator('.change')).toHaveCount(1);
    await expect(region(page, 'One strike, before and after')).toContainText(
      /of the time before, and\s+0%\s+after/,
    );

    await button(view, 'Keep as a run').click();
    await expect(status(page)).toContainText('hardened by', SLOW);
    const file = await downloaded(page, 'Export ▾', 'Netlist as Verilog');
    await expect(view.getByLabel('Measured FIT')).toHaveText(
      significant(setscopeJson(['analyze', file, '--seed', '2']).fit),
    );
    await expect(region(page, 'Struck net')).toBeVisible();
    await review(page, 'harden');
    expect(readFileSync(await downloaded(page, 'Export ▾', 'Tcl for OpenROAD'), 'utf8')).toContain(
      'resize y_inst NAND2_X8',
    );

    await show(page, 'Circuit');
    await expect(region(page, 'Schematic')).toContainText('changed');
    await expect(page.getByText('Out of date')).toHaveCount(0);
  },
);
