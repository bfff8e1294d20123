/**
 * Shrinks the sampled FITs of gates or endpoints toward the descriptors' estimates. In a large design most gates get a
 * few strikes or none, which would rank them by luck. So each FIT becomes a mean of its sample and its estimate,
 * weighted by the inverse of their variances. This is our own design. The sampled total stays, but a single FIT is no
 * longer unbiased.
 */
import { sum } from '../../../base/index.ts';

/** For each gate or endpoint: the sum of its samples, and the sum of their squares, which is the variance of the first. */
export interface SampledFits {
  fit: Float64Array;
  variance: Float64Array;
}

/** How far an estimate is taken to be from the true FIT, as a share of it. */
const ESTIMATE_ERROR = 0.15;
/** A gap of more standard deviations than this shows that the descriptors have missed something, such as a hazard. */
const OUTLIER_DEVIATIONS = 2;

/** `estimatedCount` is the number of FITs in which the estimate has more weight than the sample. */
export function withShrinkage(
  { fit, variance }: SampledFits,
  estimates: number[],
): { fit: Float64Array; estimatedCount: number } {
  const total = sum(fit);
  const estimatedTotal = sum(estimates);
  let estimatedCount = 0;
  if (total === 0 || estimatedTotal === 0) return { fit, estimatedCount };
  const typicalSample = sum(variance) / total;
  const blended = fit.map((sample, i) => {
    const estimate = (estimates[i] * total) / estimatedTotal;
    // Where few strikes fell, their own variance is too low.
    const sampleVariance = Math.max(variance[i], typicalSample * estimate);
    const estimateVariance =
      (ESTIMATE_ERROR * estimate) ** 2 +
      Math.max(0, (sample - estimate) ** 2 - OUTLIER_DEVIATIONS ** 2 * sampleVariance);
    estimatedCount += Number(sampleVariance > estimateVariance);
    return sampleVariance > 0
      ? (estimateVariance * sample + sampleVariance * estimate) / (estimateVariance + sampleVariance)
      : sample;
  });
  const scale = total / sum(blended);
  return { fit: blended.map((each) => each * scale), estimatedCount };
}
