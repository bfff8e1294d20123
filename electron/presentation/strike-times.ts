/** This module works out for which times of a strike a clock edge captures its pulse. */
import { type Interval, unionOf } from '../engine/base/intervals.ts';

/** Gives the strike times, from one period before the edge up to it, for which some edge falls in one of the spans. */
export function capturingTimes(spansPs: Interval[], clockPs: number): Interval[] {
  const pieces = spansPs.flatMap(([a, b]) => {
    const first = Math.floor(a / clockPs);
    const edges = Array.from(
      { length: Math.floor(b / clockPs) - first + 1 },
      (_, i) => (first + i) * clockPs,
    );
    return edges.map((edgePs): Interval => [Math.max(-clockPs, edgePs - b), Math.min(0, edgePs - a)]);
  });
  return unionOf(pieces);
}

/** Whether some edge captures a strike that comes `earlyPs` before one. */
export const isCapturedAt = (spansPs: Interval[], clockPs: number, earlyPs: number): boolean =>
  spansPs.some(([a, b]) => Math.floor((b - earlyPs) / clockPs) >= Math.ceil((a - earlyPs) / clockPs));

/** The pane of the latch window draws this many wrong endpoints at a time. */
export const ENDPOINTS_PER_PAGE = 12;
