/** The vectors that a circuit rests under, as a distribution to draw blocks of them from. */
import type { WorkloadSummary } from '../../api/analysis.ts';
import { sharedFloats } from '../base/arrays.ts';
import { InputError, quoted } from '../base/input-error.ts';
import { IntList } from '../base/int-list.ts';
import { LANES, WORDS_PER_NET } from '../base/kernels.ts';
import { nameFinder } from '../base/patterns.ts';
import type { Random } from '../base/random.ts';
import type { Design } from './circuit/circuit.ts';
import type { Constraints } from './constraints.ts';

/** Whole vectors, all equally likely. Digit d of vector v is bit `v % 32` of word `(v >> 5) * digitCount + d`. */
export interface Pool {
  count: number;
  words: Int32Array;
}

export interface Vectors {
  /** For each digit, its independent chance of being 1; NaN for one that is taken from the pool. */
  chances: Float32Array;
  pool?: Pool;
}

/** The most memory that a pool takes. */
export const MAX_POOL_WORDS = 1 << 24;
const CHANCE_BITS = 24;

/** Each bit is 1 with that chance. Going up its binary digits, a 1 halves the chance of a 0, and a 0 that of a 1. */
export function biasedWord(chance: number, random: Random): number {
  const scaled = Math.round(chance * 2 ** CHANCE_BITS);
  if (scaled === 0 || scaled === 2 ** CHANCE_BITS) return scaled === 0 ? 0 : -1;
  let word = 0;
  for (let bit = scaled & -scaled; bit < 2 ** CHANCE_BITS; bit *= 2)
    word = scaled & bit ? word | random.word() : word & random.word();
  return word;
}

/** Fills `WORDS_PER_NET` words for each digit. */
export function drawVectors({ chances, pool }: Vectors, random: Random, digits: Uint32Array): void {
  const pooled = new IntList();
  for (let digit = 0; digit < chances.length; digit++) {
    if (Number.isNaN(chances[digit])) pooled.push(digit);
    for (let word = 0; word < WORDS_PER_NET; word++)
      digits[digit * WORDS_PER_NET + word] = biasedWord(chances[digit] || 0, random);
  }
  if (pool) drawFromPool(pool, chances.length, pooled.view(), random, digits);
}

function drawFromPool(
  { count, words }: Pool,
  digitCount: number,
  pooled: Int32Array,
  random: Random,
  digits: Uint32Array,
): void {
  // Gathered in a row, a word of every digit stays in the cache over its 32 lanes.
  const gathered = new Int32Array(pooled.length);
  for (let word = 0; word < WORDS_PER_NET; word++) {
    for (let bit = 0; bit < 32; bit++) {
      // One from each equal slice of the pool covers it more evenly than chance would.
      const vector = Math.floor(((32 * word + bit + random.uniform()) / LANES) * count);
      const first = (vector >> 5) * digitCount;
      for (let i = 0; i < pooled.length; i++)
        gathered[i] |= ((words[first + pooled[i]] >>> (vector & 31)) & 1) << bit;
    }
    for (let i = 0; i < pooled.length; i++) digits[pooled[i] * WORDS_PER_NET + word] = gathered[i];
    gathered.fill(0);
  }
}

export interface Workload {
  /** Missing where they are uniform. */
  vectors?: Vectors;
  summary: WorkloadSummary;
  warnings: string[];
}

/** For each digit, its chance of being 1 by the user's word or SDC's; NaN for the others. */
export function statedChances(
  { digitNames, name }: Pick<Design, 'digitNames' | 'name'>,
  { heldAt }: Constraints,
  probabilities: Record<string, number> = {},
): Float32Array {
  const chances = sharedFloats(digitNames.map((digit) => heldAt.get(digit) ?? NaN));
  const stated = Object.entries(probabilities);
  const find = nameFinder(stated.length > 0 ? digitNames : []);
  for (const [pattern, chance] of stated) {
    const digits = find(pattern);
    if (digits.length === 0)
      throw new InputError(`${quoted(name)} has no input or flip-flop ${quoted(pattern)}`, {
        key: ['probabilities'],
      });
    for (const digit of digits) chances[digit] = chance;
  }
  return chances;
}
