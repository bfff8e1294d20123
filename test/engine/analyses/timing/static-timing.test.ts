// @module-tag quick
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { written } from '../../../support/files.ts';
import { FLOW, flowRequest } from '../../../support/flow.ts';
import { lacksShared, lacksTool, NANGATE, SHARED } from '../../../support/needs.ts';
import {
  crossingsPs,
  inDebianNgspice,
  instancesIn,
  pinsIn,
  withDiffusion,
} from '../../../support/ngspice.ts';
import { callsTo } from '../../../support/service.ts';

const call = callsTo();

test('arrival and slack follow the constraints, and a held input stops its paths', async () => {
  const settings = { setupPs: 30 };
  const plain = await call('timing', { ...flowRequest([]), settings });
  const sdc = `${FLOW.sdc.replace('0.004', '0.0015')}set_output_delay 0.1 z\nset_clock_uncertainty 0.02 core`;
  const timed = await call('timing', { ...flowRequest(['sdc'], { sdc }), settings, endpoint: 'r/D' });
  const [z, d] = plain.endpoints.toSorted((a, b) => b.arrivalPs - a.arrivalPs);
  expect(timed.endpoints).toEqual([
    {
      name: 'z',
      arrivalPs: expect.closeTo(z.arrivalPs + 50),
      requiredPs: 380,
      slackPs: expect.closeTo(330 - z.arrivalPs),
    },
    {
      name: 'r/D',
      arrivalPs: expect.closeTo(d.arrivalPs + 50),
      requiredPs: 450,
      slackPs: expect.closeTo(400 - d.arrivalPs),
    },
  ]);
  expect(timed.path.map(({ name }) => name)).toEqual([expect.stringMatching(/^a/), 'first/g', 'first/i']);
  const held = await call('timing', { ...flowRequest([]), probabilities: { 'a[0]': 0 } });
  expect([held.endpoints[1], held.path.map(({ name }) => name)]).toEqual([
    expect.objectContaining({ name: 'r/D', slackPs: null }),
    ['r', 'last[0]'],
  ]);
});

test('the statistics count the delays that lie outside their tables', async () => {
  const netlist = written('two.bench', 'INPUT(a)\nOUTPUT(y)\nn = NOT(a)\ny = NOT(n)\n');
  const countsAt = async (outputLoadFf) =>
    (await call('timing', { netlist, settings: { outputLoadFf } })).statistics;
  // Each inverter has a rising and a falling arc, and only the second drives the output's load.
  expect(await countsAt(3)).toMatchObject([{ name: 'timing.extrapolatedDelays', count: 0, outOf: 4 }]);
  expect(await countsAt(1000)).toMatchObject([{ name: 'timing.extrapolatedDelays', count: 2, outOf: 4 }]);
});

test.skipIf(lacksShared() || lacksTool('ngspice'))(
  "c432's critical path is within 10% of ngspice on the original cells",
  { tags: 'slow' },
  async () => {
    const netlist = join(SHARED, 'reference', 'c432.v');
    const { settings } = JSON.parse(readFileSync(netlist.replace(/v$/, 'json'), 'utf8'));
    await call('importLibrary', { name: 'nangate45', ...NANGATE });
    const { path, delayPs } = await call('timing', { netlist, library: 'nangate45', settings });

    // Each gate of the path, with its other inputs as timing took them, and every other cell that loads it.
    const cdl = withDiffusion(readFileSync(NANGATE.cells[0], 'latin1'));
    const pins = pinsIn(cdl);
    const verilog = readFileSync(netlist, 'utf8');
    const nets = new Set(path.map(({ net }) => net));
    const instances = instancesIn(verilog);
    const readersOf = (net) =>
      instances.flatMap((each) =>
        Object.entries(each.nets).filter(([pin, own]) => own === net && !pin.startsWith('Z')),
      );
    const loadOf = (net) =>
      settings.wireCapFf * readersOf(net).length +
      (new RegExp(`output[^;]*\\b${net}\\b`).test(verilog) ? settings.outputLoadFf : 0);
    const lines = instances.flatMap(({ name, cell, nets: own }) => {
      const step = path.find((each) => each.name === name);
      if (!Object.values(own).some((net) => nets.has(net))) return [];
      const nodeOn = (pin) => {
        if (pin === 'VDD' || pin === 'VSS') return pin === 'VDD' ? 'vdd' : '0';
        if (pin.startsWith('Z') || (step ? pin === step.pin : nets.has(own[pin]))) return own[pin];
        return (step ? step.state.split(' ').includes(`${pin}=1`) : /^N?AND/.test(cell)) ? 'vdd' : '0';
      };
      const output = own.ZN ?? own.Z;
      return [
        `x${name} ${pins.get(cell).map(nodeOn).join(' ')} ${cell}`,
        `c${name} ${output} 0 ${loadOf(output)}f`,
      ];
    });
    const [from, to] = path[0].isRising ? [0, settings.vdd] : [settings.vdd, 0];
    const first = path[0].net;
    const last = path.at(-1).net;
    const result = inDebianNgspice([
      ...NANGATE.models.map((file) => `.include ${file}`),
      cdl,
      ...lines,
      `vdd vdd 0 ${settings.vdd}`,
      `vin ${first} 0 pwl(0 ${from} 10p ${from} ${10 + path[0].slewPs / 0.6}p ${to})`,
      `.save v(${first}) v(${last})`,
      `.tran 0.5p ${1.4 * delayPs}p 0 1p`,
    ]);
    const spicePs =
      crossingsPs(result, last, settings.vdd / 2)[0] - crossingsPs(result, first, settings.vdd / 2)[0];
    console.log(
      `c432, ${path.length - 1} gates: ${delayPs.toFixed(1)} ps, and ${spicePs.toFixed(1)} ps in ngspice`,
    );
    expect(Math.abs(delayPs / spicePs - 1)).toBeLessThan(0.1);
  },
);
