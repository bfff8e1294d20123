import { expect } from '@playwright/test';
import { significant } from '../../electron/presentation/wording.ts';
import { setscopeJson } from '../support/command.ts';
import { written } from '../support/files.ts';
import {
  button,
  numbersOf,
  open,
  region,
  review,
  run,
  runExample,
  screenshot,
  show,
  SLOW,
  submit,
  test,
} from './window.ts';

test('a run gains its studies, and a pair opens with both strikes', { tag: '@slow' }, async ({ page }) => {
  await open(page, written('loop.bench', 'INPUT(a)\nOUTPUT(y)\nr = DFF(p)\np = NAND(a, r)\ny = NOT(p)'));
  await run(page);
  await show(page, 'Studies');
  const studies = region(page, 'Studies');
  await expect(studies).toContainText('Safe fraction');
  async function compute(tab, field, value, shown) {
    await studies.getByRole('tab', { name: tab }).click();
    await studies.getByLabel(field).fill(value);
    await button(studies, 'Compute').click();
    await expect(studies).toContainText(shown, SLOW);
  }
  await compute('Flip-flops', 'Cycles', '3', 'By cycle 3');
  expect(await numbersOf(page, 'Failure against cycle, mean of all')).not.toEqual([]);
  await review(page, 'studies');
  await compute('Environments', 'Altitude', '3000', /3000 m and 2.08 GV\s*10.7/);
  await compute('Four-valued', 'Pulse width', '120', 'two neighbours flip for 120 ps');
  await compute('Multiple events', 'Pairs to simulate', '1', 'The worst pairs');
  await button(studies, 'p').click();
  await expect(page.getByText(/And [\d.]+ fC on [py]\/Y/)).toBeVisible(SLOW);
});

test(
  "bdd takes its parts from the toolbar and its budget from the settings, as the command line's does",
  { tag: '@slow' },
  async ({ page }) => {
    const file = await runExample(page, 'reconvergence.blif', 'by-bdd.blif', 'bdd');
    await expect(region(page, 'Soft error rate')).toContainText('with no partitions');
    await page.getByLabel('Parts').selectOption('2');
    await button(page, 'Settings…').click();
    await page.getByLabel('Pruning threshold').fill('0.1');
    await submit(page, 'Apply');
    await run(page);
    await show(page, 'Overview');
    await expect(region(page, 'Overview')).toContainText('An estimate in 2 parts');
    const { susceptibility } = setscopeJson([
      'analyze',
      file,
      '--method',
      'bdd',
      '--partitions',
      '2',
      '--prune',
      '0.1',
    ]);
    await expect(page.getByLabel('Susceptibility')).toHaveText(significant(susceptibility));
    await screenshot(page, 'bdd');
  },
);

test(
  'the latch lab shows the matrix, and the waveforms of a strike in it',
  { tag: '@slow' },
  async ({ page }) => {
    await show(page, 'Latches');
    const lab = region(page, 'Latch lab');
    await lab.getByLabel('Latches').fill('DICE');
    await button(lab, 'a and a: recovers').click(SLOW);
    await expect(region(page, 'a: recovers')).toBeVisible();
    await button(lab, 'a and b: flips').click();
    await expect(region(page, 'a + b: flips')).toBeVisible();
    await review(page, 'latches');
  },
);
