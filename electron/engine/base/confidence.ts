/** How sure a sampled probability is. */
import jStat from 'jstat';
import { LANES } from './kernels.ts';

/** The half-width of a 95% interval, in standard errors. */
export const Z_95 = 1.959964;

/** The half-width, in standard errors, of Student's interval at a confidence of 1 - `alpha`. */
export const studentReach = (freedom: number, alpha: number): number =>
  jStat.studentt.inv(1 - alpha / 2, freedom);

/** Enough that the 95% interval of any probability is within that. */
export const blocksFor = (within: number): number => Math.ceil((Z_95 / (2 * within)) ** 2 / LANES);

/** Wilson's, at 95%. */
export function intervalOfProbability(probability: number, count: number): [number, number] {
  const spread = Z_95 ** 2 / count;
  const middle = probability + spread / 2;
  const half = Math.sqrt(spread * probability * (1 - probability) + spread ** 2 / 4);
  return [
    Math.min(probability, Math.max(0, (middle - half) / (1 + spread))),
    Math.max(probability, Math.min(1, (middle + half) / (1 + spread))),
  ];
}
