/**
 * Latch-window masking: which wrong intervals an endpoint captures, and for how much of the clock period. Under the
 * `cover` rule an interval must span the whole window from setup to hold. Under the other rule, after Fazeli et al.
 * (2011), any overlap is enough. The flip-flop's transistors are not simulated, and metastability is not modelled.
 */
import type { Settings } from '../../api/settings.ts';
import { type Interval, sum } from '../base/index.ts';

export type LatchWindow = Pick<Settings, 'clockPs' | 'setupPs' | 'holdPs' | 'captureRule'>;

/** The times of a clock edge that capture each wrong interval, for those that any edge captures. */
export function captureSpans(wrongPs: Interval[], { setupPs, holdPs, captureRule }: LatchWindow): Interval[] {
  const [afterStartPs, beforeEndPs] = captureRule === 'cover' ? [setupPs, holdPs] : [-holdPs, -setupPs];
  return wrongPs.map(([a, b]): Interval => [a + afterStartPs, b - beforeEndPs]).filter(([a, b]) => b > a);
}

/** The probability that a clock edge, uniform over the period, captures at least one of the intervals. */
export function captureProbability(wrongPs: Interval[], window: LatchWindow): number {
  const { clockPs } = window;
  const folded: Interval[] = [];
  for (const [a, b] of captureSpans(wrongPs, window)) {
    if (b - a >= clockPs) return 1;
    const start = a - clockPs * Math.floor(a / clockPs);
    const end = start + b - a;
    folded.push([start, Math.min(end, clockPs)]);
    if (end > clockPs) folded.push([0, end - clockPs]);
  }
  let coveredPs = 0;
  let reachedPs = 0;
  for (const [start, end] of folded.sort((x, y) => x[0] - y[0])) {
    coveredPs += Math.max(0, end - Math.max(start, reachedPs));
    reachedPs = Math.max(reachedPs, end);
  }
  return coveredPs / clockPs;
}

/** The periods that a result's FIT is also given at: around its own, and none shorter than the latch window. */
export const sweptClocksPs = ({ clockPs, setupPs, holdPs }: LatchWindow): number[] =>
  [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10].map((ratio) => ratio * clockPs).filter((ps) => ps >= setupPs + holdPs);

/** A FIT, scaled as the capture of its endpoints' pulses changes with the period. */
export function fitByClock(
  fit: number,
  byWidth: [widthPs: number, rate: number][],
  window: LatchWindow,
): { clockPs: number; fit: number }[] {
  const capturedAt = (clockPs: number): number =>
    sum(
      byWidth.map(([widthPs, rate]) =>
        widthPs > 0 ? rate * captureProbability([[0, widthPs]], { ...window, clockPs }) : 0,
      ),
    );
  const scale = fit / (capturedAt(window.clockPs) || 1);
  return sweptClocksPs(window).map((clockPs) => ({ clockPs, fit: scale * capturedAt(clockPs) }));
}
