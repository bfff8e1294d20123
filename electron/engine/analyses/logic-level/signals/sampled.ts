/** Signal probabilities by bit-parallel simulation. */
import { blocksFor } from '../../../base/confidence.ts';
import { Random } from '../../../base/random.ts';
import type { LogicNetwork } from '../../../model/logic/logic-graph.ts';
import { probabilitiesInBlocks } from '../../../simulate/logic/signal-probabilities.ts';

export function sampled(
  { circuit, vectors }: LogicNetwork,
  { seed, within }: Record<'seed' | 'within', number>,
): Float64Array {
  const random = new Random(seed, -1);
  return probabilitiesInBlocks(circuit, blocksFor(within), (block) => block.simulateRandom(random, vectors));
}
