/**
 * An and-inverter graph, which is the working structure in which problems for the SAT solver are built. Unlike a
 * logic graph it goes on growing while it is solved. It builds each node once and folds constants, and does no other
 * rewriting. A literal is twice a node, plus 1 if it is inverted.
 */

export const FALSE = 0;
export const TRUE = 1;

export class Aig {
  /** Two literals for each node, in topological order. A variable has two zeros, as has node 0, the constant. */
  fanins: Int32Array = new Int32Array(512);
  nodeCount = 1;
  /** A hash table of the AND nodes, with open addressing. It is never more than half full. */
  private table = new Int32Array(512);

  private readonly isTernary: boolean;

  /** In a ternary graph a value may be unknown, and so a AND NOT a is not taken for 0. */
  constructor(isTernary = false) {
    this.isTernary = isTernary;
  }

  variable(): number {
    return this.add(0, 0);
  }

  isVariable(node: number): boolean {
    return node > 0 && this.fanins[2 * node] === 0;
  }

  and(a: number, b: number): number {
    if (a > b) return this.and(b, a);
    if (a === FALSE || (a === (b ^ 1) && !this.isTernary)) return FALSE;
    if (a === TRUE || a === b) return b;
    const known = this.table[this.slotOf(a, b)];
    if (known > 0) return 2 * known;
    const literal = this.add(a, b);
    this.table[this.slotOf(a, b)] = literal >> 1;
    return literal;
  }

  or(a: number, b: number): number {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  /** Inversions are taken out first, so that an XOR and its XNOR are one node. */
  xor(a: number, b: number): number {
    return this.and(this.and(a & ~1, b & ~1) ^ 1, this.or(a & ~1, b & ~1)) ^ ((a ^ b) & 1);
  }

  mux(select: number, high: number, low: number): number {
    if (select <= TRUE || high === low) return select === TRUE ? high : low;
    const chosen = this.or(this.and(select, high), this.and(select ^ 1, low));
    // Where both sides agree, an unknown select does not matter.
    return this.isTernary ? this.or(chosen, this.and(high, low)) : chosen;
  }

  any(literals: number[]): number {
    return literals.reduce((some, literal) => this.or(some, literal), FALSE);
  }

  /** Visits the nodes that `root` depends on, unless they are in `seen`, and adds them to it. */
  walk(root: number, seen: Set<number>, visit: (node: number) => void): void {
    const waiting = [root >> 1];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (node === 0 || seen.has(node)) continue;
      seen.add(node);
      visit(node);
      waiting.push(this.fanins[2 * node] >> 1, this.fanins[2 * node + 1] >> 1);
    }
  }

  /**
   * Gives the nodes that `roots` depend on over any number of steps. `nextOf` gives the literal from which a variable
   * takes its next value, if there is one.
   */
  support(roots: number[], nextOf: (node: number) => number | undefined): Set<number> {
    const seen = new Set<number>();
    const waiting = [...roots];
    for (const root of waiting)
      this.walk(root, seen, (node) => this.isVariable(node) && waiting.push(nextOf(node) ?? FALSE));
    return seen;
  }

  private slotOf(a: number, b: number): number {
    const { table, fanins } = this;
    const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b);
    let slot = (mixed ^ (mixed >>> 15)) & (table.length - 1);
    while (table[slot] > 0 && (fanins[2 * table[slot]] !== a || fanins[2 * table[slot] + 1] !== b))
      slot = (slot + 1) & (table.length - 1);
    return slot;
  }

  private add(a: number, b: number): number {
    if (2 * this.nodeCount === this.fanins.length) this.grow();
    this.fanins[2 * this.nodeCount] = a;
    this.fanins[2 * this.nodeCount + 1] = b;
    return 2 * this.nodeCount++;
  }

  private grow(): void {
    const old = this.fanins;
    this.fanins = new Int32Array(4 * old.length);
    this.fanins.set(old);
    this.table = new Int32Array(this.fanins.length);
    for (let node = 1; node < this.nodeCount; node++)
      if (!this.isVariable(node)) this.table[this.slotOf(old[2 * node], old[2 * node + 1])] = node;
  }
}
