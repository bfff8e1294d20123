/** This function picks the stuck-at faults that some pattern can detect. Redundant ones count in no figure. */
import type { Testability } from '../../api/testability.ts';

/** For each net, the detection probabilities of its faults that are not redundant. */
export function testableProbabilities({ nets, unhit }: Pick<Testability, 'nets' | 'unhit'>): number[][] {
  const redundant = new Set(
    unhit.flatMap(({ net, stuckAt, status }) => (status === 'redundant' ? [2 * net + stuckAt] : [])),
  );
  return nets.map(({ stuckAt0, stuckAt1 }, net) =>
    [stuckAt0, stuckAt1].filter((_, level) => !redundant.has(2 * net + level)),
  );
}
