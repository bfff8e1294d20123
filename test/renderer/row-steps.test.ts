// @module-tag quick
import { expect, test } from 'vitest';
import { range } from '../../electron/engine/base/arrays.ts';
import { Random } from '../../electron/engine/base/random.ts';
import { filtered, sorted } from '../../renderer/widgets/row-steps.ts';

const random = new Random(1, 0);
const ROWS = range(20_001).map((id) => ({
  id,
  name: `${'gG'[random.word() % 2]}${random.word() % 120}x${random.word() % 30}`,
  fit: random.word() % 500,
}));

function finished(steps) {
  let pauses = 0;
  let next = steps.next();
  for (; !next.done; next = steps.next()) pauses++;
  return { pauses, ids: next.value.map(({ id }) => id).join() };
}

const idsOf = (rows) => rows.map(({ id }) => id).join();

test.each([1, -1])('a sort in steps is the stable one, with names as a collator has them (%i)', (sign) => {
  const { compare } = new Intl.Collator('en', { numeric: true, sensitivity: 'base' });
  const [byFit, byName] = ['fit', 'name'].map((key) => finished(sorted(ROWS, (row) => row[key], sign)));
  expect(byFit.ids).toBe(idsOf(ROWS.toSorted((a, b) => sign * (a.fit - b.fit))));
  expect(byName.ids).toBe(idsOf(ROWS.toSorted((a, b) => sign * compare(a.name, b.name))));
  expect(byName.pauses).toBeGreaterThan(2);
});

test('a filter stops once it has enough, and a short list is never interrupted', () => {
  const isLow = ({ fit }) => fit < 100;
  expect(finished(filtered(ROWS, isLow))).toEqual({ pauses: 2, ids: idsOf(ROWS.filter(isLow)) });
  expect(finished(filtered(ROWS, isLow, 3))).toEqual({
    pauses: 0,
    ids: idsOf(ROWS.filter(isLow).slice(0, 3)),
  });
  expect(finished(sorted(ROWS.slice(0, 5000), ({ fit }) => fit, 1)).pauses).toBe(0);
});
