// @module-tag quick
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bisect } from '../../../../electron/engine/analyses/fit/bdd/bisection.ts';
import { pruned } from '../../../../electron/engine/analyses/fit/bdd/pruning.ts';
import { range, sum } from '../../../../electron/engine/base/arrays.ts';
import { OverBudget } from '../../../../electron/engine/base/budget.ts';
import { Random } from '../../../../electron/engine/base/random.ts';
import { inputsOf } from '../../../../electron/engine/model/circuit/circuit.ts';
import { Diagrams, leaf } from '../../../../electron/engine/simulate/bdd/diagrams.ts';
import { bound } from '../../../support/circuits.ts';

const LEVELS = 5;
const tables = fc.array(fc.nat(3), { minLength: 2 ** LEVELS, maxLength: 2 ** LEVELS });

const diagramOf = (diagrams, table, level = 0) =>
  table.length === 1
    ? leaf(table[0])
    : diagrams.node(
        level,
        ...[0, 1].map((bit) =>
          diagramOf(
            diagrams,
            table.filter((_, i) => i % 2 === bit),
            level + 1,
          ),
        ),
      );

test('an operation gives the very diagram of its table, and its leaves the probabilities of their rows', () => {
  const diagrams = new Diagrams(1000);
  const probabilityAt = (level) => 0.1 + 0.15 * level;
  const rowProbability = (row) =>
    range(LEVELS).reduce((all, level) => all * Math.abs(1 - ((row >> level) & 1) - probabilityAt(level)), 1);
  fc.assert(
    fc.property(tables, tables, (a, b) => {
      diagrams.release(0);
      const products = a.map((value, row) => value * b[row]);
      const rule = { both: (x, y) => x * y, left: (x) => (x ? -1 : 0) };
      const product = diagrams.apply(diagramOf(diagrams, a), diagramOf(diagrams, b), rule);
      expect(product).toBe(diagramOf(diagrams, products));
      const probabilities = diagrams.leafProbabilities(product, probabilityAt);
      for (const value of range(10))
        expect(probabilities.get(value) ?? 0).toBeCloseTo(
          sum(products.map((each, row) => (each === value) * rowProbability(row))),
          12,
        );
    }),
  );
});

test('the budget holds while the tables grow, and a release gives it back', () => {
  const diagrams = new Diagrams(20_000);
  const table = range(2 ** 15);
  const half = diagramOf(diagrams, table.slice(0, 2 ** 14));
  expect(() => diagramOf(diagrams, table)).toThrow(OverBudget);
  expect(diagrams.size).toBe(20_000);
  diagrams.release(2 ** 14 - 1);
  expect(diagramOf(diagrams, table.slice(0, 2 ** 14))).toBe(half);
  expect(() => diagrams.reserve(4000)).toThrow(OverBudget);
});

test('pruning leaves few weights, and keeps each one on average', () => {
  const weights = [5, ...range(50).map((i) => i / 250)];
  const draws = range(4000).map((stream) => pruned(weights, 0.1, new Random(1, stream)));
  expect(Math.max(...draws.map((draw) => draw.filter(Boolean).length))).toBeLessThanOrEqual(6);
  for (const [i, weight] of weights.entries())
    expect(Math.abs(sum(draws.map((draw) => draw[i])) / draws.length - weight)).toBeLessThan(0.025);
});

test('bisection parts two blocks whose gates are written in turn, and no signal runs backward', () => {
  const lines = range(20).flatMap((i) =>
    ['a', 'b'].map((block) => `${block}${i + 2} = NAND(${block}${i + 1}, ${block}${i})`),
  );
  const inputs = ['a0', 'a1', 'b0', 'b1'].map((name) => `INPUT(${name})`);
  const { circuit, gateNames } = bound(
    'two.bench',
    [...inputs, 'OUTPUT(y)', ...lines, 'y = NAND(a21, b21)'].join('\n'),
  );
  const [first, second] = bisect(circuit, range(41));
  expect(first.map((gate) => gateNames[gate][0]).join('')).toMatch(/^(a{20}|b{20})$/);
  const read = first.flatMap((gate) => [...inputsOf(circuit, gate)]);
  expect(second.filter((gate) => read.includes(circuit.sourceCount + gate))).toEqual([]);
});
