/** The soft error rate of a design: its logic by any of the methods, and its flip-flops. */
import type { AnalyzeResult, BddOptions, FlipFlopFit, Method } from '../../api/analysis.ts';
import { findNeighbours } from '../layout/neighbours.ts';
import { rateFlipFlops } from '../storage/flip-flop-fit.ts';
import type { Subject } from '../transient/transient-model.ts';
import type { Workshop } from '../workshop.ts';
import { BatchTotals } from './batch-totals.ts';
import { fitByClock, sweptClocksPs } from './capture.ts';
import { analyzeByBdd, analyzeByMepp } from './listed-methods.ts';
import { mapDesign, type MappedDesign } from './mapped-design.ts';
import { buildProposal } from './proposal.ts';
import {
  DEFAULT_PRECISION,
  sampleFit,
  type Sampling,
  type SamplingGoal,
  strikesPerBatchOf,
} from './sampled-estimate.ts';
import { sampledLogic, type SamplingBasis } from './sampled-logic.ts';
import type { Waterfall } from './strike-rate.ts';
import { WidthTally } from './width-tally.ts';

export interface AnalysisOptions extends BddOptions, SamplingGoal {
  method: Method;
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
  /** About the logic, and about the flip-flops. */
  warnings: string[];
  flipFlopWarnings: string[];
}

const LISTING_METHODS: Partial<Record<Method, typeof analyzeLogic>> = {
  bdd: analyzeByBdd,
  mepp: analyzeByMepp,
};

export type LogicAnalysis = Omit<Analysis, 'gateRawFit' | 'flipFlops' | 'flipFlopWarnings'>;

export async function analyze(
  workshop: Workshop,
  subject: Subject,
  options: AnalysisOptions,
): Promise<Analysis> {
  const { method, seed, plainPaths } = options;
  const mapped = await mapDesign(workshop, subject, seed, method === 'descriptor' && plainPaths === true);
  const listing = mapped.map.waterfall.strikes > 0 ? LISTING_METHODS[method] : undefined;
  const logic = await (listing ?? analyzeLogic)(workshop, subject, mapped, options);
  return { ...logic, ...(await besideLogic(workshop, subject, mapped, seed)) };
}

export async function besideLogic(
  workshop: Workshop,
  subject: Subject,
  { map }: MappedDesign,
  seed: number,
): Promise<Omit<Analysis, keyof LogicAnalysis>> {
  const { flipFlops, warnings } = await rateFlipFlops(workshop, subject, map.sourceDelayPs, seed);
  return { gateRawFit: map.gateRawFit, flipFlops, flipFlopWarnings: warnings };
}

async function analyzeLogic(
  workshop: Workshop,
  subject: Subject,
  mapped: MappedDesign,
  options: AnalysisOptions,
): Promise<LogicAnalysis> {
  if (options.method === 'descriptor') return describedLogic(mapped, subject);
  const sampling = samplingOf(subject, mapped, options);
  const totals = sampling ? await sampleFit(workshop, sampling, options) : new BatchTotals();
  return sampledLogic(samplingBasis(subject, mapped, options), totals);
}

function describedLogic({ widthsPs, map }: MappedDesign, { settings }: Subject): LogicAnalysis {
  const { gateFit, endpointFit, waterfall } = map;
  return {
    fit: waterfall.captured,
    interval: null,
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
    warnings: settings.multipleShare > 0 ? ['the method descriptor counts single strikes only'] : [],
  };
}

/** Undefined for a design that has nothing to strike. */
export function samplingOf(
  { design, settings, placement }: Subject,
  { model, vectors, statistics, map }: MappedDesign,
  { method, seed }: AnalysisOptions,
): Sampling | undefined {
  if (map.waterfall.strikes === 0) return undefined;
  const { circuit } = design;
  const proposal = buildProposal(circuit, map.sites, statistics, settings, method === 'auto');
  const neighbours =
    settings.multipleShare > 0 ? findNeighbours(design, placement, settings.neighbourUm) : undefined;
  return {
    model,
    proposal,
    settings,
    seed,
    vectors,
    neighbours,
    strikesPerBatch: strikesPerBatchOf(circuit),
  };
}

export const samplingBasis = (
  { design: { circuit }, settings }: Subject,
  { map }: MappedDesign,
  { method, precision, strikes }: AnalysisOptions,
): SamplingBasis => ({
  strikesPerBatch: strikesPerBatchOf(circuit),
  precision: precision ?? (strikes === undefined ? DEFAULT_PRECISION : undefined),
  isSteadied: method === 'auto',
  map: { waterfall: map.waterfall, gateFit: [...map.gateFit], endpointFit: [...map.endpointFit] },
  endpointNets: [...circuit.endpointNet],
  clocksPs: sweptClocksPs(settings),
});
