/**
 * Numbers what the endpoints have seen of one event, so that it can be a leaf of a decision diagram. That is the
 * union of the times at which a clock edge would capture the event, rounded to sixteenths of a picosecond.
 */
import { getOrInsert, type Interval, unionOf } from '../../../base/index.ts';
import { captureProbability, captureSpans, type LatchWindow, sweptClocksPs } from '../../../model/capture.ts';

/** No endpoint has been wrong. One that is wrong too briefly to be captured has another number, with no spans. */
export const NOTHING_WRONG = 0;

const STEPS_PER_PS = 16;

export class SpanTable {
  private readonly windows: LatchWindow[];
  private readonly window: LatchWindow;
  private readonly numbers = new Map<string, number>();
  /** The spans under each number are apart and ascending, and in whole steps. */
  private readonly spans: Interval[][] = [[]];
  private readonly ratings: number[][] = [];

  constructor(window: LatchWindow) {
    this.window = window;
    this.windows = [window.clockPs, ...sweptClocksPs(window)].map((clockPs) => ({
      clockPs,
      setupPs: 0,
      holdPs: 0,
      captureRule: 'cover',
    }));
  }

  ofWrong(wrongPs: Interval[]): number {
    if (wrongPs.length === 0) return NOTHING_WRONG;
    const inSteps = (ps: number): number => Math.round(ps * STEPS_PER_PS);
    return this.numberOf(captureSpans(wrongPs, this.window).map(([a, b]) => [inSteps(a), inSteps(b)]));
  }

  union(a: number, b: number): number {
    if (a === NOTHING_WRONG || a === b) return b;
    return b === NOTHING_WRONG ? a : this.numberOf([...this.spans[a], ...this.spans[b]]);
  }

  delayed(seen: number, delayPs: number): number {
    const steps = Math.round(delayPs * STEPS_PER_PS);
    return seen === NOTHING_WRONG
      ? seen
      : this.numberOf(this.spans[seen].map(([a, b]) => [a + steps, b + steps]));
  }

  /** Gives a list: 1 if an endpoint is wrong, the probability of capture, and that under each of `sweptClocksPs`. */
  ratingOf(seen: number): number[] {
    if (seen in this.ratings) return this.ratings[seen];
    const spansPs = this.spans[seen].map(([a, b]): Interval => [a / STEPS_PER_PS, b / STEPS_PER_PS]);
    const captured = this.windows.map((window) => captureProbability(spansPs, window));
    return (this.ratings[seen] = [Number(seen !== NOTHING_WRONG), ...captured]);
  }

  get size(): number {
    return this.spans.length;
  }

  /** The number in this table of what another has under `seen`. */
  adopt(other: SpanTable, seen: number): number {
    return seen === NOTHING_WRONG ? seen : this.numberOf(other.spans[seen]);
  }

  private numberOf(spans: Interval[]): number {
    const merged = unionOf(spans);
    return getOrInsert(this.numbers, merged.join(), () => this.spans.push(merged) - 1);
  }
}
