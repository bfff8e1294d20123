/**
 * Logical masking by fault injection: random vectors are simulated 256 at a time, and every gate is flipped under
 * each. It makes no assumption about independence, so its only error is that of sampling.
 */
import { blocksFor, LANES, Random, range, sum } from '../../../base/index.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import type { FillBlock } from '../../../simulate/logic/logic-block.ts';
import { stateStartsOf, tallyBlocks } from '../../../simulate/logic/state-statistics.ts';
import type { MaskingMethod } from './method.ts';

/** Counts, for each site, the lanes of these blocks in which its flip reaches an endpoint. */
export function reachingLanes({ graph, sites }: LogicModel, blocks: number[], fill: FillBlock): Float64Array {
  const starts = stateStartsOf(graph);
  const tallies = tallyBlocks(graph, blocks, fill);
  return Float64Array.from(sites, (gate) =>
    sum(tallies.subarray(3 * starts[gate], 3 * starts[gate + 1]).filter((_, i) => i % 3 === 1)),
  );
}

export const sampledVectors = (within: number): number => blocksFor(within) * LANES;

/** It gives counts, which add up exactly whatever the shares; divide by `sampledVectors`. */
export const sampled: MaskingMethod = {
  isShared: true,
  run: ({ model, options: { seed, within }, share, shareCount }) => ({
    probabilities: reachingLanes(
      model,
      range(blocksFor(within)).filter((index) => index % shareCount === share),
      (block, index) => block.simulateRandom(new Random(seed, index), model.vectors),
    ),
  }),
};
