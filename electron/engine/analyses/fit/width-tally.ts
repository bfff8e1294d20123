/** Adds up the rate of pulses by their width, and makes a histogram with round bins of it. */
import { range, sum } from '../../base/index.ts';

const MAX_BINS = 30;
/** The share of the rate that the bins span; the thin tail beyond goes into the last one. */
const SPANNED = 0.998;
const STEPS_PER_KNOT = 256;

export class WidthTally {
  /** The keys are widths in whole picoseconds. */
  private readonly fit = new Map<number, number>();

  /** A knot of the descriptors' grid stands for the widths out to its neighbours. The first is for pulses that died. */
  static ofGrid(widthsPs: Float32Array, knotFit: Float64Array): WidthTally {
    const tally = new WidthTally();
    for (let knot = 1; knot < widthsPs.length; knot++) {
      const fromPs = knot === 1 ? 0 : (widthsPs[knot - 1] + widthsPs[knot]) / 2;
      const toPs = (widthsPs[knot] + (widthsPs.at(knot + 1) ?? widthsPs[knot])) / 2;
      for (const step of range(STEPS_PER_KNOT))
        tally.add(fromPs + ((step + 0.5) * (toPs - fromPs)) / STEPS_PER_KNOT, knotFit[knot] / STEPS_PER_KNOT);
    }
    return tally;
  }

  add(widthPs: number, fit: number): void {
    this.fit.set(Math.floor(widthPs), (this.fit.get(Math.floor(widthPs)) ?? 0) + fit);
  }

  histogram(): { binPs: number; fit: number[] } {
    const entries = [...this.fit].sort(([a], [b]) => a - b);
    let left = SPANNED * sum(this.fit.values());
    const [lastPs = 0] = entries.find(([, fit]) => (left -= fit) <= 0) ?? [];
    let step = 0;
    const binOf = (index: number): number => [1, 2, 5][index % 3] * 10 ** Math.floor(index / 3);
    while (lastPs >= MAX_BINS * binOf(step)) step++;
    const binPs = binOf(step);
    const bins = range(Math.floor(lastPs / binPs) + 1).fill(0);
    for (const [widthPs, fit] of entries) bins[Math.min(Math.floor(widthPs / binPs), bins.length - 1)] += fit;
    return { binPs, fit: bins };
  }
}
