/** The soft error rate of a design: its logic by any of the methods, and its flip-flops. */
import type { AnalyzeResult, BddOptions, FlipFlopFit, Method } from '../../api/analysis.ts';
import { findNeighbours } from '../layout/neighbours.ts';
import { rateFlipFlops } from '../storage/flip-flop-fit.ts';
import type { Subject } from '../transient/transient-model.ts';
import type { Workshop } from '../workshop.ts';
import { fitByClock, sweptClocksPs } from './capture.ts';
import { analyzeByBdd, analyzeByMepp } from './listed-methods.ts';
import { mapDesign, type MappedDesign } from './mapped-design.ts';
import { buildProposal } from './proposal.ts';
import { ENOUGH_CAPTURED, type SampledEstimate, sampleFit } from './sampled-estimate.ts';
import { steadied } from './steadying.ts';
import type { Waterfall } from './strike-rate.ts';
import { WidthTally } from './width-tally.ts';

export interface AnalysisOptions extends BddOptions {
  method: Method;
  /** The half-width of the 95% interval to aim at, over the FIT. */
  precision: number;
  seed: number;
  /** For `descriptor` and `mepp`: the paper's own form. */
  plainPaths?: boolean;
}

export interface Analysis extends Pick<AnalyzeResult, 'susceptibility' | 'bdd'> {
  fit: number;
  /** At 95%, of the sampling alone. Null where nothing was sampled. */
  interval: [number, number] | null;
  /** For each gate of the circuit; they add up to `fit`. */
  gateFit: Float64Array;
  /** For each gate, the single strikes that flip its output. */
  gateRawFit: Float64Array;
  endpointFit: Float64Array;
  /** In the order of the registers. */
  flipFlops: FlipFlopFit[];
  waterfall: Waterfall;
  widths: { binPs: number; fit: number[] };
  byClock: { clockPs: number; fit: number }[];
  strikeCount: number;
  warnings: string[];
}

const LISTING_METHODS: Partial<Record<Method, typeof analyzeLogic>> = {
  bdd: analyzeByBdd,
  mepp: analyzeByMepp,
};

export type LogicAnalysis = Omit<Analysis, 'gateRawFit' | 'flipFlops'>;

export async function analyze(
  workshop: Workshop,
  subject: Subject,
  options: AnalysisOptions,
): Promise<Analysis> {
  const { method, seed, plainPaths } = options;
  const mapped = await mapDesign(workshop, subject, seed, method === 'descriptor' && plainPaths === true);
  const listing = mapped.map.waterfall.strikes > 0 ? LISTING_METHODS[method] : undefined;
  const logic = await (listing ?? analyzeLogic)(workshop, subject, mapped, options);
  const { flipFlops, warnings } = await rateFlipFlops(workshop, subject, mapped.map.sourceDelayPs, seed);
  return {
    ...logic,
    gateRawFit: mapped.map.gateRawFit,
    flipFlops,
    warnings: [...logic.warnings, ...warnings],
  };
}

async function analyzeLogic(
  workshop: Workshop,
  { design, settings, placement }: Subject,
  { model, vectors, statistics, widthsPs, map }: MappedDesign,
  { method, precision, seed }: AnalysisOptions,
): Promise<LogicAnalysis> {
  const { circuit } = design;
  const isMultiple = settings.multipleShare > 0;
  if (method === 'descriptor' || map.waterfall.strikes === 0) {
    const { gateFit, endpointFit, waterfall } = map;
    const interval: Analysis['interval'] = method === 'descriptor' ? null : [0, 0];
    return {
      fit: waterfall.captured,
      interval,
      gateFit,
      endpointFit,
      waterfall,
      widths: WidthTally.ofGrid(widthsPs, map.widthFit).histogram(),
      byClock: fitByClock(
        waterfall.captured,
        Array.from(map.widthFit, (fit, i) => [widthsPs[i], fit]),
        settings,
      ),
      strikeCount: 0,
      warnings:
        isMultiple && method === 'descriptor' ? ['the method descriptor counts single strikes only'] : [],
    };
  }

  const proposal = buildProposal(circuit, map.sites, statistics, settings, method === 'auto');
  const neighbours = isMultiple ? findNeighbours(design, placement, settings.neighbourUm) : undefined;
  const sampled = await sampleFit(
    workshop,
    { model, proposal, settings, seed, vectors, neighbours },
    precision,
  );
  const { fit, halfWidth, reaching, wrong, strikeCount } = sampled;
  const { strikes, flipping } = map.waterfall;
  // The sampler all but skips logically masked flips, so their rate is the map's.
  const allFlipping = Math.min(strikes, reaching + (flipping - map.waterfall.reaching));
  // With no capture seen, the rule of three bounds the share of flips that could have been missed.
  const high = fit > 0 ? fit + halfWidth : (3 * flipping) / strikeCount;
  return {
    fit,
    interval: [Math.max(0, fit - halfWidth), high],
    gateFit: method === 'auto' ? steadied(sampled.gates, map.gateFit) : sampled.gates.fit,
    endpointFit: method === 'auto' ? steadied(sampled.endpoints, map.endpointFit) : sampled.endpoints.fit,
    waterfall: { strikes, flipping: allFlipping, reaching, wrong, captured: fit },
    widths: sampled.widths.histogram(),
    byClock: sweptClocksPs(settings).map((clockPs, i) => ({ clockPs, fit: sampled.byClock[i] })),
    strikeCount,
    warnings: samplingWarnings(sampled, precision),
  };
}

function samplingWarnings(
  { fit, halfWidth, capturedCount, strikeCount }: SampledEstimate,
  precision: number,
): string[] {
  if (capturedCount < ENOUGH_CAPTURED)
    return [
      `only ${capturedCount} of ${strikeCount} sampled strikes were captured, so the interval is rough`,
    ];
  return halfWidth > precision * fit
    ? [`sampling stopped at ${strikeCount} strikes, short of the precision asked for`]
    : [];
}
