// @module-tag quick
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StrikeTotals } from '../../../../electron/engine/analyses/fit/sampling/strike-totals.ts';
import { ExactSums } from '../../../../electron/engine/base/exact-sums.ts';

function summed(terms) {
  const sums = new ExactSums();
  for (const term of terms) sums.add(7, term);
  return sums;
}

test('a sum keeps what doubles would round away', () => {
  expect(summed(Array(10).fill(0.1)).get(7)).toBe(1);
  expect(summed([1e20, 1e-30, -1e20]).get(7)).toBe(1e-30);
});

test('a sum is the same in any order, and from parts that went through JSON', () => {
  const terms = fc.array(fc.double({ min: 1e-40, max: 1e6, noNaN: true }), { maxLength: 60 });
  fc.assert(
    fc.property(terms, terms, (first, second) => {
      const joined = summed(second.toReversed());
      joined.addRows(JSON.parse(JSON.stringify(summed(first).rows())));
      expect(joined.rows()).toEqual(summed([...first, ...second]).rows());
    }),
  );
});

test("the interval is Student's, on the extra sleep of his ten patients", () => {
  const totals = new StrikeTotals();
  for (const captured of [1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4])
    totals.add({ captured, reaching: 0, wrong: 0, byGate: [], byNet: [], byWidth: [], byClock: [] });
  expect(totals.fit - totals.halfWidth).toBeCloseTo(0.7001, 3);
  expect(totals.fit + totals.halfWidth).toBeCloseTo(2.4599, 3);
});
