/** This module sorts and filters rows in steps, so that the work can be interrupted. */

/** It yields wherever it may be interrupted. Over fewer than `ROWS_PER_STEP` rows it never does. */
export type Steps<T> = Generator<undefined, T>;

const ROWS_PER_STEP = 8192;

/** Calls `visit` on one span of places after another. */
function* inSpans(count: number, visit: (first: number, end: number) => void): Steps<void> {
  for (let first = 0; first < count; first += ROWS_PER_STEP) {
    if (first > 0) yield;
    visit(first, Math.min(count, first + ROWS_PER_STEP));
  }
}

export function* filtered<Row>(rows: Row[], isKept: (row: Row) => boolean, most = Infinity): Steps<Row[]> {
  const kept: Row[] = [];
  for (let place = 0; place < rows.length && kept.length < most; place++) {
    if (place % ROWS_PER_STEP === ROWS_PER_STEP - 1) yield;
    if (isKept(rows[place])) kept.push(rows[place]);
  }
  return kept;
}

/** Text that compares as people expect: without case, and `g9` before `g10`. A collator takes ten times as long. */
const naturalKey = (text: string): string =>
  text
    .toLowerCase()
    .replace(/0*(\d+)/g, (_, digits: string) => `0${String.fromCharCode(digits.length)}${digits}`);

/** A stable merge sort. `sign` is 1 for ascending and -1 for descending. */
export function* sorted<Row>(
  rows: Row[],
  valueOf: (row: Row) => string | number,
  sign: number,
): Steps<Row[]> {
  const count = rows.length;
  const keys = new Array<string | number>(count);
  let order = new Int32Array(count);
  let merged = new Int32Array(count);
  const compare = (a: number, b: number): number =>
    keys[a] < keys[b] ? -sign : keys[a] > keys[b] ? sign : a - b;
  yield* inSpans(count, (first, end) => {
    for (let place = first; place < end; place++) {
      const value = valueOf(rows[place]);
      keys[place] = typeof value === 'number' ? value : naturalKey(value);
      order[place] = place;
    }
    order.subarray(first, end).sort(compare);
  });
  for (let length = ROWS_PER_STEP; length < count; length *= 2) {
    for (let start = 0; start < count; start += 2 * length) {
      const middle = Math.min(count, start + length);
      const end = Math.min(count, start + 2 * length);
      for (let at = start, left = start, right = middle; at < end; at++) {
        if (at % ROWS_PER_STEP === 0) yield;
        const isLeft = right === end || (left < middle && compare(order[left], order[right]) < 0);
        merged[at] = order[isLeft ? left++ : right++];
      }
    }
    [order, merged] = [merged, order];
  }
  const result = new Array<Row>(count);
  yield* inSpans(count, (first, end) => {
    for (let place = first; place < end; place++) result[place] = rows[order[place]];
  });
  return result;
}
