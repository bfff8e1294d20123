/** A kernel either refuses what it is given or stays inside it. Under the sanitizers, a miss ends the process. */
import { expect, test } from 'vitest';
import { range } from '../../electron/engine/base/arrays.ts';
import { kernels, LANES, WORDS_PER_NET } from '../../electron/engine/base/kernels.ts';
import { PULSES_PER_ARC } from '../../electron/engine/characterize/pulses/cell-pulses.ts';
import { PULSES_PER_NET } from '../../electron/engine/characterize/pulses/pulse-grid.ts';
import { gateCount, netCount } from '../../electron/engine/model/circuit/circuit.ts';
import { bound } from '../support/circuits.ts';
import { withContext } from '../support/design-context.ts';
import { written } from '../support/files.ts';

const TEXT = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\np = NAND(a, q)\nr = XOR(p, b)\ny = AND(p, r, a)\nq = DFF(r)';
const { circuit } = bound('x.bench', TEXT);
const { InjectionKernel, LogicKernel, PulseKernel, TransientKernel } = kernels();
const WILD = [-1, 1e6, 2 ** 31 - 1, -(2 ** 31)];
const REFUSAL =
  /range|length|size|order|kind|no cell|no net|descends|differ|positive|finite|must|too (large|many)|needs|expected/i;

const newValues = () => new Uint32Array(netCount(circuit) * WORDS_PER_NET);
const ints = (...values) => Int32Array.from(values);

/** The array a little shorter, empty, of another kind, and not an array. */
const misfits = (array) => [
  array.slice(1),
  array.slice(0, 0),
  new Int8Array(array.length),
  [...array],
  undefined,
];

test.each(['gateCell', 'pinStart', 'pinNet', 'readerStart', 'readerGate', 'endpointNet'])(
  'a circuit with a wild entry in %s is refused',
  (key) => {
    for (const at of circuit[key].keys())
      for (const value of WILD)
        expect(() => new LogicKernel({ ...circuit, [key]: circuit[key].with(at, value) })).toThrow(REFUSAL);
    for (const array of key === 'endpointNet' ? [] : misfits(circuit[key]))
      expect(() => new LogicKernel({ ...circuit, [key]: array })).toThrow(REFUSAL);
  },
);

test('the logic kernel refuses every array that does not fit, and every gate that is not there', () => {
  const kernel = new LogicKernel(circuit);
  const states = [...circuit.gateCell].reduce((total, cell) => total + circuit.cells[cell].truth.length, 0);
  const calls = {
    simulate: [newValues()],
    simulateEndpoints: [newValues()],
    countFlipped: [newValues(), 0, new Int32Array(LANES)],
    reachOfUnknown: [newValues(), 0, new Uint32Array(WORDS_PER_NET)],
    tally: [newValues(), new Float64Array(3 * states)],
    observe: [new Uint32Array(4 * newValues().length), true, new Int32Array(3 * netCount(circuit))],
    gather: [newValues(), ints(netCount(circuit) - 1), newValues(), ints(netCount(circuit) - 1)],
  };
  for (const [name, args] of Object.entries(calls)) {
    kernel[name](...args);
    for (const [i, arg] of args.entries())
      for (const bad of arg === true ? [] : arg === 0 ? [...WILD, NaN, gateCount(circuit)] : misfits(arg))
        expect(() => kernel[name](...args.with(i, bad)), name).toThrow(REFUSAL);
  }
  expect(() => kernel.gather(newValues(), ints(0), newValues(), ints(-1))).toThrow(REFUSAL);
  expect(() => new LogicKernel(circuit, 'abacus')).toThrow(/lacks that instruction set/);
});

test('the injection kernel refuses registers that are not there', () => {
  for (const wild of WILD) {
    expect(() => new InjectionKernel(circuit, ints(0, wild), ints(2))).toThrow(REFUSAL);
    expect(() => new InjectionKernel(circuit, ints(0, 1), ints(wild))).toThrow(REFUSAL);
  }
  const kernel = new InjectionKernel(circuit, ints(0, 1), ints(2));
  for (const wild of [...WILD, 1]) expect(() => kernel.start(ints(wild))).toThrow(REFUSAL);
  for (const wild of [...WILD, 1])
    expect(() => kernel.addReaching(newValues(), ints(wild), ints(0))).toThrow(REFUSAL);
  for (const counts of misfits(ints(0)))
    expect(() => kernel.addReaching(newValues(), ints(0), counts)).toThrow(REFUSAL);
  kernel.start(ints(0));
  for (const counts of misfits(ints(0, 0))) expect(() => kernel.step(newValues(), counts)).toThrow(REFUSAL);
});

test.each([
  ['pull', 2],
  ['push', 1],
])('%s refuses what does not fit, and stays on the grid whatever its table says', (name, floats) => {
  const kernel = new PulseKernel();
  const pulses = () => new Float32Array(floats * PULSES_PER_NET).fill(1);
  const args = [new Float32Array(4 * PULSES_PER_ARC), 0, 0.5, 1, pulses(), 1, pulses(), 1, 1];
  for (const place of [...WILD, NaN, Infinity]) kernel[name](...args.with(0, args[0].fill(place)));
  for (const i of [0, 1, 3, 4, 5, 6, 7])
    for (const bad of typeof args[i] === 'number' ? [...WILD, NaN, 3] : misfits(args[i]))
      expect(() => kernel[name](...args.with(i, bad))).toThrow(REFUSAL);
});

test('the transient kernel refuses a model or an experiment that does not fit', () =>
  withContext({ netlist: written('x.bench', TEXT) }, ({ model }) => {
    const refuses = (changes) => expect(() => new TransientKernel({ ...model, ...changes })).toThrow(REFUSAL);
    const inCells = (changesOf) =>
      refuses({ cells: model.cells.map((cell) => ({ ...cell, ...changesOf(cell) })) });
    for (const fixedFf of misfits(model.fixedFf)) refuses({ fixedFf });
    for (const knotsV of misfits(model.axis.knotsV)) refuses({ axis: { ...model.axis, knotsV } });
    for (const key of ['vdd', 'tauPs', 'tolerance'])
      for (const bad of [0, NaN, Infinity]) refuses({ [key]: bad });
    for (const misfit of range(5)) {
      for (const key of ['isStageOutput', 'restV', 'holdMs', 'outputFf', 'pinFf'])
        inCells((cell) => ({ [key]: misfits(cell[key])[misfit] }));
      inCells(({ transistors: [first] }) => ({
        transistors: [{ ...first, table: misfits(first.table)[misfit] }],
      }));
    }
    for (const key of ['drain', 'gate', 'source'])
      for (const wild of WILD)
        inCells(({ transistors: [first] }) => ({ transistors: [{ ...first, [key]: wild }] }));

    const kernel = new TransientKernel(model);
    const strike = { gate: 0, node: 0, junction: 'n', chargeFc: 100 };
    const good = { values: newValues(), lane: 0, strikes: [strike] };
    new LogicKernel(model.circuit).simulate(good.values);
    const before = kernel.run(good).crossings;
    const bad = [
      ...misfits(good.values).map((values) => ({ values })),
      ...[...WILD, NaN].flatMap((wild) => [
        { lane: wild },
        ...['gate', 'node', 'startPs'].map((key) => ({ strikes: [{ ...strike, [key]: wild }] })),
        { probes: [{ net: wild, node: 0 }] },
        { probes: [{ net: 2, node: wild }] },
        { stimuli: [{ net: wild, stepPs: 1, volts: new Float32Array(2) }] },
      ]),
      { strikes: [{ ...strike, chargeFc: NaN }] },
      { stimuli: [{ net: 2, stepPs: 1, volts: new Float32Array(1) }] },
    ];
    for (const changes of bad) expect(() => kernel.run({ ...good, ...changes })).toThrow(REFUSAL);
    const diverging = { stimuli: [{ net: 2, stepPs: 1, volts: new Float32Array([0, 1e30, NaN]) }] };
    expect(() => kernel.run({ ...good, ...diverging })).toThrow(/did not converge/);
    expect([before.length > 0, kernel.run(good).crossings]).toEqual([true, before]);
  }));
