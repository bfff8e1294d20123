/** Runs batches until the interval is narrow enough. What runs next depends on results alone, never on timing. */
import { range, sum } from '../arrays.ts';
import { gateCount, netCount } from '../circuit/circuit.ts';
import { studentReach } from '../logic/intervals.ts';
import type { Workshop } from '../workshop.ts';
import type { Batch, SamplingInput } from './sampler.ts';
import type { SampledParts } from './steadying.ts';
import { WidthTally } from './width-tally.ts';

export interface SampledEstimate {
  fit: number;
  /** Of the 95% interval. */
  halfWidth: number;
  reaching: number;
  wrong: number;
  gates: SampledParts;
  endpoints: SampledParts;
  widths: WidthTally;
  byClock: number[];
  strikeCount: number;
  capturedCount: number;
}

const FIRST_BATCHES = 64;
/** With fewer captured strikes than this, the spread of the batches says little. */
export const ENOUGH_CAPTURED = 200;
/** The search for the first few captures stops here, and any run here. */
const MAX_SEARCH_STRIKES = 50_000;
const MAX_STRIKES = 20_000_000;
const MAX_GROWTH = 4;
const MAX_BATCHES_PER_TASK = 64;

/** At 95%. */
export const studentT = (freedom: number): number => studentReach(freedom, 0.05);

export async function sampleFit(
  workshop: Workshop,
  given: Omit<SamplingInput, 'batches' | 'strikesPerBatch'>,
  precision: number,
): Promise<SampledEstimate> {
  const { circuit } = given.model;
  // A batch should cost more than simulating its vectors does.
  const input = { ...given, strikesPerBatch: Math.max(64, Math.ceil(gateCount(circuit) / 2000)) };
  const totals = new Totals(gateCount(circuit), netCount(circuit));
  let shown = 0;
  for (
    let target = FIRST_BATCHES;
    target > totals.count;
    target = nextTarget(totals, precision, input.strikesPerBatch)
  ) {
    const wanted = range(target).slice(totals.count);
    const size = Math.min(MAX_BATCHES_PER_TASK, Math.ceil(wanted.length / (6 * workshop.threadCount)));
    const tasks = range(Math.ceil(wanted.length / size)).map((task) =>
      workshop.run('sampleBatches', { ...input, batches: wanted.slice(task * size, (task + 1) * size) }),
    );
    // They are awaited in order, so one that fails meanwhile must not count as unhandled.
    void Promise.allSettled(tasks);
    for (const task of tasks) {
      for (const batch of await task) totals.add(batch);
      const reached = totals.count >= 10 && totals.fit > 0 ? totals.halfWidth / totals.fit : undefined;
      const byPrecision = reached === undefined ? 0 : (precision / reached) ** 2;
      shown = Math.max(shown, Math.min(byPrecision, totals.count / target));
      workshop.report({ stage: 'Simulating strikes', fraction: shown, fit: totals.fit, precision: reached });
    }
  }
  const { fit, halfWidth, count, capturedCount } = totals;
  return {
    ...{ fit, halfWidth, capturedCount, strikeCount: count * input.strikesPerBatch },
    reaching: totals.reaching / count,
    wrong: totals.wrong / count,
    widths: totals.widths.scaled(1 / count),
    byClock: totals.byClock.map((total) => total / count),
    gates: meansOf(totals.byGate, range(gateCount(circuit)), count),
    endpoints: meansOf(totals.byNet, [...circuit.endpointNet], count),
  };
}

function nextTarget(
  { count, capturedCount, halfWidth, fit }: Totals,
  precision: number,
  strikesPerBatch: number,
): number {
  if (capturedCount < ENOUGH_CAPTURED)
    return count * strikesPerBatch < MAX_SEARCH_STRIKES ? 2 * count : count;
  const needed = count * (halfWidth / fit / precision) ** 2;
  if (needed <= count) return count;
  // A little more than needed, or the run would tend to stop on a lucky narrow interval.
  return Math.ceil(Math.min(1.05 * needed + 8, MAX_GROWTH * count, MAX_STRIKES / strikesPerBatch));
}

class Totals {
  count = 0;
  capturedCount = 0;
  reaching = 0;
  wrong = 0;
  byClock: number[] = [];
  readonly widths = new WidthTally();
  readonly byGate: SampledParts;
  readonly byNet: SampledParts;
  private readonly estimates: number[] = [];

  constructor(gates: number, nets: number) {
    this.byGate = { fit: new Float64Array(gates), variance: new Float64Array(gates) };
    this.byNet = { fit: new Float64Array(nets), variance: new Float64Array(nets) };
  }

  get fit(): number {
    return sum(this.estimates) / this.count;
  }

  get halfWidth(): number {
    const { fit, count } = this;
    const variance = sum(this.estimates.map((estimate) => (estimate - fit) ** 2)) / (count - 1);
    return studentT(count - 1) * Math.sqrt(variance / count);
  }

  add({ reaching, wrong, captured, byGate, byNet, byWidth, byClock }: Batch): void {
    this.byClock = byClock.map((fit, i) => fit + (this.byClock.at(i) ?? 0));
    for (let i = 0; i < byWidth.length; i += 2) this.widths.add(byWidth[i], byWidth[i + 1]);
    this.count = this.estimates.push(captured);
    this.capturedCount += byGate.length / 2;
    this.reaching += reaching;
    this.wrong += wrong;
    addPairs(this.byGate, byGate);
    addPairs(this.byNet, byNet);
  }
}

function addPairs({ fit, variance }: SampledParts, pairs: number[]): void {
  for (let i = 0; i < pairs.length; i += 2) {
    fit[pairs[i]] += pairs[i + 1];
    variance[pairs[i]] += pairs[i + 1] ** 2;
  }
}

const meansOf = ({ fit, variance }: SampledParts, places: number[], batchCount: number): SampledParts => ({
  fit: Float64Array.from(places, (place) => fit[place] / batchCount),
  variance: Float64Array.from(places, (place) => variance[place] / batchCount ** 2),
});
