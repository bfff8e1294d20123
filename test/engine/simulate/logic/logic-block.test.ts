// @module-tag quick
import { describe, expect, test } from 'vitest';
import { range } from '../../../../electron/engine/base/arrays.ts';
import { kernels, LANES } from '../../../../electron/engine/base/kernels.ts';
import { Random } from '../../../../electron/engine/base/random.ts';
import { buildCircuit, CONSTANT_SOURCES } from '../../../../electron/engine/model/circuit/circuit.ts';
import { logicCells } from '../../../../electron/engine/model/library/library.ts';
import { bitOf, LogicBlock } from '../../../../electron/engine/simulate/logic/logic-block.ts';
import { evaluate, pinsOf, PTM45, stateOf } from '../../../support/circuits.ts';

const CELLS = logicCells(PTM45).filter(({ name }) => name.endsWith('X1'));
const GATE_COUNT = 70;

function randomCircuit(random) {
  const sources = [...CONSTANT_SOURCES, ...range(10).map((bit) => ({ bit, inverted: bit === 9 }))];
  const near = (net) => Math.max(0, net - 1 - (random.word() % 30));
  const gates = range(GATE_COUNT).map((gate) => {
    const cell = CELLS[random.word() % CELLS.length];
    return { cell, inputs: cell.inputs.map(() => near(sources.length + gate)) };
  });
  return buildCircuit(
    sources,
    gates,
    range(12).map(() => near(sources.length + GATE_COUNT)),
  );
}

/** A gate is unknown if the ways to fill in its unknown pins disagree. */
function unknownReaches(circuit, values, origin) {
  const unknown = new Set([circuit.sourceCount + origin]);
  for (let gate = origin + 1; gate < GATE_COUNT; gate++) {
    const pins = pinsOf(circuit, gate);
    const possible = circuit.cells[circuit.gateCell[gate]].truth.filter((_, state) =>
      pins.every((net, pin) => unknown.has(net) || ((state >> pin) & 1) === values[net]),
    );
    if (new Set(possible).size > 1) unknown.add(circuit.sourceCount + gate);
  }
  return Number(circuit.endpointNet.some((net) => unknown.has(net)));
}

describe.each(kernels().instructionSets)('the %s logic kernel', (instructionSet) => {
  test.each([1, 2, 3])('agrees with gate-by-gate evaluation on random circuit %i', (seed) => {
    const random = new Random(seed, 0);
    const circuit = randomCircuit(random);
    const block = new LogicBlock(circuit, instructionSet);
    block.simulateRandom(random);
    const vectors = range(LANES).map((lane) => block.vectorOf(lane));
    const good = vectors.map((vector) => evaluate(circuit, vector));
    expect(range(LANES).map((lane) => good[0].map((_, net) => block.valueOf(net, lane)))).toEqual(good);

    const expectedTallies = range(GATE_COUNT).flatMap((gate) => {
      const flipped = vectors.map((vector, lane) => {
        const bad = evaluate(circuit, vector, gate);
        return circuit.endpointNet.filter((net) => bad[net] !== good[lane][net]).length;
      });
      const counts = new Int32Array(LANES);
      const lanes = new Uint32Array(LANES / 32);
      block.kernel.countFlipped(block.values, gate, counts);
      expect([...counts]).toEqual(flipped);
      block.kernel.reachOfUnknown(block.values, gate, lanes);
      expect(range(LANES).map((lane) => bitOf(lanes, 0, lane))).toEqual(
        good.map((values) => unknownReaches(circuit, values, gate)),
      );
      return circuit.cells[circuit.gateCell[gate]].truth.flatMap((_, state) => {
        const inState = flipped.filter((_, lane) => stateOf(circuit, gate, good[lane]) === state);
        return [inState.length, inState.filter(Boolean).length, inState.reduce((a, b) => a + b, 0)];
      });
    });
    const tallies = new Float64Array(expectedTallies.length);
    block.kernel.tally(block.values, tallies);
    expect([...tallies]).toEqual(expectedTallies);
  });
});

test('the kernel refuses arrays and indices that do not fit', () => {
  const circuit = randomCircuit(new Random(1, 0));
  const { kernel, values } = new LogicBlock(circuit);
  expect(() => kernel.simulate(values.subarray(1))).toThrow(/wrong length/);
  expect(() => kernel.simulate(new Float32Array(values.length))).toThrow(/another kind/);
  expect(() => kernel.countFlipped(values, GATE_COUNT, new Int32Array(LANES))).toThrow(/out of range/);
  expect(() => new LogicBlock({ ...circuit, pinNet: circuit.pinNet.with(0, 500) })).toThrow(/out of order/);
});
