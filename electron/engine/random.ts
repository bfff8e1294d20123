/** Seeded random numbers (xoshiro128**). Each numbered stream of a seed stands alone, so any thread can run any. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number, stream: number) {
    let mixed = scrambled(scrambled(seed) + Math.floor(seed / 2 ** 32));
    for (let i = 0; i < 4; i++)
      this.state[i] = mixed = scrambled(mixed + scrambled(stream + 0x9e3779b9 * (i + 1)));
  }

  word(): number {
    const s = this.state;
    const result = Math.imul(rotated(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotated(s[3], 11);
    return result >>> 0;
  }

  /** Between 0 and 1, and never either. */
  uniform(): number {
    return (this.word() + 0.5) / 2 ** 32;
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** An index, by weights that add up to `total`. */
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
