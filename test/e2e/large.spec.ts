import { expect } from '@playwright/test';
import { range } from '../../electron/engine/base/arrays.ts';
import { written } from '../support/files.ts';
import { button, open, region, rowsOf, run, show, SLOW, test } from './window.ts';

const CHAINS = 10_100;
const LENGTH = 10;

/** More gates than a table lists, and more inputs than a vector is typed for, from one cell. */
const TEXT = range(CHAINS)
  .flatMap((chain) => [
    `INPUT(c${chain}_0)\nOUTPUT(c${chain}_${LENGTH})`,
    ...range(LENGTH).map((i) => `c${chain}_${i + 1} = NOT(c${chain}_${i})`),
  ])
  .join('\n');

test(
  'every gate of a large design can be sorted to, filtered for and opened',
  { tag: '@slow' },
  async ({ page }) => {
    await open(page, written('chains.bench', TEXT));
    await page.getByLabel('Method').selectOption('descriptor');
    await run(page);
    const navigator = region(page, 'Navigator');
    const first = rowsOf(navigator, 'gates').first();
    await expect(navigator).toContainText('First 100,000 of 101,000');
    await button(navigator, /^Name/).click();
    await expect(first).toContainText('c0_1');
    await button(navigator, /^Name/).click();
    await expect(first).toContainText('c10099_10');

    await navigator.getByLabel('Filter gates').fill('c7_');
    await expect(rowsOf(navigator, 'gates')).toHaveCount(LENGTH);
    await first.click();
    await expect(button(page, 'c7_10, INV_X1').locator('title').first()).toContainText(/\d FIT/, SLOW);

    await expect(region(page, 'Strike')).toContainText('10,100 bits');
    await button(page, /^Vector/).click();
    await page.getByLabel('Filter inputs and flip-flops').fill('c10099_');
    await expect(region(page, 'Strike').getByRole('checkbox')).toHaveCount(1);

    await show(page, 'Harden');
    await expect(button(page, 'Prepare it')).toBeVisible();
    await show(page, 'Overview');
    await expect(page.getByPlaceholder('Filter 101,000 gates')).toBeVisible();
  },
);
