/**
 * Ordered, reduced decision diagrams whose leaves are whole numbers. With the leaves 0 and 1 they are the binary
 * decision diagrams (BDDs) of Bryant (1986). There is no reordering of variables and no garbage collection: nodes are
 * released in the reverse order of their making, and going past the budget of nodes throws `OverBudget`.
 */
import { OverBudget } from '../../base/index.ts';

/** A node's index, or the complement of a leaf's value. */
export type Diagram = number;

export const leaf = (value: number): Diagram => ~value;

/** Says how the leaves of two diagrams combine. */
export interface Rule {
  both(left: number, right: number): number;
  /** The result where one side's leaf decides it, else -1. */
  left?(value: number): number;
  right?(value: number): number;
}

const LEAF_LEVEL = 0x7fffffff;
const FIRST_CAPACITY = 1 << 12;

const hashOf = (a: number, b: number, c: number): number => {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
};

export class Diagrams {
  /** Holding more nodes than this throws `OverBudget`. */
  budget: number;
  size = 0;
  peakSize = 0;
  /** Four numbers for each node: its level, its low and high child, and the next node of its bucket. */
  private nodes = new Int32Array(0);
  private buckets = new Int32Array(0);
  /** A cache with four numbers in each entry: two operands, the operation's stamp, and the result. A newer entry replaces an older. */
  private results = new Int32Array(0);
  /** For each node, the probability that `leafProbabilities` has brought to it, or -1 between calls. */
  private flows = new Float64Array(0);
  private reserved = 0;
  private stamp = 0;
  private rule: Rule = { both: () => 0 };

  constructor(budget: number) {
    this.budget = budget;
    this.grow(FIRST_CAPACITY);
  }

  get used(): number {
    return this.size + this.reserved;
  }

  /** Counts the caller's own data against the budget, until the next release. */
  reserve(nodeCount: number): void {
    if (this.used + nodeCount > this.budget) throw new OverBudget();
    this.reserved += nodeCount;
  }

  /** Lower levels lie nearer the root. */
  node(level: number, low: Diagram, high: Diagram): Diagram {
    if (low === high) return low;
    if (this.size === this.buckets.length && this.used < this.budget) this.grow(2 * this.size);
    const { nodes, buckets } = this;
    const bucket = hashOf(level, low, high) & (buckets.length - 1);
    for (let at = buckets[bucket]; at >= 0; at = nodes[4 * at + 3])
      if (nodes[4 * at + 1] === low && nodes[4 * at + 2] === high && nodes[4 * at] === level) return at;
    if (this.used >= this.budget) throw new OverBudget();
    const made = this.size++;
    nodes[4 * made] = level;
    nodes[4 * made + 1] = low;
    nodes[4 * made + 2] = high;
    nodes[4 * made + 3] = buckets[bucket];
    return (buckets[bucket] = made);
  }

  /** Forgets the nodes that were made since there were `size`. */
  release(size: number): void {
    const { nodes, buckets } = this;
    this.peakSize = Math.max(this.peakSize, this.used);
    this.reserved = 0;
    for (; this.size > size; this.size--) {
      const at = 4 * (this.size - 1);
      buckets[hashOf(nodes[at], nodes[at + 1], nodes[at + 2]) & (buckets.length - 1)] = nodes[at + 3];
    }
  }

  /** The rule is asked only about pairs of leaves that some assignment reaches, perhaps more than once. */
  apply(left: Diagram, right: Diagram, rule: Rule): Diagram {
    this.rule = rule;
    this.stamp++;
    return this.combine(left, right);
  }

  map(diagram: Diagram, change: (value: number) => number): Diagram {
    return this.apply(diagram, leaf(0), { both: change });
  }

  /** The probability of each leaf that has any, where the variable of each level is 1 with its own independent probability. */
  leafProbabilities(diagram: Diagram, probabilityAt: (level: number) => number): Map<number, number> {
    const { nodes, flows } = this;
    const probabilities = new Map<number, number>();
    const childrenFirst: number[] = [];
    const visit = (at: Diagram): void => {
      if (at < 0 || flows[at] >= 0) return;
      flows[at] = 0;
      visit(nodes[4 * at + 1]);
      visit(nodes[4 * at + 2]);
      childrenFirst.push(at);
    };
    const addFlow = (at: Diagram, flow: number): void => {
      if (at >= 0) flows[at] += flow;
      else if (flow > 0) probabilities.set(~at, (probabilities.get(~at) ?? 0) + flow);
    };
    visit(diagram);
    addFlow(diagram, 1);
    for (const at of childrenFirst.reverse()) {
      const probability = probabilityAt(nodes[4 * at]);
      addFlow(nodes[4 * at + 1], flows[at] * (1 - probability));
      addFlow(nodes[4 * at + 2], flows[at] * probability);
      flows[at] = -1;
    }
    return probabilities;
  }

  private combine(left: Diagram, right: Diagram): Diagram {
    const { rule, nodes, stamp } = this;
    let decided = left < 0 && rule.left ? rule.left(~left) : -1;
    if (decided < 0 && right < 0 && rule.right) decided = rule.right(~right);
    if (decided >= 0) return ~decided;
    const { results } = this;
    const slot = (4 * hashOf(left, right, 0)) & (results.length - 1);
    if (results[slot + 2] === stamp && results[slot] === left && results[slot + 1] === right)
      return results[slot + 3];

    const leftLevel = left < 0 ? LEAF_LEVEL : nodes[4 * left];
    const rightLevel = right < 0 ? LEAF_LEVEL : nodes[4 * right];
    const level = leftLevel < rightLevel ? leftLevel : rightLevel;
    const result =
      level === LEAF_LEVEL
        ? ~rule.both(~left, ~right)
        : this.node(
            level,
            this.combine(
              leftLevel === level ? nodes[4 * left + 1] : left,
              rightLevel === level ? nodes[4 * right + 1] : right,
            ),
            this.combine(
              leftLevel === level ? nodes[4 * left + 2] : left,
              rightLevel === level ? nodes[4 * right + 2] : right,
            ),
          );
    results[slot] = left;
    results[slot + 1] = right;
    results[slot + 2] = stamp;
    results[slot + 3] = result;
    return result;
  }

  private grow(capacity: number): void {
    const nodes = new Int32Array(4 * capacity);
    const buckets = new Int32Array(capacity).fill(-1);
    nodes.set(this.nodes);
    for (let at = 0; at < this.size; at++) {
      const bucket = hashOf(nodes[4 * at], nodes[4 * at + 1], nodes[4 * at + 2]) & (capacity - 1);
      nodes[4 * at + 3] = buckets[bucket];
      buckets[bucket] = at;
    }
    this.nodes = nodes;
    this.buckets = buckets;
    this.results = new Int32Array(4 * capacity);
    this.flows = new Float64Array(capacity).fill(-1);
  }
}
