/**
 * Reliability by trigonometric probability calculation (Yu, 2012). It is the Boolean approximation method, in which a
 * gate's error rotates the angle t of p = cos² t. The rotation is right to the first order of the error only, and the
 * flip-flops count as independent from cycle to cycle.
 */
import { defineStatistic } from '../../../base/index.ts';
import { bam } from '../signals/bam.ts';
import { overCycles, type ReliabilityMethod } from './method.ts';

const notRotated = defineStatistic(
  'tpc.notRotated',
  "A gate's probabilities, plain or given one source, that were too near 0 or 1 to be rotated and were flipped directly",
);

const canRotate = (probability: number, error: number): boolean =>
  probability >= error && probability <= 1 - error;

/** Gives the probability of a 1 after the error. Where the rotation does not hold, the flip is applied as it is. */
export function rotated(probability: number, error: number): number {
  if (error === 0 || !canRotate(probability, error)) return probability + error * (1 - 2 * probability);
  const angle = Math.acos(Math.sqrt(probability));
  return Math.cos(angle + error / Math.tan(2 * angle)) ** 2;
}

export const tpc: ReliabilityMethod = (input) => {
  const statistic = notRotated(0, 0);
  const afterGate = (gate: number, probability: number): number => {
    statistic.outOf++;
    statistic.count += Number(!canRotate(probability, input.errors[gate]));
    return rotated(probability, input.errors[gate]);
  };
  return {
    cycles: overCycles(input, (probabilities, hasErrors) =>
      bam({ ...input.model, probabilities }, hasErrors ? afterGate : undefined),
    ),
    statistics: [statistic],
  };
};
