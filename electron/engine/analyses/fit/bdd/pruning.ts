/**
 * Keeps a list of weighted cases short. Watkins and Tragoudas (2017) drop the unlikely cases; here a sample of them
 * stands for the rest, which adds noise but no bias.
 */
import { type Random, sum } from '../../../base/index.ts';

/**
 * Gives the new weights. Those under `share` of the total are pooled, and evenly spaced ones among them stand for the
 * pool while the rest become 0. Dropping them all would lose a decoder's errors, each of which is rare.
 */
export function pruned(weights: number[], share: number, random: Random): number[] {
  if (weights.length * share <= 1) return weights;
  const least = share * sum(weights);
  let pool = random.uniform() * least;
  return weights.map((weight) => {
    if (weight >= least) return weight;
    if ((pool += weight) < least) return 0;
    pool -= least;
    return least;
  });
}
