/** A growing list of 32-bit integers. It takes half the memory of an array, and the collector need not look through it. */
export class IntList {
  length = 0;
  private items = new Int32Array(16);

  constructor(...first: number[]) {
    for (const value of first) this.push(value);
  }

  get(index: number): number {
    return this.items[index];
  }

  /** Returns the new length. */
  push(value: number): number {
    if (this.length === this.items.length) {
      const old = this.items;
      (this.items = new Int32Array(2 * old.length)).set(old);
    }
    this.items[this.length] = value;
    return ++this.length;
  }

  /** It shares the list's memory until the list grows. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
