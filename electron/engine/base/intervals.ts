/** Stretches of time. */

export type Interval = [number, number];

/** Joins the intervals that touch or overlap. The result is in ascending order. */
export function unionOf(intervals: Interval[]): Interval[] {
  const merged: Interval[] = [];
  for (const [from, to] of intervals.toSorted((x, y) => x[0] - y[0])) {
    const last = merged.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  return merged;
}
