/**
 * Seeded random numbers, by Blackman and Vigna's xoshiro128**. A seed has numbered streams that do not depend on one
 * another, so a result is the same whichever thread runs each stream.
 */
export class Random {
  private readonly state = new Int32Array(4);
  private readonly one = new Uint32Array(1);

  constructor(seed: number, stream: number) {
    let mixed = scrambled(scrambled(seed) + Math.floor(seed / 2 ** 32));
    for (let i = 0; i < 4; i++)
      this.state[i] = mixed = scrambled(mixed + scrambled(stream + 0x9e3779b9 * (i + 1)));
  }

  word(): number {
    this.fill(this.one);
    return this.one[0];
  }

  /** Fills the array with the next words of the stream. */
  fill(words: Uint32Array): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let i = 0; i < words.length; i++) {
      words[i] = Math.imul(rotated(Math.imul(b, 5), 7), 9);
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = rotated(d, 11);
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
  }

  /** Between 0 and 1, and never either. */
  uniform(): number {
    return (this.word() + 0.5) / 2 ** 32;
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Draws an index with a probability in proportion to its weight. The weights add up to `total`. */
  pick(weights: ArrayLike<number>, total: number): number {
    let left = this.uniform() * total;
    let picked = 0;
    for (let i = 0; i < weights.length && left > 0; i++) {
      if (weights[i] > 0) picked = i;
      left -= weights[i];
    }
    return picked;
  }
}

const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

function scrambled(value: number): number {
  let word = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}
