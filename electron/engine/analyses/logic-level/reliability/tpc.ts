/** Trigonometric probability calculation (Yu, 2012): BAM, in which a gate's error turns the angle t of p = cos² t. */
import { bam } from '../signals/bam.ts';
import { overCycles, type ReliabilityMethod } from './method.ts';

/** The turn holds only between e and 1 - e. Outside, the flip is applied as it is. */
export function rotated(chance: number, error: number): number {
  if (error === 0 || chance < error || chance > 1 - error) return chance + error * (1 - 2 * chance);
  const angle = Math.acos(Math.sqrt(chance));
  return Math.cos(angle + error / Math.tan(2 * angle)) ** 2;
}

export const tpc: ReliabilityMethod = (input) =>
  overCycles(input, (chances, hasErrors) =>
    bam(
      { ...input.network, chances },
      hasErrors ? (gate, chance) => rotated(chance, input.errors[gate]) : undefined,
    ),
  );
