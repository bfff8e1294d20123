/** Turns sampled totals into the logic's figures. It needs no design, so shards can be merged on any machine. */
import type { Statistic } from '../../../../api/statistics.ts';
import { defineStatistic, range } from '../../../base/index.ts';
import type { LogicAnalysis } from '../analysis.ts';
import type { Waterfall } from '../waterfall.ts';
import { WidthTally } from '../width-tally.ts';
import { ENOUGH_CAPTURED } from './sampled-estimate.ts';
import { withShrinkage } from './shrinkage.ts';
import type { StrikeTotals } from './strike-totals.ts';

/** All that is known before the first strike. The shard format fixes the names of these keys. */
export interface SamplingBasis {
  strikesPerBatch: number;
  /** It is missing where none was asked for. */
  precision?: number;
  /** Whether the FITs of gates and endpoints shrink toward the descriptors' ratings. */
  isSteadied: boolean;
  /** The descriptors' ratings. */
  map: { waterfall: Waterfall; gateFit: number[]; endpointFit: number[] };
  endpointNets: number[];
  clocksPs: number[];
  /** Those of the descriptors, where the result leans on them. A shard need not have them. */
  statistics?: Statistic[];
}

const gatesWithoutCapture = defineStatistic(
  'sampling.gatesWithoutCapture',
  'Gates on which no sampled strike was captured',
);
const gatesMostlyEstimated = defineStatistic(
  'sampling.gatesMostlyEstimated',
  'Gates whose FIT comes more from the descriptors than from their own samples',
);

export function sampledLogic(basis: SamplingBasis, totals: StrikeTotals): LogicAnalysis {
  const { map: ratings } = basis;
  const { fit, halfWidth, reaching, wrong, batchCount } = totals;
  const strikeCount = batchCount * basis.strikesPerBatch;
  const fitsOf = (
    name: 'Gate' | 'Net',
    keys: number[],
    estimates: number[],
  ): ReturnType<typeof withShrinkage> => {
    const sampled = {
      fit: Float64Array.from(keys, (key) => totals.meanOf(`by${name}`, key)),
      variance: Float64Array.from(keys, (key) => totals.meanOf(`squaredBy${name}`, key) / batchCount),
    };
    return basis.isSteadied ? withShrinkage(sampled, estimates) : { fit: sampled.fit, estimatedCount: 0 };
  };
  const gateCount = ratings.gateFit.length;
  const gates = fitsOf('Gate', range(gateCount), ratings.gateFit);
  const widths = new WidthTally();
  for (const widthPs of totals.sums.byWidth.keys()) widths.add(widthPs, totals.meanOf('byWidth', widthPs));
  const { strikes, flipping } = ratings.waterfall;
  // The sampler all but skips logically masked flips, so their rate is that of the descriptors.
  const allFlipping = Math.min(strikes, reaching + (flipping - ratings.waterfall.reaching));
  // With no capture seen, the rule of three bounds the share of flips that could have been missed.
  const high = fit > 0 ? fit + halfWidth : (3 * flipping) / (strikeCount || 1);
  return {
    fit,
    interval: [Math.max(0, fit - halfWidth), high],
    gateFit: gates.fit,
    endpointFit: fitsOf('Net', basis.endpointNets, ratings.endpointFit).fit,
    waterfall: { strikes, flipping: allFlipping, reaching, wrong, captured: fit },
    widths: widths.histogram(),
    byClock: basis.clocksPs.map((clockPs, i) => ({ clockPs, fit: totals.meanOf('byClock', i) })),
    strikeCount,
    statistics: [
      ...(basis.statistics ?? []),
      gatesWithoutCapture(gateCount - totals.sums.byGate.keys().length, gateCount),
      gatesMostlyEstimated(gates.estimatedCount, gateCount),
    ],
    warnings: strikeCount > 0 ? samplingWarnings(totals, strikeCount, basis.precision) : [],
  };
}

function samplingWarnings(
  { fit, halfWidth, capturedCount }: StrikeTotals,
  strikeCount: number,
  precision = Infinity,
): string[] {
  if (capturedCount < ENOUGH_CAPTURED)
    return [
      `only ${capturedCount} of ${strikeCount} sampled strikes were captured, so the interval is rough`,
    ];
  return halfWidth > precision * fit
    ? [`sampling stopped at ${strikeCount} strikes, short of the precision asked for`]
    : [];
}
