/**
 * Adds up batches of strikes, and gives their mean with Student's interval. The sums are exact, so they are the same
 * in any order, and whichever threads or machines ran the batches.
 */
import { ExactSums, studentQuantile, type SumRow } from '../../../base/index.ts';
import type { Batch } from './sampler.ts';

/** The half-width of Student's 95% interval, in standard errors. */
export const studentT = (freedom: number): number => studentQuantile(freedom, 0.05);

/** The sums are keyed by `OVERALL`, by gate, by an endpoint's net, by whole picoseconds, and by the place in `sweptClocksPs`. */
export const SUM_NAMES = [
  'overall',
  'byGate',
  'squaredByGate',
  'byNet',
  'squaredByNet',
  'byWidth',
  'byClock',
] as const;
type SumName = (typeof SUM_NAMES)[number];

const OVERALL = { reaching: 0, wrong: 1, captured: 2, squared: 3 };

export interface SerializedTotals {
  batchCount: number;
  capturedCount: number;
  sums: Record<SumName, SumRow[]>;
}

const forEachSum = <T>(make: (name: SumName) => T): Record<SumName, T> =>
  Object.fromEntries(SUM_NAMES.map((name) => [name, make(name)])) as Record<SumName, T>;

export class StrikeTotals {
  batchCount = 0;
  capturedCount = 0;
  readonly sums = forEachSum(() => new ExactSums());

  get fit(): number {
    return this.meanOf('overall', OVERALL.captured);
  }

  get reaching(): number {
    return this.meanOf('overall', OVERALL.reaching);
  }

  get wrong(): number {
    return this.meanOf('overall', OVERALL.wrong);
  }

  /** The half-width of the FIT's 95% interval. */
  get halfWidth(): number {
    const { batchCount } = this;
    if (batchCount < 2) return 0;
    const spread = Math.max(0, this.meanOf('overall', OVERALL.squared) - this.fit ** 2);
    return studentT(batchCount - 1) * Math.sqrt(spread / (batchCount - 1));
  }

  meanOf(name: SumName, key: number): number {
    return this.sums[name].get(key) / (this.batchCount || 1);
  }

  add({ reaching, wrong, captured, byGate, byNet, byWidth, byClock }: Batch): void {
    const { sums } = this;
    this.batchCount++;
    this.capturedCount += byGate.length / 2;
    sums.overall.add(OVERALL.reaching, reaching);
    sums.overall.add(OVERALL.wrong, wrong);
    sums.overall.add(OVERALL.captured, captured);
    sums.overall.add(OVERALL.squared, captured ** 2);
    addPairs(sums.byGate, sums.squaredByGate, byGate);
    addPairs(sums.byNet, sums.squaredByNet, byNet);
    for (let i = 0; i < byWidth.length; i += 2) sums.byWidth.add(Math.floor(byWidth[i]), byWidth[i + 1]);
    for (const [i, fit] of byClock.entries()) sums.byClock.add(i, fit);
  }

  addSerialized({ batchCount, capturedCount, sums }: SerializedTotals): void {
    this.batchCount += batchCount;
    this.capturedCount += capturedCount;
    for (const name of SUM_NAMES) this.sums[name].addRows(sums[name]);
  }

  serialized(): SerializedTotals {
    const { batchCount, capturedCount } = this;
    return { batchCount, capturedCount, sums: forEachSum((name) => this.sums[name].rows()) };
  }
}

function addPairs(plain: ExactSums, squared: ExactSums, pairs: number[]): void {
  for (let i = 0; i < pairs.length; i += 2) {
    plain.add(pairs[i], pairs[i + 1]);
    squared.add(pairs[i], pairs[i + 1] ** 2);
  }
}
