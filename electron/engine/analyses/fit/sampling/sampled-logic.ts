/** Turns sampled totals into the logic's figures. It needs no design, so shards can be merged on any machine. */
import { range } from '../../../base/arrays.ts';
import type { LogicAnalysis } from '../analysis.ts';
import type { Waterfall } from '../waterfall.ts';
import { WidthTally } from '../width-tally.ts';
import type { BatchTotals } from './batch-totals.ts';
import { ENOUGH_CAPTURED } from './sampled-estimate.ts';
import { withShrinkage } from './shrinkage.ts';

/** All that is known before the first strike. */
export interface SamplingBasis {
  strikesPerBatch: number;
  /** Missing where none was asked for. */
  precision?: number;
  /** Whether the FITs of gates and endpoints shrink toward the map. The shard format fixes the name of this key. */
  isSteadied: boolean;
  map: { waterfall: Waterfall; gateFit: number[]; endpointFit: number[] };
  endpointNets: number[];
  clocksPs: number[];
}

export function sampledLogic(basis: SamplingBasis, totals: BatchTotals): LogicAnalysis {
  const { map } = basis;
  const { fit, halfWidth, reaching, wrong, batchCount } = totals;
  const strikeCount = batchCount * basis.strikesPerBatch;
  const partsOf = (name: 'Gate' | 'Net', keys: number[], mapped: number[]): Float64Array => {
    const parts = {
      fit: Float64Array.from(keys, (key) => totals.meanOf(`by${name}`, key)),
      variance: Float64Array.from(keys, (key) => totals.meanOf(`squaredBy${name}`, key) / batchCount),
    };
    return basis.isSteadied ? withShrinkage(parts, Float64Array.from(mapped)) : parts.fit;
  };
  const widths = new WidthTally();
  for (const widthPs of totals.sums.byWidth.keys()) widths.add(widthPs, totals.meanOf('byWidth', widthPs));
  const { strikes, flipping } = map.waterfall;
  // The sampler all but skips logically masked flips, so their rate is the map's.
  const allFlipping = Math.min(strikes, reaching + (flipping - map.waterfall.reaching));
  // With no capture seen, the rule of three bounds the share of flips that could have been missed.
  const high = fit > 0 ? fit + halfWidth : (3 * flipping) / (strikeCount || 1);
  return {
    fit,
    interval: [Math.max(0, fit - halfWidth), high],
    gateFit: partsOf('Gate', range(map.gateFit.length), map.gateFit),
    endpointFit: partsOf('Net', basis.endpointNets, map.endpointFit),
    waterfall: { strikes, flipping: allFlipping, reaching, wrong, captured: fit },
    widths: widths.histogram(),
    byClock: basis.clocksPs.map((clockPs, i) => ({ clockPs, fit: totals.meanOf('byClock', i) })),
    strikeCount,
    warnings: strikeCount > 0 ? samplingWarnings(totals, strikeCount, basis.precision) : [],
  };
}

function samplingWarnings(
  { fit, halfWidth, capturedCount }: BatchTotals,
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
