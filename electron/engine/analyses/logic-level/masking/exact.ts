/**
 * Exact logical masking, which is the reference for the other methods. With few uniform bits it simulates every
 * vector. Otherwise it builds the BDD of each flip's effect, which is our own design. It refuses a circuit whose BDDs
 * outgrow the budget, and it takes the sources as independent.
 */
import { defineStatistic, LANES, OverBudget, range, withinBudget } from '../../../base/index.ts';
import { netCount } from '../../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import {
  decompose,
  gateKindOf,
  lastNetOf,
  literalOnPin,
  netOnPin,
  XOR_KIND,
} from '../../../model/logic/two-input.ts';
import { flipEffect, functionsOf } from '../../../simulate/bdd/boolean-diagrams.ts';
import { leaf } from '../../../simulate/bdd/diagrams.ts';
import { fillByCounting } from '../../../simulate/logic/logic-block.ts';
import { enumeratingBlocks, refuseAtNodeBudget } from '../signals/exact.ts';
import type { MaskingMethod } from './method.ts';
import { reachingLanes } from './sampled.ts';

/** Nodes are released after each stem. All those that are made may be so many times the budget. */
const TURNOVER = 24;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const maskingByBdd = defineStatistic(
  'exact.maskingByBdd',
  'Runs that used BDDs, because not every vector could be simulated',
);

/** Only stems are flipped. In the tree before one, a flip gets through where each AND on the way has its other input high. */
export function exactByDiagrams(
  { graph, probabilities, sites }: LogicModel,
  nodeBudget: number,
): Float64Array {
  const twoInput = decompose(graph);
  const { readerStart, netEndpoint } = twoInput;
  const { diagrams, functions } = functionsOf(twoInput, probabilities, nodeBudget);
  const isStem = (net: number): boolean =>
    netEndpoint[net] >= 0 || readerStart[net + 1] - readerStart[net] !== 1;
  const reach = new Float64Array(netCount(twoInput));
  const size = diagrams.size;
  let made = 0;
  // In a scattered order, the first stems tell what all will cost.
  const stems = range(netCount(twoInput))
    .slice(graph.sourceCount)
    .filter(isStem)
    .sort((a, b) => ((a * GOLDEN) % 1) - ((b * GOLDEN) % 1));
  for (const [done, stem] of stems.entries()) {
    const tree = [[stem, flipEffect(twoInput, diagrams, stem, (net) => functions[net])]];
    for (const [net, effect] of tree) {
      reach[net] = diagrams.probabilityOf(effect);
      for (const pin of [0, 1]) {
        const input = netOnPin(twoInput, net, pin);
        if (input < graph.sourceCount || isStem(input)) continue;
        const other = literalOnPin(twoInput, net, 1 - pin);
        const high = other & 1 ? diagrams.not(functions[other >> 1]) : functions[other >> 1];
        tree.push([
          input,
          gateKindOf(twoInput, net) & XOR_KIND || high === leaf(1) ? effect : diagrams.and(effect, high),
        ]);
      }
    }
    made += diagrams.size - size;
    if (made > nodeBudget / 2 && (made * stems.length) / (done + 1) > TURNOVER * nodeBudget)
      throw new OverBudget();
    diagrams.release(size);
  }
  return Float64Array.from(sites, (gate) => reach[lastNetOf(twoInput, gate)]);
}

export const exact: MaskingMethod = {
  isShared: false,
  run({ model, options: { nodeBudget } }) {
    const blocks = range(enumeratingBlocks(model));
    const probabilities =
      blocks.length > 0
        ? reachingLanes(model, blocks, fillByCounting).map((lanes) => lanes / (blocks.length * LANES))
        : withinBudget(() => exactByDiagrams(model, nodeBudget));
    return {
      probabilities: probabilities ?? refuseAtNodeBudget(nodeBudget),
      statistics: [maskingByBdd(Number(blocks.length === 0), 1)],
    };
  },
};
