/** Signal probabilities by bit-parallel simulation. */
import { blocksFor } from '../../../base/confidence.ts';
import { Random } from '../../../base/random.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { probabilitiesInBlocks } from '../../../simulate/logic/signal-probabilities.ts';

export function sampled(
  { graph, vectors }: LogicModel,
  { seed, within }: Record<'seed' | 'within', number>,
): Float64Array {
  const random = new Random(seed, -1);
  return probabilitiesInBlocks(graph, blocksFor(within), (block) => block.simulateRandom(random, vectors));
}
