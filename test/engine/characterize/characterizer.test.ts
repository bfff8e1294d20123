import { expect, test } from 'vitest';
import { Characterizer } from '../../../electron/engine/characterize/characterizer.ts';
import { integral } from '../../../electron/engine/characterize/device-table.ts';
import { Deck } from '../../../electron/engine/simulate/spice/deck.ts';
import { runNgspice } from '../../../electron/engine/simulate/spice/ngspice.ts';
import { wrongIntervals } from '../../../electron/engine/simulate/transient/waveform.ts';
import { Service } from '../../../electron/service/service.ts';
import { PTM45 } from '../../support/circuits.ts';
import { withContext } from '../../support/design-context.ts';
import { written } from '../../support/files.ts';

const LOAD_FF = 2.6;
const service = new Service();
const characterize = async (cell) =>
  (await service.call('characterize', { name: 'ptm45', cells: [cell], loadFf: LOAD_FF })).cells[0];

test.each(['NAND2_X1', 'XOR2_X2', 'MUX2_X1'])(
  'in ngspice, the output of %s flips just above each critical charge and not just below',
  { tags: 'slow' },
  async (name) => {
    const { pins, sites } = await characterize(name);
    const ports = pins.map((pin) => pin.name);
    const netlist = written(
      'one.v',
      `module one (input ${ports}, output Y); ${name} u (${ports}, Y); endmodule`,
    );
    const events = sites.flatMap(({ state, node, junction, criticalFc }) =>
      [0.97, 1.03].map((ratio) => ({
        vector: state.replace(/\w+=| /g, ''),
        strikes: [{ instance: 'u', node, junction, chargeFc: ratio * (criticalFc ?? 500) }],
      })),
    );
    const result = await service.call('strike', {
      netlist,
      events,
      engine: 'ngspice',
      settings: { outputLoadFf: LOAD_FF },
    });
    expect(result.events.map(({ wrongPs }) => 'Y' in wrongPs)).toEqual(
      sites.flatMap(({ criticalFc }) => [false, criticalFc !== null]),
    );
  },
);

test("a buffer's pin capacitance and delay are those of a ramp in ngspice", async () => {
  const cell = PTM45.cells.get('buf_x1');
  const deck = new Deck({ vdd: 1, temperatureC: 27 });
  deck.addCell(cell, ['out', 'inner', 'in']);
  deck.add(`c1 out 0 ${LOAD_FF}f`, 'vin in 0 pulse(0 1 10p 12p 12p 188p 1n)', '.tran 0.2p 400p');
  const result = await runNgspice(deck.lines());
  const [[risePs, fallPs]] = wrongIntervals(
    { timesPs: result('time').map((s) => s * 1e12), volts: result('v(out)') },
    1,
  );
  const [pin] = (await characterize('BUF_X1')).pins;
  expect(pin.capacitanceFf / (-1e15 * integral(result('time'), result('i(vin)'))(200e-12))).toBeCloseTo(1, 1);
  expect(Math.abs(pin.delayPs / Math.max(risePs - 16, fallPs - 216) - 1)).toBeLessThan(0.1);
});

test('only what a change touches is measured again', () =>
  withContext(
    { netlist: written('x.bench', 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)') },
    async ({ job, settings }) => {
      const records = new Map();
      const measured = async (cellName, changes = {}) => {
        const tasks = new Set();
        const run = (task, input) => (tasks.add(task.name), job.run(task, input));
        const cache = {
          get: (key) => records.get(key),
          put: (key, tables) => records.set(key, tables),
          note() {},
        };
        const characterizer = new Characterizer({ threadCount: 2, run, cache, report() {} }, PTM45, {
          ...settings,
          ...changes,
        });
        await characterizer.pulses([PTM45.cells.get(cellName)]);
        return [...tasks].sort();
      };
      const everything = ['cellPulses', 'cellRest', 'deviceTable', 'pulseShapes'];
      expect(await measured('inv_x1')).toEqual(everything);
      expect(await measured('inv_x1', { clockPs: 500, qsNmosFc: 3, wireCapFf: 1 })).toEqual([]);
      expect(await measured('inv_x4')).toEqual(['cellPulses', 'cellRest']);
      expect(await measured('inv_x1', { tauPs: 10 })).toEqual(['cellPulses', 'pulseShapes']);
      expect(await measured('inv_x1', { vdd: 0.9 })).toEqual(everything);
      expect(await measured('inv_x1', { temperatureC: 85 })).toEqual(everything);
    },
  ));

test("a deck that fails is an error, not the deck before's answer", async () => {
  await runNgspice(['v1 a 0 1', 'r1 a 0 1', '.op']);
  await expect(runNgspice(['v1 a 0 1', 'm1 a a 0 0 missing', '.op'])).rejects.toThrow(/ngspice failed/);
  expect((await runNgspice(['v1 a 0 2', 'r1 a 0 1', '.op']))('v(a)')).toEqual([2]);
});
