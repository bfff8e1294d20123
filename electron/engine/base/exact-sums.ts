/**
 * Sums of floating-point terms that are kept as big integers, and rounded only when they are read. Neither the order
 * of the terms nor their grouping shows in the result, so threads and shards agree to the last bit. A term under
 * 2^-400 is lost.
 */

/** A term is kept as a whole number of these. Even the square of a rate of 1e-50 keeps all its bits. */
const UNITS_PER_ONE = 2 ** 400;

/** A key, and then numbers whose exact sum is the key's. */
export type SumRow = number[];

export class ExactSums {
  private readonly units = new Map<number, bigint>();

  add(key: number, term: number): void {
    if (term !== 0)
      this.units.set(key, (this.units.get(key) ?? 0n) + BigInt(Math.trunc(term * UNITS_PER_ONE)));
  }

  addRows(rows: SumRow[]): void {
    for (const [key, ...terms] of rows) for (const term of terms) this.add(key, term);
  }

  get(key: number): number {
    return Number(this.units.get(key) ?? 0n) / UNITS_PER_ONE;
  }

  /** In ascending order. */
  keys(): number[] {
    return [...this.units.keys()].sort((a, b) => a - b);
  }

  rows(): SumRow[] {
    return this.keys().map((key) => {
      const row = [key];
      for (let left = this.units.get(key) ?? 0n; left !== 0n; left -= BigInt(Number(left)))
        row.push(Number(left) / UNITS_PER_ONE);
      return row;
    });
  }
}
