/** BDDs of a two-input network's nodes. */
import { range } from '../../base/arrays.ts';
import type { TwoInputNetwork } from '../../model/logic/two-input.ts';
import { type Diagram, Diagrams, leaf, OverBudget, type Rule, withinBudget } from './diagrams.ts';

/** By whether the left and the right side are inverted, in bits 0 and 1. */
const ANDS = [0, 1, 2, 3].map((inverted): Rule => ({
  both: (a, b) => (a ^ (inverted & 1)) & (b ^ (inverted >> 1)),
  left: (a) => (a === (inverted & 1) ? 0 : -1),
  right: (b) => (b === inverted >> 1 ? 0 : -1),
}));
const XORS = [0, 1].map((inverted): Rule => ({
  both: (a, b) => a ^ b ^ inverted,
  left: () => -1,
  right: () => -1,
}));
const OR: Rule = { both: (a, b) => a | b, left: (a) => (a ? 1 : -1), right: (b) => (b ? 1 : -1) };

const FIRST_ALLOWANCE = 10_000;

export class BooleanDiagrams extends Diagrams {
  /** For each level, the probability that its variable is 1. */
  readonly probabilities: number[] = [];

  /** Below all the others. One that is certain is a constant. */
  variable(probability: number): Diagram {
    return probability === 0 || probability === 1
      ? leaf(probability)
      : this.node(this.probabilities.push(probability) - 1, leaf(0), leaf(1));
  }

  ofNode({ left, right, isXor }: TwoInputNetwork, node: number, a: Diagram, b: Diagram): Diagram {
    const inverted = (left[node] & 1) | ((right[node] & 1) << 1);
    if (b === leaf(1) && inverted === 0 && !isXor[node]) return a;
    return this.apply(a, b, isXor[node] ? XORS[(inverted ^ (inverted >> 1)) & 1] : ANDS[inverted]);
  }

  and(a: Diagram, b: Diagram): Diagram {
    return a === leaf(1) ? b : this.apply(a, b, ANDS[0]);
  }

  or(a: Diagram, b: Diagram): Diagram {
    return a === leaf(0) ? b : this.apply(a, b, OR);
  }

  xor(a: Diagram, b: Diagram): Diagram {
    return a === b ? leaf(0) : this.apply(a, b, XORS[0]);
  }

  not(a: Diagram): Diagram {
    return this.xor(a, leaf(1));
  }

  probabilityOf(diagram: Diagram): number {
    return this.leafProbabilities(diagram, (level) => this.probabilities[level]).get(1) ?? 0;
  }
}

/**
 * The nodes before `roots`, each after its inputs; a node for which `isLeaf` holds is not entered. The deepest root and
 * input come first, which as an order of variables keeps the BDDs of most circuits small.
 */
export function depthFirst(
  { left, right }: TwoInputNetwork,
  roots: number[],
  levels: Int32Array,
  isLeaf: (node: number) => boolean = (node) => left[node] < 0,
): number[] {
  const order = [] as number[];
  const seen = new Set<number>();
  const stack = roots.toSorted((a, b) => levels[a] - levels[b]);
  for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
    if (top < 0) order.push(~top);
    if (top < 0 || seen.has(top)) continue;
    seen.add(top);
    stack.push(~top);
    if (isLeaf(top)) continue;
    const a = left[top] >> 1;
    const b = right[top] >> 1;
    stack.push(...(levels[a] < levels[b] ? [a, b] : [b, a]));
  }
  return order;
}

export function nodeLevels({ left, right }: TwoInputNetwork): Int32Array {
  const levels = new Int32Array(left.length);
  for (const node of levels.keys())
    if (left[node] >= 0) levels[node] = 1 + Math.max(levels[left[node] >> 1], levels[right[node] >> 1]);
  return levels;
}

/** Orders of the sources that suit different circuits: as they are met from the deepest end, and as they are declared. */
function sourceOrders(nodes: TwoInputNetwork): number[][] {
  const { readerStart, nodeCount, graph } = nodes;
  const roots = range(nodeCount).filter((node) => readerStart[node] === readerStart[node + 1]);
  const levels = nodeLevels(nodes);
  const met = [levels, levels.map((level) => -level)].map((own) =>
    depthFirst(nodes, roots, own).filter((node) => node < graph.sourceCount),
  );
  return [...met, range(graph.sourceCount)].flatMap((order) => [order, order.toReversed()]);
}

/** Every node's function of the sources, in the order of variables that takes the fewest nodes. It may throw `OverBudget`. */
export function functionsOf(
  nodes: TwoInputNetwork,
  probabilities: Float64Array,
  nodeBudget: number,
): { diagrams: BooleanDiagrams; functions: Int32Array } {
  const { left, right, nodeCount } = nodes;
  // All orders advance together, so a poor one costs no more than the best.
  const tries = sourceOrders(nodes).map((order) => {
    const diagrams = new BooleanDiagrams(nodeBudget);
    const functions = new Int32Array(nodeCount);
    for (const source of order) functions[source] = diagrams.variable(probabilities[source]);
    return { diagrams, functions, next: probabilities.length };
  });
  for (let allowed = FIRST_ALLOWANCE; ; allowed *= 2) {
    for (const each of tries) {
      const { diagrams, functions } = each;
      diagrams.budget = Math.min(nodeBudget, diagrams.size + allowed);
      withinBudget(() => {
        for (; each.next < nodeCount; each.next++)
          functions[each.next] = diagrams.ofNode(
            nodes,
            each.next,
            functions[left[each.next] >> 1],
            functions[right[each.next] >> 1],
          );
      });
      diagrams.budget = nodeBudget;
    }
    const [best] = tries.sort((a, b) => b.next - a.next || a.diagrams.size - b.diagrams.size);
    if (best.next === nodeCount) return best;
    if (best.diagrams.size >= nodeBudget) throw new OverBudget();
    // The orders that have come least far drop out.
    if (allowed > 2 * FIRST_ALLOWANCE) tries.length = Math.ceil(tries.length / 2);
    if (tries.length === 1) allowed = nodeBudget;
  }
}
