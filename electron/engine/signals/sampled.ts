/** Signal probabilities by bit-parallel simulation. */
import { blocksFor } from '../logic/intervals.ts';
import type { LogicNetwork } from '../logic/network.ts';
import { chancesInBlocks } from '../masking/signal-chances.ts';
import { Random } from '../random.ts';

export function sampled(
  { circuit, vectors }: LogicNetwork,
  { seed, within }: Record<'seed' | 'within', number>,
): Float64Array {
  const random = new Random(seed, -1);
  return chancesInBlocks(circuit, blocksFor(within), (block) => block.simulateRandom(random, vectors));
}
