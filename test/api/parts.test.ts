// @module-tag quick
import { expect, test } from 'vitest';
import { PartJoiner, takeParts } from '../../electron/api/parts.ts';
import { range } from '../../electron/engine/base/arrays.ts';
import { jsonPieces } from '../../electron/presentation/reports/json.ts';

const rows = (count) => range(count).map((i) => ({ name: `g"${i}\n`, fit: i / 7, box: undefined }));
const RESULTS = [
  {},
  { few: rows(3), none: null, left: undefined, pairs: [null, [1, 2]] },
  { left: undefined, gates: rows(10_000), fit: 1, flipFlops: rows(5001), empty: [] },
  { run: { methods: [{ values: range(9000) }, { values: [1] }] }, ['__proto__']: rows(4001) },
];

test.each(RESULTS.keys().toArray())('a result is the same after its parts are joined (%i)', (i) => {
  const whole = JSON.stringify(RESULTS[i]);
  const parts = takeParts(RESULTS[i]);
  const joiner = new PartJoiner();
  let next = parts.next();
  for (; !next.done; next = parts.next()) joiner.add(JSON.parse(JSON.stringify(next.value)));
  const outline = JSON.stringify(next.value);
  expect(outline.length).toBeLessThan(300);
  expect(JSON.stringify(joiner.fill(JSON.parse(outline)))).toBe(whole);
  expect(JSON.stringify(RESULTS[i])).toBe(whole);
});

test.each(RESULTS.keys().toArray())('JSON in pieces is that of JSON.stringify (%i)', (i) => {
  expect([...jsonPieces(RESULTS[i])].join('')).toBe(JSON.stringify(RESULTS[i]));
});
