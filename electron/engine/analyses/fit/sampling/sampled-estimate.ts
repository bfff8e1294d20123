/**
 * Decides how many batches of strikes to run, and runs them, until the 95% interval is as narrow as was asked. The
 * rule is our own design. What runs next depends on results alone, never on timing, so the number of threads changes
 * nothing. The interval covers the error of sampling, not that of the model.
 */
import type { ShardPlace } from '../../../../api/shards.ts';
import { type Job, mean, range } from '../../../base/index.ts';
import { type Circuit, gateCount } from '../../../model/circuit/circuit.ts';
import { type Batch, sampleBatchesTask, type SamplingInput } from './sampler.ts';
import { StrikeTotals } from './strike-totals.ts';

export type SamplingSetup = Omit<SamplingInput, 'batches'>;

export interface SamplingGoal {
  /** The half-width of the 95% interval to reach, over the FIT. With `strikes` it is only checked. */
  precision?: number;
  /** This many strikes are sampled, rounded up to whole batches, however wide the interval is. */
  strikes?: number;
}

export const DEFAULT_PRECISION = 0.02;
const FIRST_BATCHES = 64;
/** With fewer captured strikes than this, the spread of the batches says little. */
export const ENOUGH_CAPTURED = 200;
/** The search for the first few captures stops after this many strikes. */
const MAX_SEARCH_STRIKES = 50_000;
/** A run for a precision stops after this many. */
const MAX_STRIKES = 20_000_000;
const MAX_GROWTH = 4;
const MAX_BATCHES_PER_TASK = 64;
/** Shards cannot add batches afterwards, so they allow for a variance this many standard errors above the pilot's. */
const PILOT_MARGIN = 2;

/** A batch should cost more than simulating its vectors does. */
export const strikesPerBatchOf = (circuit: Circuit): number =>
  Math.max(32, Math.ceil(gateCount(circuit) / 16_000));

/** An interval needs at least two batches. */
const batchesFor = (strikes: number, { strikesPerBatch }: SamplingSetup): number =>
  Math.max(2, Math.ceil(strikes / strikesPerBatch));

export async function sampleFit(
  job: Job,
  sampling: SamplingSetup,
  { precision = DEFAULT_PRECISION, strikes }: SamplingGoal,
): Promise<StrikeTotals> {
  const totals = new StrikeTotals();
  let shown = 0;
  let target = strikes === undefined ? FIRST_BATCHES : batchesFor(strikes, sampling);
  const report = (): void => {
    const { batchCount, fit, halfWidth } = totals;
    const reached = batchCount >= 10 && fit > 0 ? halfWidth / fit : undefined;
    const byPrecision = strikes !== undefined ? 1 : reached === undefined ? 0 : (precision / reached) ** 2;
    shown = Math.max(shown, Math.min(byPrecision, batchCount / target));
    job.report({ stage: 'Simulating strikes', fraction: shown, fit, precision: reached });
  };
  while (target > totals.batchCount) {
    await runBatches(job, sampling, { from: totals.batchCount, to: target, step: 1 }, (batches) => {
      for (const batch of batches) totals.add(batch);
      report();
    });
    if (strikes === undefined) target = nextTarget(totals, precision, sampling);
  }
  return totals;
}

export interface SampledShare {
  totals: StrikeTotals;
  /** The strikes of all the shards together. */
  strikeCount: number;
  /** Every shard simulates it, so it shows whether their solvers agree. */
  firstBatch: Batch;
}

/** Shard i of n takes every n-th batch. Without `strikes`, each runs the same pilot, and so plans the same number. */
export async function sampleShare(
  job: Job,
  sampling: SamplingSetup,
  { precision = DEFAULT_PRECISION, strikes }: SamplingGoal,
  { index, count }: ShardPlace,
): Promise<SampledShare> {
  const pilot =
    strikes === undefined
      ? await runPilot(job, sampling)
      : await job.run(sampleBatchesTask, { ...sampling, batches: [0] });
  const to = strikes === undefined ? plannedCount(pilot, precision, sampling) : batchesFor(strikes, sampling);
  const totals = new StrikeTotals();
  let from = index - 1;
  for (; from < pilot.length; from += count) totals.add(pilot[from]);
  await runBatches(job, sampling, { from, to, step: count }, (batches) => {
    for (const batch of batches) totals.add(batch);
    job.report({ stage: 'Simulating strikes', fraction: totals.batchCount / Math.ceil(to / count) });
  });
  return { totals, strikeCount: to * sampling.strikesPerBatch, firstBatch: pilot[0] };
}

/** The batches with which `sampleFit` begins, up to where it first judges the interval. */
async function runPilot(job: Job, sampling: SamplingSetup): Promise<Batch[]> {
  const pilot: Batch[] = [];
  const totals = new StrikeTotals();
  for (let to = FIRST_BATCHES; to > totals.batchCount; to = searchTarget(totals, sampling)) {
    await runBatches(job, sampling, { from: totals.batchCount, to, step: 1 }, (batches, numbers) => {
      for (const [i, batch] of batches.entries()) totals.add((pilot[numbers[i]] = batch));
      job.report({ stage: 'Simulating the pilot', fraction: totals.batchCount / to });
    });
  }
  return pilot;
}

/** Hands over the batches as they end, in any order. */
async function runBatches(
  job: Job,
  sampling: SamplingSetup,
  { from, to, step }: Record<'from' | 'to' | 'step', number>,
  take: (batches: Batch[], numbers: number[]) => void,
): Promise<void> {
  const count = Math.ceil((to - from) / step);
  const size = Math.min(MAX_BATCHES_PER_TASK, Math.ceil(count / (6 * job.threadCount)));
  let started = 0;
  const runInTurn = async (): Promise<void> => {
    while (started < count) {
      const batches = range(Math.min(size, count - started)).map(() => from + step * started++);
      take(await job.run(sampleBatchesTask, { ...sampling, batches }), batches);
    }
  };
  // A second task waits for each thread, so that none idles while we add.
  await Promise.all(range(2 * job.threadCount).map(runInTurn));
}

const searchTarget = (
  { batchCount, capturedCount }: StrikeTotals,
  { strikesPerBatch }: SamplingSetup,
): number =>
  capturedCount < ENOUGH_CAPTURED && batchCount * strikesPerBatch < MAX_SEARCH_STRIKES
    ? 2 * batchCount
    : batchCount;

/** The batches that the spread so far calls for. While too few strikes were captured to tell, it asks for no more. */
const neededCount = (
  { batchCount, capturedCount, halfWidth, fit }: StrikeTotals,
  precision: number,
): number => (capturedCount < ENOUGH_CAPTURED ? batchCount : batchCount * (halfWidth / fit / precision) ** 2);

function nextTarget(totals: StrikeTotals, precision: number, sampling: SamplingSetup): number {
  const { batchCount } = totals;
  const needed = neededCount(totals, precision);
  if (needed <= batchCount) return searchTarget(totals, sampling);
  // We run a little more than is needed, or the run would tend to stop on a lucky narrow interval.
  return Math.ceil(
    Math.min(1.05 * needed + 8, MAX_GROWTH * batchCount, MAX_STRIKES / sampling.strikesPerBatch),
  );
}

function plannedCount(pilot: Batch[], precision: number, { strikesPerBatch }: SamplingSetup): number {
  const totals = new StrikeTotals();
  for (const batch of pilot) totals.add(batch);
  const needed = neededCount(totals, precision);
  if (needed <= pilot.length) return pilot.length;
  const moment = (power: number): number =>
    mean(pilot.map(({ captured }) => (captured / totals.fit - 1) ** power));
  const varianceError = Math.sqrt(Math.max(0, moment(4) / moment(2) ** 2 - 1) / pilot.length);
  const wanted = Math.min(needed * (1 + PILOT_MARGIN * varianceError), MAX_STRIKES / strikesPerBatch);
  return Math.max(pilot.length, Math.ceil(wanted));
}
