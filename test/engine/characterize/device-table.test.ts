import { expect, test } from 'vitest';
import { range } from '../../../electron/engine/base/arrays.ts';
import {
  bridgeKinks,
  CHARGE_OFFSET,
  ENTRY_SIZE,
  voltageAxis,
} from '../../../electron/engine/characterize/device-table.ts';
import { Service } from '../../../electron/service/service.ts';
import { newFolder, written } from '../../support/files.ts';
import { lacksShared, SHARED } from '../../support/needs.ts';

const { knotsV } = voltageAxis(1);
const size = knotsV.length;
const drainCharge = (gate, drain) => (gate * size + drain) * ENTRY_SIZE + CHARGE_OFFSET;

test('a jump in charge under forward bias is bridged, and the rest of the table is kept', () => {
  const smooth = new Float32Array(size * size * ENTRY_SIZE);
  for (const gate of range(size))
    for (const drain of range(size)) smooth[drainCharge(gate, drain)] = Math.exp(knotsV[drain] / 2);
  const table = smooth.slice();
  bridgeKinks(table, size, 0);
  expect(table).toEqual(smooth);

  table[drainCharge(20, size - 4)] += 1;
  bridgeKinks(table, size, 0);
  const line = (from) => range(size).map((drain) => from[drainCharge(20, drain)]);
  expect(line(table)).toEqual(line(table).toSorted((a, b) => a - b));
  expect(line(table).slice(0, -6)).toEqual(line(smooth).slice(0, -6));
});

test.skipIf(lacksShared())('a jump and a body network agree with ngspice', { tags: 'slow' }, async () => {
  const service = new Service(newFolder());
  const [cells, models] = ['cells.spice', 'models/tt.spice'].map((file) => [`${SHARED}/data/sky130/${file}`]);
  await service.call('importLibrary', { name: 'sky130', cells, models, vdd: 1.8 });
  const request = {
    library: 'sky130',
    netlist: written(
      'nor.v',
      'module m (input a, b, output y); sky130_fd_sc_hd__nor2b_2 u (.A(a), .B_N(b), .Y(y)); endmodule',
    ),
    events: [60, 90, 300].map((chargeFc) => ({
      vector: '00',
      strikes: [{ instance: 'u', node: 'Y', junction: 'p', chargeFc }],
    })),
  };
  const captures = async (engine) =>
    (await service.call('strike', { ...request, engine })).events.map(({ capture }) => capture);
  const table = await captures('table');
  const spice = await captures('ngspice');
  expect(spice.at(-1)).toBeGreaterThan(0.02);
  // The clock period is 1,000 ps.
  for (const [i, capture] of table.entries()) expect(Math.abs(capture - spice[i])).toBeLessThan(0.002);
});
