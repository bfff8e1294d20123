/** Sums up a statement's testability from that of its bits. A statement is as hard to test as its hardest fault. */
import type { Statement, Testability } from '../../../api/testability.ts';
import { highest, mean } from '../../base/index.ts';
import { testableProbabilities } from '../../model/testable-faults.ts';

/** `nets` has the bits of one statement after another. */
export function statementFigures(
  bitCounts: number[],
  result: Pick<Testability, 'nets' | 'unhit' | 'threshold'>,
): Omit<Statement, 'file' | 'line' | 'instance' | 'text'>[] {
  const { nets, threshold } = result;
  const testable = testableProbabilities(result);
  let next = 0;
  return bitCounts.map((bits) => {
    const first = next;
    const own = nets.slice(first, (next += bits));
    const probabilities = testable.slice(first, next).flat();
    const worst =
      probabilities.length > 0
        ? probabilities.reduce((least, probability) => Math.min(least, probability))
        : null;
    return {
      bits,
      worst,
      mean: worst === null ? null : mean(probabilities),
      within: highest(own.map(({ within }) => within)),
      one: mean(own.map(({ one }) => one)),
      observability: mean(own.map(({ observability }) => observability)),
      redundant: 2 * bits - probabilities.length,
      isHard: worst !== null && worst < threshold,
    };
  });
}
