// @module-tag quick
import { expect, test } from 'vitest';
import { timingDerating } from '../../../../electron/engine/analyses/fit/flip-flops/flip-flop-fit.ts';
import { byInjection, byMatrix } from '../../../../electron/engine/analyses/fit/flip-flops/over-cycles.ts';
import { range } from '../../../../electron/engine/base/arrays.ts';
import {
  countUpsets,
  injectionTarget,
  injectUpsets,
} from '../../../../electron/engine/simulate/logic/upset-injection.ts';
import { chipText } from '../../../bench/chip.ts';
import { allVectors, bound, endpointValues } from '../../../support/circuits.ts';
import { inlineJob } from '../../../support/design-context.ts';
import { written } from '../../../support/files.ts';
import { callsTo } from '../../../support/service.ts';

const TEXT =
  'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nr = DFF(d)\ns = DFF(e)\nt = DFF(f)\nd = NAND(a, t)\ne = NOR(r, b)\ng = NAND(r, s)\nf = NAND(g, a)\ny = NOR(b, t, s)';
const CYCLES = 4;

/** Over every start and every sequence of inputs, the probability that the output has been wrong by each cycle. */
function enumerated({ circuit }, register) {
  const failed = range(CYCLES).fill(0);
  function follow(good, bad, cycle, probability) {
    for (const inputs of cycle < CYCLES ? allVectors(2) : []) {
      const [right, got] = [good, bad].map((state) => endpointValues(circuit, inputs + state));
      if (right[0] === got[0]) follow(right.slice(1), got.slice(1), cycle + 1, probability / 4);
      else for (let later = cycle; later < CYCLES; later++) failed[later] += probability / 4;
    }
  }
  for (const state of allVectors(3))
    follow(state, [...state].with(register, 1 - state[register]).join(''), 0, 1 / 8);
  return failed;
}

test('injection is within its interval of enumeration, at every cycle', async () => {
  const design = bound('three.bench', TEXT);
  const { curves } = await byInjection(inlineJob(), injectionTarget(design, undefined, 1), CYCLES, 0.005);
  for (const register of range(3)) {
    const truth = enumerated(design, register);
    expect(truth[CYCLES - 1]).toBeGreaterThan(truth[0]);
    for (const [cycle, probability] of truth.entries())
      expect(Math.abs(curves[register][cycle] - probability)).toBeLessThan(0.01);
  }
});

test('dropping the lanes that have reached an endpoint counts what following them all does', () => {
  const design = bound('chip.bench', chipText(3000));
  const input = {
    ...injectionTarget(design, undefined, 1),
    registers: Int32Array.from(design.registers.keys()),
  };
  const followed = injectUpsets({ ...input, cycles: 1, blocks: [0, 1] });
  const expected = design.registers.map(
    (_, i) => followed[0].counts[2 * i + 1] + followed[1].counts[2 * i + 1],
  );
  expect(new Set(expected).size).toBeGreaterThan(50);
  expect([...countUpsets({ ...input, blockCount: 2 }).reaching]).toEqual(expected);
});

test('the matrix method gives what is worked out by hand', () => {
  const rows = range(2).map(() => new Map([[1, 0.5]]));
  expect(byMatrix(rows, [0, 0.4], 4)).toEqual(
    [
      [0, 0.2, 0.28, 0.316],
      [0.4, 0.52, 0.568, 0.5896],
    ].map((curve) => curve.map((probability) => expect.closeTo(probability, 9))),
  );
});

test('an upset must come a path before the edge, unless the clock is stopped', () => {
  const settings = { clockPs: 1000, setupPs: 30, holdPs: 10 };
  expect([
    timingDerating(settings, 400),
    timingDerating(settings, 400, 0.1),
    timingDerating(settings, 2000),
  ]).toEqual([expect.closeTo(0.59, 9), expect.closeTo(0.959, 9), 0]);
});

test("a flip-flop's logic derating is the enumerated one, and the totals add up", async () => {
  const result = await callsTo()('analyze', {
    netlist: written('three.bench', TEXT),
    states: 'uniform',
    method: 'descriptor',
  });
  const { circuit } = bound('three.bench', TEXT);
  for (const [register, name] of [...'rst'].entries()) {
    const seen = allVectors(5).filter(
      (vector) =>
        endpointValues(circuit, vector) !==
        endpointValues(circuit, [...vector].with(2 + register, 1 - vector[2 + register])),
    );
    const { logic, timing, rawFit, fit } = result.flipFlops.find((row) => row.name === name);
    expect(Math.abs(logic - seen.length / 32)).toBeLessThan(0.025);
    expect(timing).toBeGreaterThan(0.8);
    expect(fit / (rawFit * timing * logic)).toBeCloseTo(1, 9);
  }
  const [{ totalFit, rawFit, safeFraction }] = result.modules;
  expect(
    [result.totalFit, totalFit, rawFit * (1 - safeFraction)].map(
      (fit) => fit / (result.fit + result.flipFlopFit),
    ),
  ).toEqual(range(3).fill(expect.closeTo(1, 6)));
});
