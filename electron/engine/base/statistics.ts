/** Counts of how often an algorithm approximates, falls back or gives up. */
import type { Statistic } from '../../api/statistics.ts';

/** Declares what an algorithm counts. The function that it returns makes the entry for one run. */
export const defineStatistic =
  (name: string, about: string) =>
  (count: number, outOf: number): Statistic => ({ name, about, count, outOf });

/** Adds up the entries of the same name, such as those of several threads. */
export function sumStatistics(entries: Statistic[]): Statistic[] {
  return Array.from(Map.groupBy(entries, ({ name }) => name).values(), (alike) =>
    alike.reduce((total, { count, outOf }) => ({
      ...total,
      count: total.count + count,
      outOf: total.outOf + outOf,
    })),
  );
}

/** Makes an entry for each name in `abouts`, which says how many of `outcomes` have that name. */
export const countOutcomes = (
  abouts: Record<string, string>,
  outcomes: (string | undefined)[],
): Statistic[] =>
  Object.entries(abouts).map(([name, about]) =>
    defineStatistic(name, about)(outcomes.filter((outcome) => outcome === name).length, outcomes.length),
  );
