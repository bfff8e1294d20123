/** A statement's figures, from those of its bits. It is as hard to test as the hardest of its faults. */
import { type Statement, type Testability, testableChances } from '../../../api/testability.ts';
import { highest, mean } from '../../base/arrays.ts';

/** `nets` has the bits of one statement after another. */
export function statementFigures(
  bitCounts: number[],
  result: Pick<Testability, 'nets' | 'unhit' | 'threshold'>,
): Omit<Statement, 'file' | 'line' | 'instance' | 'text'>[] {
  const [{ nets, threshold }, testable] = [result, testableChances(result)];
  let next = 0;
  return bitCounts.map((bits) => {
    const first = next;
    const own = nets.slice(first, (next += bits));
    const chances = testable.slice(first, next).flat();
    const worst = chances.length > 0 ? chances.reduce((least, chance) => Math.min(least, chance)) : null;
    return {
      ...{
        bits,
        worst,
        mean: worst === null ? null : mean(chances),
        within: highest(own.map(({ within }) => within)),
      },
      ...{
        one: mean(own.map(({ one }) => one)),
        observability: mean(own.map(({ observability }) => observability)),
      },
      ...{ redundant: 2 * bits - chances.length, isHard: worst !== null && worst < threshold },
    };
  });
}
