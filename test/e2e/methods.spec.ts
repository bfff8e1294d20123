import { expect } from '@playwright/test';
import { significant } from '../../electron/presentation/wording.ts';
import { setscopeJson } from '../support/command.ts';
import { written } from '../support/files.ts';
import { button, numbersOf, open, region, review, screenshot, SLOW, test } from './window.ts';

const CIRCUIT = `INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\nOUTPUT(z)
stem = NAND(a, r)\np = NAND(stem, b)\nq = NAND(stem, c)\ny = NAND(p, q)\nz = NOR(q, b)\nr = DFF(z)`;

test('the methods are compared with no run, colour the schematic, and lead to a strike', async ({ page }) => {
  const file = written('methods.bench', CIRCUIT);
  await open(page, file);
  await page.keyboard.press('Alt+M');
  const view = region(page, 'Methods');
  async function compute(tab, shown) {
    await view.getByRole('tab', { name: tab }).click();
    await button(view, 'Compute').click();
    await expect(view).toContainText(shown, SLOW);
  }
  await compute('Masking', 'Against exact');
  const { meanError, values } = setscopeJson(['compare', file, '--methods', 'exact,epp']).methods[1];
  await expect(view.getByRole('row', { name: /^epp/ })).toContainText(significant(meanError));
  expect((await numbersOf(page, 'epp')).slice(0, 5).map(([, , y]) => y)).toEqual(values.map(significant));
  await view.getByLabel('Colour by').selectOption('epp');
  await expect(
    button(view, /^stem, /)
      .locator('title')
      .first(),
  ).toContainText(significant(values[0]));
  const { statistics } = setscopeJson(['compare', file, '--methods', 'epp', '--statistics']);
  const stems = statistics.find(({ name }) => name === 'epp:masking.stems');
  await expect(region(view, 'Approximations')).toBeHidden();
  await view.getByText('Approximations').click();
  await expect(
    region(view, 'Approximations').getByRole('row', { name: stems.about }).getByRole('cell'),
  ).toContainText([stems.about, String(stems.count), String(stems.outOf)]);
  await review(page, 'methods');

  await compute('Signals', 'possibilistic');
  await compute('Output errors', 'Correlation of errors, by cep');
  await screenshot(page, 'output-errors');
  await compute('Reliability', 'Mismatch against cycle');
  await screenshot(page, 'reliability');
  await compute('Defects', 'Mean failure');
  await expect(view.getByText('Approximations')).toHaveCount(0);
  await compute('Reconvergence', /Sites\s*1/);
  await button(region(view, 'Sites'), 'y').click();
  await expect(view.getByRole('row', { name: /^stem/ })).toContainText('p + q');
  await expect(view.locator('polyline.wrong')).toHaveCount(5);
  await screenshot(page, 'reconvergence');
  await button(view, 'Show a strike that meets there').click();
  await expect(page.getByRole('heading', { name: 'stem', exact: true })).toBeVisible(SLOW);
  await expect(region(page, 'Schematic').locator('polyline.wrong')).not.toHaveCount(0, SLOW);
});
