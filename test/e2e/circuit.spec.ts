import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { percent, significant } from '../../electron/presentation/wording.ts';
import { setscopeJson } from '../support/command.ts';
import { written } from '../support/files.ts';
import {
  button,
  downloaded,
  numberIn,
  open,
  region,
  review,
  rowsOf,
  run,
  runExample,
  test,
} from './window.ts';

async function find(page, name, gate = name) {
  await page.keyboard.press('Control+f');
  await page.keyboard.type(name);
  await page.keyboard.press('Enter');
  await expect(region(page, 'Schematic').locator('.selected').last()).toHaveAttribute(
    'aria-label',
    new RegExp(`^${gate},`),
  );
  await expect(page.getByRole('group', { name: `Cone of ${gate}` })).toBeVisible();
}

test(
  'the schematic finds, expands and explains, and shows the transistors',
  { tag: '@slow' },
  async ({ page }) => {
    await runExample(page, 'crc8.bench');
    const schematic = region(page, 'Schematic');
    await find(page, 'r1/D', 'next1');
    await expect(schematic.getByRole('img', { name: 'Endpoint r1/D, clocked by clock' })).toBeVisible();
    await expect(button(schematic, /^feedback,/)).toHaveCount(0);
    await button(schematic, 'Show the driver of feedback').click();
    await button(schematic, 'Show 2 more readers of feedback').click();
    await expect(button(schematic, /^(tap1|tap2|next0),/)).toHaveCount(3);
    const heatOf = (name) =>
      button(schematic, new RegExp(`^${name},`)).evaluate((gate) =>
        parseInt(gate.style.getPropertyValue('--share')),
      );
    expect(await heatOf('tap1')).toBeGreaterThan((await heatOf('next1')) + 10);

    await find(page, 'feedback');
    await button(page, /^Vector/).click();
    await page.getByRole('checkbox', { name: 'clear' }).check();
    await expect(region(page, 'Strike')).toContainText('Logically masked');
    await expect(region(page, 'Where the pulse stops').locator('p')).toHaveText(
      Array(3).fill(/next[012] logical: with B=0, it ignores A/),
    );
    await expect(schematic.locator('.stop[d]')).toHaveCount(3);
    await review(page, 'masked');
    await page.getByRole('textbox', { name: 'Vector' }).fill('012');
    await expect(region(page, 'Strike')).toContainText('It needs 10 bits');
    await button(page, 'Likeliest error').click();
    await expect(region(page, 'Strike')).toContainText('Captured');

    await rowsOf(page, 'gates').filter({ hasText: 'low_zero' }).click();
    await page.getByRole('tab', { name: 'Transistors' }).click();
    const junctions = () =>
      region(page, 'Transistors')
        .getByRole('img', { name: /junction/ })
        .evaluateAll((all) => all.map((each) => each.ariaLabel));
    await page.getByLabel('Input state').selectOption('A=0 B=0 C=0 D=0');
    await expect.poll(junctions).toEqual(Array(4).fill('n junction on Y'));
    await page.getByLabel('Input state').selectOption('A=1 B=1 C=1 D=1');
    await expect.poll(junctions).toEqual(['p junction on Y']);
    await review(page, 'transistors');
  },
);

test(
  'cursors measure the pulse, the exports hold it, and the strike time decides its capture',
  { tag: '@slow' },
  async ({ page }) => {
    const file = await runExample(page, 'reconvergence.blif');
    await find(page, 'stem');
    const expected = setscopeJson(['waveforms', file, '--gate', 'stem']);
    const { widthPs, volts } = expected.traces.find(({ name }) => name === 'stem');
    const waveforms = region(page, 'Waveforms');
    await expect(region(page, 'Strike')).toContainText(`critical, ${significant(expected.criticalFc)} fC`);
    const lanes = waveforms.getByRole('group');
    const reading = waveforms
      .getByRole('listitem')
      .filter({ hasText: 'gate output' })
      .getByTitle('At cursor A');
    const after = (key, pattern, where) => async () => (await lanes.press(key), numberIn(where, pattern));
    await expect.poll(after('ArrowRight', /(\S+)\s+V/, reading), { intervals: [0] }).toBe(0.5);
    await expect
      .poll(after('Shift+ArrowRight', /B − A ([\d.]+) ps/, waveforms), { intervals: [0] })
      .toBeCloseTo(widthPs, 0);
    await review(page, 'circuit');

    const canvas = waveforms.locator('canvas');
    const timeAt = async (x) => {
      await canvas.click({ position: { x, y: 60 }, button: 'middle' });
      return numberIn(waveforms, /\bB ([\d.]+) ps/);
    };
    const spanPs = async () => (await timeAt(250)) - (await timeAt(150));
    const wholePs = await spanPs();
    await lanes.press('+');
    expect((await spanPs()) / wholePs).toBeLessThan(0.7);
    await lanes.press('Control+0');
    expect(await spanPs()).toBeCloseTo(wholePs, 0);
    await page.getByLabel('Overlay').check();
    await review(page, 'overlay');

    const exported = async (item) => readFileSync(await downloaded(page, 'Export waveforms', item));
    const png = await exported('PNG');
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 1720]);
    expect(String(await exported('SVG'))).toContain(`stem: ${significant(widthPs)} ps wide`);
    expect(
      String(await exported('CSV'))
        .trim()
        .split('\n'),
    ).toHaveLength(1 + volts.values.length);
    expect(String(await exported('SPICE raw'))).toContain('v(stem)');
    expect(String(await exported('ngspice deck'))).toMatch(/^\.model\s+PTMHP45N/im);

    await page.getByRole('tab', { name: 'Latch window' }).click();
    const latch = region(page, 'Clock and endpoints');
    await expect(latch.getByRole('listitem')).toHaveCount(1 + expected.endpoints.length);
    await expect(latch).toContainText(`${percent(expected.capture)} of the period`);
    const [[firstPs, lastPs]] = expected.endpoints[0].spansPs;
    await page.getByLabel('Strike time').fill(String(-Math.round((firstPs + lastPs) / 2)));
    await expect(latch.getByRole('listitem').nth(1)).toContainText('captured');
    await review(page, 'latch');
    const { x, y, width } = await latch.locator('canvas').boundingBox();
    await page.mouse.move(x + width / 2, y + 40);
    await page.mouse.down();
    await page.mouse.move(x + 60, y + 40);
    await page.mouse.up();
    await expect(latch).toContainText('early: masked');
    expect(await numberIn(latch, /([\d.]+) ps early/)).toBeGreaterThan(lastPs);
  },
);

test('the latch view pages through every wrong endpoint', async ({ page }) => {
  const leaves = Array.from({ length: 14 }, (_, i) => `OUTPUT(y${i})\ny${i} = NOT(stem)`);
  await open(page, written('fan.bench', `INPUT(a)\nstem = NOT(a)\n${leaves.join('\n')}`));
  await page.getByLabel('Method').selectOption('descriptor');
  await run(page);
  await find(page, 'stem');
  await page.getByRole('tab', { name: 'Latch window' }).click();
  const names = region(page, 'Clock and endpoints').locator('li .name');
  await expect(names).toHaveCount(12);
  const first = await names.allTextContents();
  await page.getByLabel('Endpoints shown').selectOption('13 to 14 of 14');
  await expect(names).toHaveCount(2);
  expect(new Set([...first, ...(await names.allTextContents())]).size).toBe(14);
});
