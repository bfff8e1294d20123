/** Exact masking: by enumeration where there are few uniform bits, and else by the BDD of each flip's effect. */
import { range } from '../../../base/arrays.ts';
import { LANES } from '../../../base/kernels.ts';
import { RisingQueue } from '../../../base/rising-queue.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { endpointNodes, TwoInputNetwork } from '../../../model/logic/two-input.ts';
import { functionsOf } from '../../../simulate/bdd/boolean-diagrams.ts';
import { type Diagram, leaf, OverBudget, withinBudget } from '../../../simulate/bdd/diagrams.ts';
import { enumeratingBlocks, pastNodeBudget } from '../signals/exact.ts';
import { flipEffect } from './flip-effect.ts';
import type { MaskingMethod } from './method.ts';
import { reachingLanes } from './sampled.ts';

/** Nodes are released after each stem. All those that are made may be so many times the budget. */
const TURNOVER = 24;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Only stems are flipped. In the tree before one, a flip gets through where each AND on the way has its other input high. */
export function exactByDiagrams(
  { graph, probabilities, sites }: LogicModel,
  nodeBudget: number,
): Float64Array {
  const nodes = new TwoInputNetwork(graph);
  const { left, right, isXor, readerStart } = nodes;
  const { diagrams, functions } = functionsOf(nodes, probabilities, nodeBudget);
  const isEndpoint = endpointNodes(nodes);
  const tools = {
    functionOf: (node: number): Diagram => functions[node],
    isEndpoint,
    queue: new RisingQueue(nodes.nodeCount),
  };
  const isStem = (node: number): boolean =>
    isEndpoint[node] === 1 || readerStart[node + 1] - readerStart[node] !== 1;
  const reach = new Float64Array(nodes.nodeCount);
  const size = diagrams.size;
  let made = 0;
  // In a scattered order, the first stems tell what all will cost.
  const stems = range(nodes.nodeCount)
    .slice(graph.sourceCount)
    .filter(isStem)
    .sort((a, b) => ((a * GOLDEN) % 1) - ((b * GOLDEN) % 1));
  for (const [done, stem] of stems.entries()) {
    const tree = [[stem, flipEffect(nodes, diagrams, stem, tools)]];
    for (const [node, effect] of tree) {
      reach[node] = diagrams.probabilityOf(effect);
      for (const [own, other] of [
        [left[node], right[node]],
        [right[node], left[node]],
      ]) {
        if (own >> 1 < graph.sourceCount || isStem(own >> 1)) continue;
        const high = other & 1 ? diagrams.not(functions[other >> 1]) : functions[other >> 1];
        tree.push([own >> 1, isXor[node] || high === leaf(1) ? effect : diagrams.and(effect, high)]);
      }
    }
    made += diagrams.size - size;
    if (made > nodeBudget / 2 && (made * stems.length) / (done + 1) > TURNOVER * nodeBudget)
      throw new OverBudget();
    diagrams.release(size);
  }
  return Float64Array.from(sites, (gate) => reach[nodes.nodeOf(gate)]);
}

export const exact: MaskingMethod = {
  isShared: false,
  run({ model, options: { nodeBudget } }) {
    const blocks = range(enumeratingBlocks(model));
    const probabilities =
      blocks.length > 0
        ? reachingLanes(model, blocks, (block, index) => block.simulateCounting(index * LANES)).map(
            (lanes) => lanes / (blocks.length * LANES),
          )
        : withinBudget(() => exactByDiagrams(model, nodeBudget));
    return { probabilities: probabilities ?? pastNodeBudget(nodeBudget) };
  },
};
