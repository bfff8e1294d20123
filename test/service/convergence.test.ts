import { expect, test } from 'vitest';
import { callsTo } from '../support/service.ts';
import { meanSquaredError } from '../support/waveforms.ts';

const call = callsTo();
const errorOf = (a, b, endPs) =>
  meanSquaredError(
    ...[a, b].map(({ volts }) => ({ timesPs: volts.timesPs, volts: volts.values })),
    endPs,
    1000,
  );

test.each([
  ['NAND2_X1', [{}, { skewPs: 50 }], undefined],
  ['NOR2_X1', [{ chargeFc: 90 }, { skewPs: -35 }], 3],
  ['NAND3_X1', [{}, { skewPs: 250 }, { skewPs: 40 }], undefined],
  ['XOR2_X1', [{}, { skewPs: 40 }], undefined],
])('skewed pulses at a %s agree with ngspice, on inner nodes too', async (cell, pulses, state) => {
  const request = { library: 'ptm45', cell, pulses, state };
  const ours = await call('converge', request);
  const spice = await call('converge', { ...request, engine: 'ngspice' });
  expect(spice.nodes[0].widthPs).toBeGreaterThan(10);
  expect(Math.abs(ours.nodes[0].widthPs - spice.nodes[0].widthPs)).toBeLessThan(2);
  for (const [i, node] of ours.nodes.entries())
    expect(errorOf(node, spice.nodes[i], ours.endPs)).toBeLessThan(i === 0 ? 1e-4 : 1e-3);
  expect(errorOf(ours.widest, spice.nodes[0], ours.endPs)).toBeGreaterThan(1e-2);
});

test('a NAND passes the union of two falling pulses, and the overlap of two rising ones', async () => {
  const widthsAt = async (state) =>
    (await call('converge', { library: 'ptm45', cell: 'NAND2_X1', state })).bySkew.series.map(({ y }) => y);
  const [union, [widest]] = await widthsAt(3);
  expect([union[30] / widest, union[0] / widest]).toEqual([expect.closeTo(1, 0.5), expect.closeTo(2, 0.5)]);
  const [overlap, [alone]] = await widthsAt(0);
  expect([overlap[0], overlap[60], alone]).toEqual([0, 0, 0]);
  expect(overlap[30]).toBeGreaterThan(40);
});

test.each([
  [{ cell: 'INV_X1' }, /fewer than 2 inputs/],
  [{ pulses: [{ pin: 'A' }, { pin: 'Q' }] }, /no input 'Q'/],
  [{ pulses: [{ pin: 'A' }, { pin: 'A' }] }, /a pin of its own/],
  [{ state: 4 }, /has 4 states/],
])('%j is refused', (given, message) =>
  expect(call('converge', { library: 'ptm45', cell: 'NAND2_X1', ...given })).rejects.toThrow(message),
);
