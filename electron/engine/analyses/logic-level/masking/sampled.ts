/** Bit-parallel fault injection on the native kernel. */
import { range, sum } from '../../../base/arrays.ts';
import { blocksFor } from '../../../base/confidence.ts';
import { LANES } from '../../../base/kernels.ts';
import { Random } from '../../../base/random.ts';
import type { LogicGraph } from '../../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { LogicBlock } from '../../../simulate/logic/logic-block.ts';
import { stateStartsOf } from '../../../simulate/logic/state-statistics.ts';
import type { MaskingMethod } from './method.ts';

/** For each site, the lanes of these blocks in which its flip reaches an endpoint. */
export function reachingLanes(
  { graph, sites }: LogicModel,
  blocks: number[],
  simulate: (block: LogicBlock<LogicGraph>, index: number) => void,
): Float64Array {
  const starts = stateStartsOf(graph);
  const block = new LogicBlock(graph);
  const tallies = new Float64Array(3 * starts[starts.length - 1]);
  for (const index of blocks) {
    simulate(block, index);
    block.kernel.tally(block.values, tallies);
  }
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
