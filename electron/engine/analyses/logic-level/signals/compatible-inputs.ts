/**
 * Finds the pairs of inputs that are compatible, which means that no endpoint is sensitive to both at once. Tying
 * such inputs together keeps each endpoint's probability. Yu (2012) looks for multiplexer-like structure; here each
 * pair is proved by BDDs, endpoint by endpoint. A pair that cannot be proved within the budget counts as
 * incompatible.
 */
import type { Statistic } from '../../../../api/statistics.ts';
import { defineStatistic, range, withinBudget } from '../../../base/index.ts';
import { FIRST_BIT, type LogicGraph, netLevels } from '../../../model/logic/logic-graph.ts';
import { decompose, netOnPin } from '../../../model/logic/two-input.ts';
import { BooleanDiagrams, deepestFirst } from '../../../simulate/bdd/boolean-diagrams.ts';
import { leaf } from '../../../simulate/bdd/diagrams.ts';

/** The budgets of BDD nodes for one endpoint, and for all. */
const ENDPOINT_BUDGET = 200_000;
const TOTAL_BUDGET = 4_000_000;

const unprovedEndpoints = defineStatistic(
  'romc.unproved',
  'Endpoints whose inputs were all kept apart, because the BDDs to prove them compatible grew too large',
);

/** `conflicts` has, for each source, those that it is not known to be compatible with. */
export function findConflicts(original: LogicGraph): { conflicts: Set<number>[]; statistic: Statistic } {
  const graph = decompose(original);
  const levels = netLevels(graph);
  const diagrams = new BooleanDiagrams(ENDPOINT_BUDGET);
  const found = range(graph.sourceCount).map(() => new Set<number>());
  const note = (a: number, b: number): void => {
    found[a].add(b);
    found[b].add(a);
  };
  let spent = 0;
  const roots = new Set(graph.endpointNet);
  let unprovedCount = 0;
  for (const root of roots) {
    const order = deepestFirst(graph, [root], levels);
    const support = order.filter((net) => net >= FIRST_BIT && net < graph.sourceCount);
    const open = support.flatMap((a) => support.filter((b) => b < a && !found[a].has(b)).map((b) => [a, b]));
    const prove = (): boolean => {
      const variables = new Map(support.map((source) => [source, diagrams.variable(0.5)]));
      const right = new Map<number, number>([[0, leaf(0)], [1, leaf(1)], ...variables]);
      const build = (own: Map<number, number>): number => {
        const functionOf = (net: number): number => own.get(net) ?? right.get(net) ?? 0;
        for (const net of order)
          if (
            net >= graph.sourceCount &&
            (own.has(netOnPin(graph, net, 0)) || own.has(netOnPin(graph, net, 1)))
          )
            own.set(net, diagrams.ofNet(graph, net, functionOf));
        return functionOf(root);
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
    if (open.length > 0 && (spent > TOTAL_BUDGET || !withinBudget(prove))) {
      unprovedCount++;
      for (const [a, b] of open) note(a, b);
    }
    spent += diagrams.size;
    diagrams.release(0);
  }
  return { conflicts: found, statistic: unprovedEndpoints(unprovedCount, roots.size) };
}
