import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { significant } from '../../electron/presentation/wording.ts';
import { setscopeJson } from '../support/command.ts';
import { written } from '../support/files.ts';
import { example } from '../support/needs.ts';
import { button, numbersOf, open, region, review, rowsOf, screenshot, SLOW, test } from './window.ts';

test(
  'RTL gets a heat gutter, coloured gates, and tests with their waveforms',
  { tag: '@slow' },
  async ({ page }) => {
    const file = written('tested.v', readFileSync(example('rtl/controlled_counter.v')));
    await open(page, file);
    await expect(page.getByRole('main')).toContainText(/flip-flops/i, SLOW);
    await page.keyboard.press('Alt+T');
    const view = region(page, 'Testability');
    async function compute(tab, figure) {
      await view.getByRole('tab', { name: tab }).click();
      await button(view, 'Compute').click();
      await expect(view.getByLabel(figure, { exact: true }).first()).toBeVisible(SLOW);
    }

    await expect(view.getByRole('tab', { selected: true })).toHaveText('Statements');
    await compute('Statements', 'Statements');
    const { line, worst } = setscopeJson(['testability', file]).statements.at(-2);
    await button(view, `Line ${line}: ${significant(worst)}`).click();
    await expect(view.getByRole('row', { selected: true })).toContainText("count + 2'd1");
    expect((await numbersOf(page, 'Coverage against patterns')).at(-1)[2]).toBe('100');
    await review(page, 'statements');

    await compute('Nets', 'Redundant');
    await expect(region(view, 'Schematic').locator('.selected')).toHaveCount(1);
    await screenshot(page, 'nets');

    await compute('Sequences', 'Detected');
    await expect(view.getByLabel('Detected', { exact: true })).toHaveText(
      await view.getByLabel('Faults', { exact: true }).innerText(),
    );
    await view.getByLabel('Filter faults').fill('- becomes +');
    await rowsOf(view, 'faults').first().click();
    await expect(region(view, 'Test')).toContainText('- becomes +');
    const valueOf = (name) => view.getByRole('group', { name, exact: true }).getByRole('status').innerText();
    // Counting up in place of down leaves two bits 2 apart.
    await expect
      .poll(async () => Math.abs((await valueOf('count')) - (await valueOf('count, faulty'))))
      .toBe(2);
    await view.getByLabel('Filter faults').fill('');
    await review(page, 'sequences');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button(view, 'Save testbench…').click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toBe(setscopeJson(['atpg', file]).testbench.text);
  },
);
