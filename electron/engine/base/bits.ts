/**
 * Helpers for bit-parallel simulation, in which a word holds one net's value under 32 vectors. Each position in the
 * word is called a lane.
 */

export function onesIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const COUNTING = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** For going through all vectors in order: lane i of the result is the given bit of the number `32 * word + i`. */
export const countingWord = (bit: number, word: number): number =>
  bit < 5 ? COUNTING[bit] : -((word >> (bit - 5)) & 1);
