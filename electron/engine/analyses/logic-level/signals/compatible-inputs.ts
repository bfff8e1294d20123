/**
 * Inputs that no endpoint is sensitive to at once. Tying such inputs together keeps each endpoint's probability.
 * Yu (2012) looks for multiplexer-like structure; here each pair is proved by BDDs, endpoint by endpoint.
 */
import { range } from '../../../base/arrays.ts';
import { FIRST_BIT } from '../../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { TwoInputNetwork } from '../../../model/logic/two-input.ts';
import { BooleanDiagrams, depthFirst, nodeLevels } from '../../../simulate/bdd/boolean-diagrams.ts';
import { leaf, withinBudget } from '../../../simulate/bdd/diagrams.ts';

/** In BDD nodes, for one endpoint and for all. Past them, the inputs of an endpoint count as incompatible. */
const ENDPOINT_BUDGET = 200_000;
const TOTAL_BUDGET = 4_000_000;

/** For each source, those that it is not known to be compatible with. */
export function conflicts({ graph }: LogicModel): Set<number>[] {
  const nodes = new TwoInputNetwork(graph);
  const levels = nodeLevels(nodes);
  const diagrams = new BooleanDiagrams(ENDPOINT_BUDGET);
  const found = range(graph.sourceCount).map(() => new Set<number>());
  const note = (a: number, b: number): void => {
    found[a].add(b);
    found[b].add(a);
  };
  let spent = 0;
  for (const root of new Set(Array.from(graph.endpointNet, (net) => nodes.literalOf[net] >> 1))) {
    const order = depthFirst(nodes, [root], levels);
    const support = order.filter((node) => node >= FIRST_BIT && node < graph.sourceCount);
    const open = support.flatMap((a) => support.filter((b) => b < a && !found[a].has(b)).map((b) => [a, b]));
    const prove = (): boolean => {
      const variables = new Map(support.map((source) => [source, diagrams.variable(0.5)]));
      const right = new Map<number, number>([[0, leaf(0)], [1, leaf(1)], ...variables]);
      const build = (own: Map<number, number>): number => {
        const of = (literal: number): number => own.get(literal >> 1) ?? right.get(literal >> 1) ?? 0;
        for (const node of order)
          if (
            node >= graph.sourceCount &&
            (own.has(nodes.left[node] >> 1) || own.has(nodes.right[node] >> 1))
          )
            own.set(node, diagrams.ofNode(nodes, node, of(nodes.left[node]), of(nodes.right[node])));
        return of(2 * root);
      };
      const whole = build(right);
      const differences = new Map(
        Array.from(variables, ([source, variable]) => [
          source,
          diagrams.xor(whole, build(new Map([[source, diagrams.not(variable)]]))),
        ]),
      );
      const size = diagrams.size;
      for (const [a, b] of open) {
        if (diagrams.and(differences.get(a) ?? 0, differences.get(b) ?? 0) !== leaf(0)) note(a, b);
        if ((spent += diagrams.size - size + 1) > TOTAL_BUDGET) return false;
        diagrams.release(size);
      }
      return true;
    };
    if (open.length > 0 && (spent > TOTAL_BUDGET || !withinBudget(prove)))
      for (const [a, b] of open) note(a, b);
    spent += diagrams.size;
    diagrams.release(0);
  }
  return found;
}
