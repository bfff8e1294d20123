/**
 * Copies one and-inverter graph into another, with a literal put in for each variable. When a variable gets a new
 * literal, only the nodes that depend on it are copied again, and only once they are asked for.
 */
import { type Aig, FALSE } from './aig.ts';

const STALE = -1;

export class Substitution {
  private readonly from: Aig;
  private readonly into: Aig;
  /** For each node of `from`, its literal in `into`, or `STALE`. */
  private readonly copies: Int32Array;
  /** Linked lists of each node's readers. An entry is a place in `from.fanins`. */
  private readonly firstReader: Int32Array;
  private readonly nextReader: Int32Array;

  constructor(from: Aig, into: Aig) {
    this.from = from;
    this.into = into;
    this.copies = new Int32Array(from.nodeCount).fill(STALE, 1);
    this.firstReader = new Int32Array(from.nodeCount);
    this.nextReader = new Int32Array(2 * from.nodeCount);
    for (let pin = 2; pin < 2 * from.nodeCount; pin++) {
      this.nextReader[pin] = this.firstReader[from.fanins[pin] >> 1];
      this.firstReader[from.fanins[pin] >> 1] = pin;
    }
  }

  set(variable: number, literal: number): void {
    const { copies, firstReader, nextReader } = this;
    if (copies[variable >> 1] === (literal ^ (variable & 1))) return;
    const waiting = [variable >> 1];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop())
      for (let pin = firstReader[node]; pin > 0; pin = nextReader[pin]) {
        if (copies[pin >> 1] !== STALE) waiting.push(pin >> 1);
        copies[pin >> 1] = STALE;
      }
    copies[variable >> 1] = literal ^ (variable & 1);
  }

  /** Every variable that it depends on must have been set. */
  get(root: number): number {
    const { copies } = this;
    const { fanins } = this.from;
    const waiting = [root >> 1];
    while (copies[root >> 1] === STALE) {
      const node = waiting[waiting.length - 1];
      const a = fanins[2 * node];
      const b = fanins[2 * node + 1];
      if (copies[a >> 1] === STALE) waiting.push(a >> 1);
      else if (copies[b >> 1] === STALE && (copies[a >> 1] ^ (a & 1)) !== FALSE) waiting.push(b >> 1);
      else {
        copies[node] =
          copies[b >> 1] === STALE
            ? FALSE
            : this.into.and(copies[a >> 1] ^ (a & 1), copies[b >> 1] ^ (b & 1));
        waiting.pop();
      }
    }
    return copies[root >> 1] ^ (root & 1);
  }
}
