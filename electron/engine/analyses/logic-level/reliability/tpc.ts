/** Trigonometric probability calculation (Yu, 2012): BAM, in which a gate's error turns the angle t of p = cos² t. */
import { bam } from '../signals/bam.ts';
import { overCycles, type ReliabilityMethod } from './method.ts';

/** The turn holds only between e and 1 - e. Outside, the flip is applied as it is. */
export function rotated(probability: number, error: number): number {
  if (error === 0 || probability < error || probability > 1 - error)
    return probability + error * (1 - 2 * probability);
  const angle = Math.acos(Math.sqrt(probability));
  return Math.cos(angle + error / Math.tan(2 * angle)) ** 2;
}

export const tpc: ReliabilityMethod = (input) =>
  overCycles(input, (probabilities, hasErrors) =>
    bam(
      { ...input.model, probabilities },
      hasErrors ? (gate, probability) => rotated(probability, input.errors[gate]) : undefined,
    ),
  );
