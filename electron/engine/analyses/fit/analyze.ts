/** The soft error rate of a design: its logic by any of the methods, and its flip-flops. */
import type { Method } from '../../../api/analysis.ts';
import type { Job } from '../../base/job.ts';
import type { DesignContext } from '../../characterize/design-context.ts';
import { fitByClock, sweptClocksPs } from '../../model/capture.ts';
import { findNeighbours } from '../../model/layout/neighbours.ts';
import type { Analysis, AnalysisOptions, LogicAnalysis } from './analysis.ts';
import { mapDesign, type MappedDesign } from './descriptor/rated-design.ts';
import { rateFlipFlops } from './flip-flops/flip-flop-fit.ts';
import { analyzeByBdd, analyzeByMepp } from './listed-methods.ts';
import { BatchTotals } from './sampling/batch-totals.ts';
import { buildProposal } from './sampling/proposal.ts';
import {
  DEFAULT_PRECISION,
  sampleFit,
  type Sampling,
  strikesPerBatchOf,
} from './sampling/sampled-estimate.ts';
import { sampledLogic, type SamplingBasis } from './sampling/sampled-logic.ts';
import { WidthTally } from './width-tally.ts';

const LISTING_METHODS: Partial<Record<Method, typeof analyzeLogic>> = {
  bdd: analyzeByBdd,
  mepp: analyzeByMepp,
};

export async function analyze(job: Job, context: DesignContext, options: AnalysisOptions): Promise<Analysis> {
  const { method, seed, plainPaths } = options;
  const mapped = await mapDesign(job, context, seed, method === 'descriptor' && plainPaths === true);
  const listing = mapped.map.waterfall.strikes > 0 ? LISTING_METHODS[method] : undefined;
  const logic = await (listing ?? analyzeLogic)(job, context, mapped, options);
  return { ...logic, ...(await besideLogic(job, context, mapped, seed)) };
}

export async function besideLogic(
  job: Job,
  context: DesignContext,
  { map }: MappedDesign,
  seed: number,
): Promise<Omit<Analysis, keyof LogicAnalysis>> {
  const { flipFlops, warnings } = await rateFlipFlops(job, context, map.sourceDelayPs, seed);
  return { gateRawFit: map.gateRawFit, flipFlops, flipFlopWarnings: warnings };
}

async function analyzeLogic(
  job: Job,
  context: DesignContext,
  mapped: MappedDesign,
  options: AnalysisOptions,
): Promise<LogicAnalysis> {
  if (options.method === 'descriptor') return describedLogic(mapped, context);
  const sampling = samplingOf(context, mapped, options);
  const totals = sampling ? await sampleFit(job, sampling, options) : new BatchTotals();
  return sampledLogic(samplingBasis(context, mapped, options), totals);
}

function describedLogic({ widthsPs, map }: MappedDesign, { settings }: DesignContext): LogicAnalysis {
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
  { design, settings, placement }: DesignContext,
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
  { design: { circuit }, settings }: DesignContext,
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
