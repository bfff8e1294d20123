/**
 * In a large design most gates get a few strikes or none, which would rank them by luck. So each part leans on the
 * descriptors' map as far as its own samples are the less certain, and the parts keep their sampled total.
 */
import { sum } from '../../../base/arrays.ts';

/** For each gate or endpoint: the sum of its samples, and that of their squares, which is the first's variance. */
export interface SampledParts {
  fit: Float64Array;
  variance: Float64Array;
}

/** How far the map is taken to be from a part's true FIT. */
const MAP_ERROR = 0.15;
/** In standard deviations: a gap wider than this shows that the map has missed something, such as a hazard. */
const SURPRISE = 2;

export function withShrinkage({ fit, variance }: SampledParts, mapped: Float64Array): Float64Array {
  const total = sum(fit);
  const mappedTotal = sum(mapped);
  if (total === 0 || mappedTotal === 0) return fit;
  const typicalSample = sum(variance) / total;
  const blended = fit.map((part, i) => {
    const fromMap = (mapped[i] * total) / mappedTotal;
    // A part that few strikes hit has too low a variance of its own.
    const noise = Math.max(variance[i], typicalSample * fromMap);
    const doubt = (MAP_ERROR * fromMap) ** 2 + Math.max(0, (part - fromMap) ** 2 - SURPRISE ** 2 * noise);
    return noise > 0 ? (doubt * part + noise * fromMap) / (doubt + noise) : part;
  });
  const scale = total / sum(blended);
  return blended.map((part) => part * scale);
}
