import { expect } from '@playwright/test';
import { significant } from '../../electron/presentation/wording.ts';
import { setscopeJson } from '../support/command.ts';
import { example } from '../support/needs.ts';
import { fitShown, pixelsOf, region, rowsOf, screenshot, SLOW, status } from './window.ts';

/** From the first screen to the pulses of a gate. `home` has not characterized ptm65. */
export async function doMainJob(page, home, prefix) {
  await expect(page.getByRole('button', { name: /^Multiplier/ })).toBeVisible();
  await screenshot(page, `${prefix}-welcome`);
  await page.getByRole('banner').getByLabel('Library').selectOption('ptm65');
  await page.getByRole('button', { name: /^Multiplier/ }).click();

  await expect(status(page)).toHaveText(/Measuring transistors/);
  await screenshot(page, `${prefix}-running`);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(status(page)).toHaveText('Ready');
  await expect(page.getByRole('alert')).toHaveCount(0);

  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(fitShown(page)).toBeVisible(SLOW);
  const expected = setscopeJson(['analyze', example('multiplier.v'), '--library', 'ptm65'], {
    SETSCOPE_HOME: home,
  });
  await expect(fitShown(page)).toHaveText(significant(expected.fit));
  await expect(
    page.getByText(`95% interval ${expected.interval.map(significant).join(' to ')}`),
  ).toBeVisible();
  const rows = rowsOf(page, 'gates');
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

  const latch = region(page, 'Latch window');
  await expect(latch).toContainText('captures the error');
  await expect.poll(() => pixelsOf(latch, '--pulse')).toBeGreaterThan(100);
  await screenshot(page, `${prefix}-result`);
  await page.getByLabel('Clock edge').press('End');
  await expect(latch).toContainText('misses the error');

  await page.getByRole('button', { name: 'Check in ngspice' }).click();
  const verdict = page.getByText(/^ngspice: /);
  await expect(verdict).toBeVisible(SLOW);
  expect(Number(/difference of ([\d.]+) ps/.exec(await verdict.textContent())[1])).toBeLessThan(4);
  await expect.poll(() => pixelsOf(waveforms, '--spice')).toBeGreaterThan(300);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(() => pixelsOf(waveforms, '--pulse')).toBeGreaterThan(500);
  await screenshot(page, `${prefix}-ngspice-dark`);
  await page.emulateMedia({ colorScheme: 'light' });

  await page.getByLabel('Charge', { exact: true }).fill('5');
  await expect(page.getByText(/too little charge/)).toBeVisible();
  await expect(latch).toContainText('No endpoint goes wrong');
  await expect(verdict).toHaveCount(0);

  await schematic.getByRole('button', { name: /^row1\/bit1\/x2,/ }).click();
  await expect(page.getByRole('heading', { name: 'row1/bit1/x2' })).toBeVisible();
}
