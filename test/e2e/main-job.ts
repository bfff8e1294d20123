import { join } from 'node:path';
import { expect } from '@playwright/test';
import { significant } from '../../electron/api/wording.ts';
import { setscopeJson } from '../support/command.ts';
import { example, ROOT } from '../support/needs.ts';

const FIRST_RUN = { timeout: 180_000 };

export const screenshot = (page, name) =>
  page.screenshot({ path: join(ROOT, 'test-results', 'screenshots', `${name}.png`) });

export function watchForErrors(page) {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return errors;
}

export const fitShown = (page) => page.getByLabel('FIT', { exact: true });

/** How many pixels of a chart have the colour of one of the theme's variables. */
const pixelsOf = (chart, variable) =>
  chart.locator('canvas').evaluate((canvas, name) => {
    const hex = getComputedStyle(document.documentElement).getPropertyValue(name).trim();
    const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let at = 0; at < data.length; at += 4)
      if (data[at + 3] > 128 && wanted.every((value, channel) => Math.abs(data[at + channel] - value) < 8))
        count++;
    return count;
  }, variable);

/** From the first screen to the pulses of a gate. `home` starts empty. */
export async function doMainJob(page, home, prefix) {
  await expect(page.getByRole('button', { name: /^Multiplier/ })).toBeVisible();
  await screenshot(page, `${prefix}-welcome`);
  await page.getByLabel('Library').selectOption('ptm65');
  await page.getByRole('button', { name: /^Multiplier/ }).click();

  await expect(page.getByRole('status')).toHaveText(/Measuring transistors/);
  await screenshot(page, `${prefix}-running`);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('status')).toHaveText('Ready');
  await expect(page.getByRole('alert')).toHaveCount(0);

  await page.getByRole('button', { name: 'Run' }).click();
  await expect(fitShown(page)).toBeVisible(FIRST_RUN);
  const expected = setscopeJson(['analyze', example('multiplier.v'), '--library', 'ptm65'], {
    SETSCOPE_HOME: home,
  });
  await expect(fitShown(page)).toHaveText(significant(expected.fit));
  await expect(
    page.getByText(`95% interval ${expected.interval.map(significant).join(' to ')}`),
  ).toBeVisible();
  const rows = page.getByRole('listbox', { name: 'gates' }).getByRole('option');
  for (const rank of [0, 1, 2]) await expect(rows.nth(rank)).toContainText(expected.gates[rank].name);

  await page.getByPlaceholder(/^Filter/).fill('row1/bit1/x1');
  await expect(rows).toHaveCount(1);
  await rows.click();
  await page.getByPlaceholder(/^Filter/).clear();
  const schematic = page.getByRole('region', { name: 'Schematic' });
  await expect(schematic.locator('.selected')).toHaveAttribute('aria-label', 'row1/bit1/x1, XOR2_X1');
  await expect(schematic.locator('polyline.wrong')).not.toHaveCount(0);

  const waveforms = page.getByRole('region', { name: 'Waveforms' });
  await expect(waveforms.getByRole('listitem').filter({ hasText: 'gate output' })).toContainText(
    /row1\/bit1\/differ.*ps wide.*a \d.* b \d.* c \d.*% off/s,
  );
  await expect.poll(() => pixelsOf(waveforms, '--pulse')).toBeGreaterThan(1000);
  await expect.poll(() => pixelsOf(waveforms, '--accent')).toBeGreaterThan(300);

  const latch = page.getByRole('region', { name: 'Latch window' });
  await expect(latch).toContainText('captures the error');
  await expect.poll(() => pixelsOf(latch, '--pulse')).toBeGreaterThan(100);
  await screenshot(page, `${prefix}-result`);
  await page.getByLabel('Clock edge').press('End');
  await expect(latch).toContainText('misses the error');

  await page.getByRole('button', { name: 'Check in ngspice' }).click();
  const verdict = page.getByText(/^ngspice: /);
  await expect(verdict).toBeVisible(FIRST_RUN);
  expect(Number(/difference of ([\d.]+) ps/.exec(await verdict.textContent())[1])).toBeLessThan(4);
  await expect.poll(() => pixelsOf(waveforms, '--spice')).toBeGreaterThan(300);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(() => pixelsOf(waveforms, '--pulse')).toBeGreaterThan(500);
  await screenshot(page, `${prefix}-ngspice-dark`);
  await page.emulateMedia({ colorScheme: 'light' });

  await page.getByLabel('Charge').fill('5');
  await expect(page.getByText(/too little charge/)).toBeVisible();
  await expect(latch).toContainText('No endpoint goes wrong');
  await expect(verdict).toHaveCount(0);

  await schematic.getByRole('button', { name: /^row1\/bit1\/x2,/ }).click();
  await expect(page.getByRole('heading', { name: 'row1/bit1/x2' })).toBeVisible();
}
