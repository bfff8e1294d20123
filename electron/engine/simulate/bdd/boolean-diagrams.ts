/**
 * Builds the binary decision diagrams (Bryant, 1986) of a two-input graph's nets, and reads their probabilities off
 * them. The order of the variables is the best of a few that are tried side by side, which is our own design. It
 * never changes afterwards, so a circuit such as a multiplier runs over any budget.
 */
import { OverBudget, range, withinBudget } from '../../base/index.ts';
import {
  type GateFunction,
  netCount,
  netLevels,
  postOrder,
  walkFanOut,
} from '../../model/logic/logic-graph.ts';
import {
  type Decomposition,
  gateKindOf,
  netOnPin,
  TWO_INPUT_CELLS,
  XOR_KIND,
} from '../../model/logic/two-input.ts';
import { type Diagram, Diagrams, leaf, type Rule } from './diagrams.ts';

const ruleOf = ({ truth }: GateFunction): Rule => ({
  both: (a, b) => truth[a | (b << 1)],
  left: (a) => (truth[a] === truth[a | 2] ? truth[a] : -1),
  right: (b) => (truth[2 * b] === truth[2 * b + 1] ? truth[2 * b] : -1),
});

/** They are listed by the kind of gate. */
const RULES = TWO_INPUT_CELLS.map(ruleOf);
const OR = ruleOf({ truth: [0, 1, 1, 1] });

const FIRST_ALLOWANCE = 10_000;

export class BooleanDiagrams extends Diagrams {
  /** For each level, the probability that its variable is 1. */
  readonly probabilities: number[] = [];

  /** Makes a variable below all the others. One that is certain is a constant. */
  variable(probability: number): Diagram {
    return probability === 0 || probability === 1
      ? leaf(probability)
      : this.node(this.probabilities.push(probability) - 1, leaf(0), leaf(1));
  }

  /** Gives the function of a gate's output, from those of the nets on its pins. */
  ofNet(graph: Decomposition, net: number, functionOf: (net: number) => Diagram): Diagram {
    const a = functionOf(netOnPin(graph, net, 0));
    const b = functionOf(netOnPin(graph, net, 1));
    const kind = gateKindOf(graph, net);
    return b === leaf(1) && kind === 0 ? a : this.apply(a, b, RULES[kind]);
  }

  and(a: Diagram, b: Diagram): Diagram {
    return a === leaf(1) ? b : this.apply(a, b, RULES[0]);
  }

  or(a: Diagram, b: Diagram): Diagram {
    return a === leaf(0) ? b : this.apply(a, b, OR);
  }

  xor(a: Diagram, b: Diagram): Diagram {
    return a === b ? leaf(0) : this.apply(a, b, RULES[XOR_KIND]);
  }

  not(a: Diagram): Diagram {
    return this.xor(a, leaf(1));
  }

  probabilityOf(diagram: Diagram): number {
    return this.leafProbabilities(diagram, (level) => this.probabilities[level]).get(1) ?? 0;
  }
}

/**
 * Lists the nets before `roots`, each after its inputs; a net for which `isLeaf` holds is not entered. The deepest root
 * and input come first, which as an order of variables keeps the BDDs of most circuits small.
 */
export const deepestFirst = (
  graph: Decomposition,
  roots: number[],
  levels: Int32Array,
  isLeaf = (net: number): boolean => net < graph.sourceCount,
): number[] =>
  postOrder(roots.toSorted((a, b) => levels[a] - levels[b]).reverse(), (net) => {
    if (isLeaf(net)) return [];
    const a = netOnPin(graph, net, 0);
    const b = netOnPin(graph, net, 1);
    return levels[a] < levels[b] ? [b, a] : [a, b];
  });

/** Orders of the sources that suit different circuits: as they are met from the deepest end, and as they are declared. */
function sourceOrders(graph: Decomposition): number[][] {
  const { readerStart, sourceCount } = graph;
  const roots = range(netCount(graph)).filter((net) => readerStart[net] === readerStart[net + 1]);
  const levels = netLevels(graph);
  const met = [levels, levels.map((level) => -level)].map((own) =>
    deepestFirst(graph, roots, own).filter((net) => net < sourceCount),
  );
  return [...met, range(sourceCount)].flatMap((order) => [order, order.toReversed()]);
}

/** Gives every net's function of the sources, in the order of variables that takes the fewest nodes. It may throw `OverBudget`. */
export function functionsOf(
  graph: Decomposition,
  probabilities: Float64Array,
  nodeBudget: number,
): { diagrams: BooleanDiagrams; functions: Int32Array } {
  const count = netCount(graph);
  // All orders advance together, so a poor one costs no more than the best.
  const tries = sourceOrders(graph).map((order) => {
    const diagrams = new BooleanDiagrams(nodeBudget);
    const functions = new Int32Array(count);
    for (const source of order) functions[source] = diagrams.variable(probabilities[source]);
    return { diagrams, functions, next: probabilities.length };
  });
  for (let allowed = FIRST_ALLOWANCE; ; allowed *= 2) {
    for (const each of tries) {
      const { diagrams, functions } = each;
      diagrams.budget = Math.min(nodeBudget, diagrams.size + allowed);
      withinBudget(() => {
        for (; each.next < count; each.next++)
          functions[each.next] = diagrams.ofNet(graph, each.next, (net) => functions[net]);
      });
      diagrams.budget = nodeBudget;
    }
    const [best] = tries.sort((a, b) => b.next - a.next || a.diagrams.size - b.diagrams.size);
    if (best.next === count) return best;
    if (best.diagrams.size >= nodeBudget) throw new OverBudget();
    // The orders that have come least far drop out.
    if (allowed > 2 * FIRST_ALLOWANCE) tries.length = Math.ceil(tries.length / 2);
    if (tries.length === 1) allowed = nodeBudget;
  }
}

/** Gives the vectors under which a net's flip changes an endpoint. `functionOf` must know its cone and what that reads. */
export function flipEffect(
  graph: Decomposition,
  diagrams: BooleanDiagrams,
  site: number,
  functionOf: (net: number) => Diagram,
): Diagram {
  const wrong = new Map<number, Diagram>();
  const flippedOf = (net: number): Diagram => wrong.get(net) ?? functionOf(net);
  let effect = leaf(0);
  walkFanOut(graph, [site], (net) => {
    if (effect === leaf(1)) return false;
    const own = net === site ? diagrams.not(functionOf(site)) : diagrams.ofNet(graph, net, flippedOf);
    if (own === functionOf(net)) return false;
    wrong.set(net, own);
    if (graph.netEndpoint[net] >= 0) effect = diagrams.or(effect, diagrams.xor(own, functionOf(net)));
    return true;
  });
  return effect;
}
