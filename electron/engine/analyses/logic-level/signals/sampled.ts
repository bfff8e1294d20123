/**
 * Signal probabilities by simulating random vectors, 256 at a time. The vectors come from the workload, so correlated
 * inputs are seen, and the only error is that of sampling.
 */
import { blocksFor, Random } from '../../../base/index.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { probabilitiesInBlocks } from '../../../simulate/logic/signal-probabilities.ts';
import type { SignalsResult } from './independent.ts';

export function sampled(
  { graph, vectors }: LogicModel,
  { seed, within }: Record<'seed' | 'within', number>,
): SignalsResult {
  const random = new Random(seed, -1);
  return {
    probabilities: probabilitiesInBlocks(graph, blocksFor(within), (block) =>
      block.simulateRandom(random, vectors),
    ),
  };
}
