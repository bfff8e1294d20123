/** This module turns a signal's values, one for each frame, into the shapes that draw them. */
import type { TestTrace } from '../../electron/api/atpg.ts';

export const ROW_HEIGHT = 20;
const HIGH = 4;
const LOW = ROW_HEIGHT - 4;
const SLANT = 3;

export interface Stretch {
  path: string;
  /** A bus's value, and where its middle is. */
  text: string;
  middle: number;
  isUnknown: boolean;
}

/** In hexadecimal, with an x for each group of four bits that is not all known. */
export function valueText(bits: string): string {
  const nibbles = bits.padStart(4 * Math.ceil(bits.length / 4), '0').match(/.{4}/g) ?? [];
  return nibbles.map((nibble) => (nibble.includes('x') ? 'x' : parseInt(nibble, 2).toString(16))).join('');
}

export function stretchesOf(
  values: string[],
  role: TestTrace['signals'][number]['role'],
  frameWidth: number,
): Stretch[] {
  // A clock rests for the first half of each frame.
  const isClock = role === 'rising' || role === 'falling';
  const levels = isClock
    ? values.flatMap((bit) => [0, Number(bit)].map((level) => String(level ^ Number(role === 'falling'))))
    : values;
  const step = isClock ? frameWidth / 2 : frameWidth;
  const starts = [...levels.keys()].filter((time) => levels[time] !== levels[time - 1]);
  return starts.map((start, place) => {
    const from = step * start;
    const to = step * (starts.at(place + 1) ?? levels.length);
    const value = levels[start];
    const stretch = { middle: (from + to) / 2, isUnknown: value.includes('x'), text: '' };
    const [own, other] = value === '1' ? [HIGH, LOW] : [LOW, HIGH];
    if (value === '0' || value === '1')
      return { ...stretch, path: `M${from} ${start > 0 ? other : own}V${own}H${to}` };
    const text = value.length > 1 ? valueText(value) : '';
    const middle = ROW_HEIGHT / 2;
    return {
      ...stretch,
      text: 7 * text.length + 4 < to - from ? text : '',
      path: `M${from} ${middle}L${from + SLANT} ${HIGH}H${to - SLANT}L${to} ${middle}L${to - SLANT} ${LOW}H${from + SLANT}Z`,
    };
  });
}
