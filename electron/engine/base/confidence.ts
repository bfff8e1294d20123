/**
 * Confidence intervals of sampled figures: Student's for a mean of batches, and Wilson's for a probability. They
 * cover the error of sampling, and no other.
 */
import jStat from 'jstat';
import { LANES } from './kernels.ts';

/** The half-width of a 95% interval, in standard errors. */
export const Z_95 = 1.959964;

/** The half-width, in standard errors, of Student's interval at a confidence of 1 - `alpha`. */
export const studentQuantile = (freedom: number, alpha: number): number =>
  jStat.studentt.inv(1 - alpha / 2, freedom);

/** How many blocks of vectors bring the half-width of any probability's 95% interval down to `within`. */
export const blocksFor = (within: number): number => Math.ceil((Z_95 / (2 * within)) ** 2 / LANES);

/** Wilson's score interval at 95%, for a probability that was found in `count` trials. */
export function intervalOfProbability(probability: number, count: number): [number, number] {
  const spread = Z_95 ** 2 / count;
  const middle = probability + spread / 2;
  const half = Math.sqrt(spread * probability * (1 - probability) + spread ** 2 / 4);
  return [
    Math.min(probability, Math.max(0, (middle - half) / (1 + spread))),
    Math.max(probability, Math.min(1, (middle + half) / (1 + spread))),
  ];
}
