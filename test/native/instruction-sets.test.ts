import { describe, expect, test } from 'vitest';
import { mix, range } from '../../electron/engine/base/arrays.ts';
import { kernels, LANES, WORDS_PER_NET } from '../../electron/engine/base/kernels.ts';
import { Random } from '../../electron/engine/base/random.ts';
import { PULSES_PER_ARC } from '../../electron/engine/characterize/pulses/cell-pulses.ts';
import {
  kindOf,
  PULSES_PER_KIND,
  PULSES_PER_NET,
  scatter,
  valueOn,
} from '../../electron/engine/characterize/pulses/pulse-grid.ts';
import { cellOf, gateCount, netCount } from '../../electron/engine/model/circuit/circuit.ts';
import { eventReader } from '../../electron/engine/model/circuit/named-events.ts';
import { OBSERVED_BLOCKS } from '../../electron/engine/simulate/logic/kernel.ts';
import { LogicBlock } from '../../electron/engine/simulate/logic/logic-block.ts';
import { StrikeSimulator, wrongNets } from '../../electron/engine/simulate/transient/strike-simulator.ts';
import { waveformsOf } from '../../electron/engine/simulate/transient/waveform.ts';
import { chipText } from '../bench/chip.ts';
import { bound, evaluate } from '../support/circuits.ts';
import { withContext } from '../support/design-context.ts';
import { written } from '../support/files.ts';
import { simulateSlowly } from '../support/transient-oracle.ts';
import { meanSquaredError } from '../support/waveforms.ts';

const SETS = kernels().instructionSets;
const CHIP = chipText(2000);
const rowOf = (words, row) => [...words.subarray(row * WORDS_PER_NET, (row + 1) * WORDS_PER_NET)];

describe.each(SETS)('in %s', (set) => {
  // Without XORs the steps are interleaved in long runs.
  test.each([
    ['every kind of gate', CHIP],
    ['ANDs and ORs alone', CHIP.replaceAll(/XN?OR/g, 'NAND')],
  ])('a chip of %s simulates as gate by gate, also when only its endpoints are kept', (_, text) => {
    const { circuit } = bound('chip.bench', text);
    const block = new LogicBlock(circuit, set);
    block.simulateRandom(new Random(1, 0));
    for (const lane of [0, 77, LANES - 1]) {
      const good = evaluate(circuit, block.vectorOf(lane));
      expect(good.map((_, net) => block.valueOf(net, lane))).toEqual(good);
    }
    const whole = Array.from(circuit.endpointNet, (net) => rowOf(block.values, net));
    block.values.fill(0);
    block.loadSources();
    block.kernel.simulateEndpoints(block.values);
    expect(Array.from(block.kernel.endpointRows(), (row) => rowOf(block.values, row))).toEqual(whole);
  });

  test.each([1, 2])('descriptors move through an arc of %i stages as by the plain formulas', (stages) => {
    const random = new Random(stages, 0);
    const floats = (count, most = () => 1) =>
      Float32Array.from(range(count), (i) => most(i) * random.uniform());
    const transfers = floats(6 * PULSES_PER_ARC, (i) => (i % 2 ? 6 : 20));
    const first = 2 * PULSES_PER_ARC;
    const fraction = 0.3;
    const weight = 0.7;
    const errors = floats(2 * PULSES_PER_NET);
    const rates = floats(PULSES_PER_NET);
    const expected = { pulled: new Float32Array(errors.length), pushed: new Float32Array(rates.length) };
    for (const pulse of range(PULSES_PER_ARC)) {
      const [width, height] = [first + 2 * pulse, first + 2 * pulse + 1].map((light) =>
        mix(transfers[light], transfers[light + 2 * PULSES_PER_ARC], fraction),
      );
      const kind = kindOf(0, Math.floor(pulse / PULSES_PER_KIND) + stages);
      const onPin = PULSES_PER_ARC + pulse;
      for (const part of [0, 1])
        expected.pulled[2 * onPin + part] = weight * valueOn(errors, part, kind, width, height);
      scatter(expected.pushed, kind, width, height, weight * rates[onPin]);
    }
    const kernel = new (kernels().PulseKernel)(set);
    const pulled = new Float32Array(errors.length);
    const pushed = new Float32Array(rates.length);
    kernel.pull(transfers, first, fraction, stages, pulled, 1, errors, 0, weight);
    kernel.push(transfers, first, fraction, stages, rates, 1, pushed, 0, weight);
    const near = (values) => Array.from(values, (value) => expect.closeTo(value, 4));
    expect([[...pulled], [...pushed]]).toEqual([near(expected.pulled), near(expected.pushed)]);
  });

  test('a transistor with two terminals on one node, or its gate on a rail, acts as in the plain solver', () =>
    withContext(
      { netlist: written('x.bench', 'INPUT(a)\nOUTPUT(y)\np = NOT(a)\ny = NOT(p)') },
      ({ design, model }) => {
        const [inverter] = model.cells;
        const ground = 2;
        const pullDown = inverter.transistors.find(({ source }) => source === 2);
        const extra = [
          { ...pullDown, gate: ground, multiplier: 3 },
          { ...pullDown, gate: 0, multiplier: 0.5 },
        ];
        const odd = { ...model, cells: [{ ...inverter, transistors: [...inverter.transistors, ...extra] }] };
        const strikes = [{ instance: 'p', node: 'Y', junction: 'p', chargeFc: 60 }];
        const event = eventReader(design)({ vector: '1', strikes }, []);
        const simulator = new StrikeSimulator(odd, set);
        simulator.block.simulateVectors(['1']);
        const probes = [{ net: design.circuit.sourceCount, node: 0 }];
        const [ours] = waveformsOf(simulator.run({ lane: 0, strikes: event.strikes, probes }), probes);
        const errorFrom = (other) =>
          meanSquaredError(ours, simulateSlowly(other, event, 120, 0.25)[0], 120, 500);
        expect(errorFrom(odd)).toBeLessThan(1e-4);
        expect(errorFrom(model)).toBeGreaterThan(1e-3);
      },
    ));
});

test('every instruction set finds the same nets observable', () => {
  const { circuit } = bound('chip.bench', CHIP);
  const [first, ...others] = SETS.map((set) => {
    const block = new LogicBlock(circuit, set);
    const random = new Random(1, 0);
    const blocks = range(OBSERVED_BLOCKS).flatMap(() => (block.simulateRandom(random), [...block.values]));
    const counts = new Int32Array(3 * netCount(circuit));
    block.kernel.observe(Uint32Array.from(blocks), true, counts);
    return counts;
  });
  expect(first.filter((count) => count > 0).length).toBeGreaterThan(first.length / 2);
  for (const other of others) expect(other).toEqual(first);
});

test('upsets spread alike in every instruction set', () => {
  const { circuit } = bound('chip.bench', CHIP);
  const registers = Int32Array.from(range(40));
  const [first, ...others] = SETS.map((set) => {
    const block = new LogicBlock(circuit, set);
    const random = new Random(1, 0);
    const outputNet = registers.map((register) => circuit.sourceCount - 1 - register);
    const kernel = new (kernels().InjectionKernel)(circuit, Int32Array.from(range(41)), outputNet, set);
    kernel.start(registers);
    return range(3).flatMap(() => {
      const counts = new Int32Array(2 * registers.length);
      block.simulateRandom(random);
      kernel.step(block.values, counts);
      const reaching = new Int32Array(registers.length);
      kernel.addReaching(block.values, registers, reaching);
      return [...counts, ...kernel.changes(), ...reaching];
    });
  });
  expect(first.some((count) => count > 0)).toBe(true);
  for (const other of others) expect(other).toEqual(first);
});

test.each(['squareRoot', 'doubleExponential', 'biasDependent'])(
  '%s strikes on a chip agree in every instruction set, and an early end loses no crossing',
  (strikeShape) =>
    withContext({ netlist: written('chip.bench', CHIP) }, ({ model }) => {
      const { circuit } = model;
      const simulators = SETS.map((set) => new StrikeSimulator({ ...model, strikeShape, risePs: 2 }, set));
      for (const { block } of simulators) block.simulateRandom(new Random(1, 0));
      const random = new Random(2, 0);
      let crossingCount = 0;
      for (const lane of range(40)) {
        const gate = random.word() % gateCount(circuit);
        const sites = cellOf(circuit, gate).sites[simulators[0].block.stateOf(gate, lane)];
        const strikes = [{ ...sites[random.word() % sites.length], gate, chargeFc: 80 * random.uniform() }];
        const [first, ...others] = simulators.map((simulator) => simulator.run({ lane, strikes }));
        const toTheEnd = simulators[0].run({ lane, strikes, probes: [{ net: 0, node: 0 }] });
        expect(first.crossings).toEqual(toTheEnd.crossings);
        crossingCount += first.crossings.length / 2;
        const edgesOf = (outcome) => [...wrongNets(outcome)].sort(([a], [b]) => a - b).flat(3);
        // To within 0.05 ps.
        for (const other of others)
          expect(edgesOf(other)).toEqual(edgesOf(first).map((ps) => expect.closeTo(ps, 1)));
      }
      expect(crossingCount).toBeGreaterThan(200);
    }),
);
