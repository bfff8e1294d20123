/**
 * Helpers for arrays and for interpolation. The shared arrays lie on memory that all threads see, so handing a
 * circuit or a table to a worker copies nothing.
 */

interface TypedArrayClass<T> {
  new (buffer: SharedArrayBuffer): T;
  BYTES_PER_ELEMENT: number;
}

function sharedArray<T extends { set(values: ArrayLike<number>): void }>(
  Type: TypedArrayClass<T>,
  content: number | ArrayLike<number>,
): T {
  const length = typeof content === 'number' ? content : content.length;
  const array = new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT));
  if (typeof content !== 'number') array.set(content);
  return array;
}

export const sharedInts = (content: number | ArrayLike<number>): Int32Array =>
  sharedArray<Int32Array>(Int32Array, content);

export const sharedFloats = (content: number | ArrayLike<number>): Float32Array =>
  sharedArray<Float32Array>(Float32Array, content);

export const sharedDoubles = (content: number | ArrayLike<number>): Float64Array =>
  sharedArray<Float64Array>(Float64Array, content);

/** Where each of a list of runs starts when they are laid end to end, and then where the last one ends. */
export function startsOf(lengths: ArrayLike<number>): Int32Array {
  const starts = sharedInts(lengths.length + 1);
  for (let i = 0; i < lengths.length; i++) starts[i + 1] = starts[i] + lengths[i];
  return starts;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** The mean of no values is 0. */
export const mean = (values: number[]): number => sum(values) / (values.length || 1);

/** The result is never below 0. Unlike a spread into `Math.max`, it takes any number of values. */
export const highest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value), 0);

/** Limits a value to the range from 0 to 1. */
export const clamped = (value: number): number => Math.min(1, Math.max(0, value));

export const mix = (from: number, to: number, fraction: number): number => from + fraction * (to - from);

export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export const slicesOf = <T>(items: T[], length: number): T[][] =>
  range(Math.ceil(items.length / length)).map((i) => items.slice(i * length, (i + 1) * length));

/** The interval of an ascending axis that holds `value`; the first or last one for a value beyond the ends. */
export function intervalOf(axis: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = axis.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (axis[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The fractional index of `value` on an ascending axis, held at the ends. */
export function positionOn(axis: ArrayLike<number>, value: number): number {
  const i = intervalOf(axis, value);
  const width = axis[i + 1] - axis[i];
  return width > 0 ? i + clamped((value - axis[i]) / width) : i;
}

/** The value at a fractional index. */
export function valueAt(values: ArrayLike<number>, position: number): number {
  const i = Math.min(Math.floor(position), values.length - 2);
  return mix(values[i], values[i + 1], position - i);
}

/** The interval of an axis and the fraction along it, which goes on in a straight line beyond the ends. */
export function along(axis: ArrayLike<number>, value: number): [number, number] {
  const i = intervalOf(axis, value);
  return [i, fractionAlong(axis, i, value)];
}

export const fractionAlong = (axis: ArrayLike<number>, i: number, value: number): number =>
  (value - axis[i]) / (axis[i + 1] - axis[i] || 1);
