/** A set of numbers still to be visited, which hands out the smallest first. For gates, that is topological order. */
export class RisingQueue {
  private readonly words: Int32Array;
  private first: number;
  private last = -1;

  constructor(count: number) {
    this.words = new Int32Array((count >> 5) + 1);
    this.first = this.words.length;
  }

  add(item: number): void {
    this.words[item >> 5] |= 1 << (item & 31);
    this.first = Math.min(this.first, item >> 5);
    this.last = Math.max(this.last, item >> 5);
  }

  /** Removes the smallest and returns it, or returns -1 if there is none. */
  take(): number {
    const { words } = this;
    for (; this.first <= this.last; this.first++) {
      const word = words[this.first];
      if (word === 0) continue;
      words[this.first] = word & (word - 1);
      return 32 * this.first + 31 - Math.clz32(word & -word);
    }
    this.first = words.length;
    this.last = -1;
    return -1;
  }
}
