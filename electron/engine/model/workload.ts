/**
 * The distribution of the vectors under which a circuit rests, and the drawing of blocks of vectors from it. Each
 * bit is either independent with a given probability, or comes from a pool of recorded vectors, which keeps the
 * correlations between bits. The order of the cycles is not kept.
 */
import type { WorkloadSummary } from '../../api/analysis.ts';
import {
  InputError,
  IntList,
  LANES,
  nameFinder,
  quoted,
  type Random,
  sharedFloats,
  WORDS_PER_NET,
} from '../base/index.ts';
import type { Design } from './circuit/circuit.ts';
import type { Constraints } from './constraints.ts';

/** Whole vectors, all equally likely. Bit d of vector v is bit `v % 32` of word `(v >> 5) * bitCount + d`. */
export interface VectorPool {
  count: number;
  words: Int32Array;
}

export interface Vectors {
  /** For each bit, its independent probability of being 1; NaN for one that is taken from the pool. */
  probabilities: Float32Array;
  pool?: VectorPool;
}

/** The most memory that a pool takes. */
export const MAX_POOL_WORDS = 1 << 24;
const PROBABILITY_BITS = 24;

/**
 * Returns a word in which each bit is 1 with that probability. It goes through the probability's binary digits from
 * the lowest: at a 1 it ORs in a random word, and at a 0 it ANDs one.
 */
export function biasedWord(probability: number, random: Random): number {
  const scaled = Math.round(probability * 2 ** PROBABILITY_BITS);
  if (scaled === 0 || scaled === 2 ** PROBABILITY_BITS) return scaled === 0 ? 0 : -1;
  let word = 0;
  for (let weight = scaled & -scaled; weight < 2 ** PROBABILITY_BITS; weight *= 2)
    word = scaled & weight ? word | random.word() : word & random.word();
  return word;
}

/** Fills `WORDS_PER_NET` words for each bit. */
export function drawVectors({ probabilities, pool }: Vectors, random: Random, bits: Uint32Array): void {
  const pooled = new IntList();
  for (let bit = 0; bit < probabilities.length; bit++) {
    if (Number.isNaN(probabilities[bit])) pooled.push(bit);
    for (let word = 0; word < WORDS_PER_NET; word++)
      bits[bit * WORDS_PER_NET + word] = biasedWord(probabilities[bit] || 0, random);
  }
  if (pool) drawFromPool(pool, probabilities.length, pooled.view(), random, bits);
}

function drawFromPool(
  { count, words }: VectorPool,
  bitCount: number,
  pooled: Int32Array,
  random: Random,
  bits: Uint32Array,
): void {
  // Gathered in a row, a word of every bit stays in the cache over its 32 lanes.
  const gathered = new Int32Array(pooled.length);
  for (let word = 0; word < WORDS_PER_NET; word++) {
    for (let lane = 0; lane < 32; lane++) {
      // One from each equal slice of the pool covers it more evenly than independent draws would.
      const vector = Math.floor(((32 * word + lane + random.uniform()) / LANES) * count);
      const first = (vector >> 5) * bitCount;
      for (let i = 0; i < pooled.length; i++)
        gathered[i] |= ((words[first + pooled[i]] >>> (vector & 31)) & 1) << lane;
    }
    for (let i = 0; i < pooled.length; i++) bits[pooled[i] * WORDS_PER_NET + word] = gathered[i];
    gathered.fill(0);
  }
}

export interface Workload {
  /** It is missing where the vectors are uniform. */
  vectors?: Vectors;
  summary: WorkloadSummary;
  warnings: string[];
}

/** For each bit, its probability of being 1 as the user or the SDC file states it, or else NaN. */
export function statedProbabilities(
  { bitNames, name }: Pick<Design, 'bitNames' | 'name'>,
  { heldAt }: Constraints,
  byPattern: Record<string, number> = {},
): Float32Array {
  const probabilities = sharedFloats(bitNames.map((bit) => heldAt.get(bit) ?? NaN));
  const stated = Object.entries(byPattern);
  const find = nameFinder(stated.length > 0 ? bitNames : []);
  for (const [pattern, probability] of stated) {
    const bits = find(pattern);
    if (bits.length === 0)
      throw new InputError(`${quoted(name)} has no input or flip-flop ${quoted(pattern)}`, {
        key: ['probabilities'],
      });
    for (const bit of bits) probabilities[bit] = probability;
  }
  return probabilities;
}
