/**
 * Computes the soft error rate of a design: that of its logic by any of the methods, and that of its flip-flops. It
 * counts the errors that the next clock edge captures, and does not follow them into later cycles.
 */
import type { Method } from '../../../api/analysis.ts';
import type { Job } from '../../base/index.ts';
import type { DesignContext } from '../../characterize/design-context.ts';
import { fitByClock, sweptClocksPs } from '../../model/capture.ts';
import { findNeighbours } from '../../model/layout/neighbours.ts';
import type { Analysis, AnalysisOptions, LogicAnalysis } from './analysis.ts';
import { analyzeByBdd, analyzeByMepp } from './analytic-methods.ts';
import { rateByDescriptors, type RatedDesign } from './descriptor/rated-design.ts';
import { rateFlipFlops } from './flip-flops/flip-flop-fit.ts';
import { buildProposal } from './sampling/proposal.ts';
import {
  DEFAULT_PRECISION,
  sampleFit,
  type SamplingSetup,
  strikesPerBatchOf,
} from './sampling/sampled-estimate.ts';
import { sampledLogic, type SamplingBasis } from './sampling/sampled-logic.ts';
import { StrikeTotals } from './sampling/strike-totals.ts';
import { WidthTally } from './width-tally.ts';

const ANALYTIC_METHODS: Partial<Record<Method, typeof analyzeLogic>> = {
  bdd: analyzeByBdd,
  mepp: analyzeByMepp,
};

export async function analyze(job: Job, context: DesignContext, options: AnalysisOptions): Promise<Analysis> {
  const { method, seed, plainPaths } = options;
  const rated = await rateByDescriptors(job, context, seed, method === 'descriptor' && plainPaths === true);
  const analytic = rated.ratings.waterfall.strikes > 0 ? ANALYTIC_METHODS[method] : undefined;
  const logic = await (analytic ?? analyzeLogic)(job, context, rated, options);
  return { ...logic, ...(await rawFitAndFlipFlops(job, context, rated, seed)) };
}

/** The part of an analysis that is the same for every method. */
export async function rawFitAndFlipFlops(
  job: Job,
  context: DesignContext,
  { ratings }: RatedDesign,
  seed: number,
): Promise<Omit<Analysis, keyof LogicAnalysis>> {
  const { flipFlops, warnings } = await rateFlipFlops(job, context, ratings.sourceDelayPs, seed);
  return { gateRawFit: ratings.gateRawFit, flipFlops, flipFlopWarnings: warnings };
}

async function analyzeLogic(
  job: Job,
  context: DesignContext,
  rated: RatedDesign,
  options: AnalysisOptions,
): Promise<LogicAnalysis> {
  if (options.method === 'descriptor') return descriptorLogic(rated, context);
  const sampling = samplingOf(context, rated, options);
  const totals = sampling ? await sampleFit(job, sampling, options) : new StrikeTotals();
  return sampledLogic(samplingBasis(context, rated, options), totals);
}

function descriptorLogic({ widthsPs, ratings }: RatedDesign, { settings }: DesignContext): LogicAnalysis {
  const { gateFit, endpointFit, waterfall } = ratings;
  return {
    fit: waterfall.captured,
    interval: null,
    gateFit,
    endpointFit,
    waterfall,
    widths: WidthTally.ofGrid(widthsPs, ratings.widthFit).histogram(),
    byClock: fitByClock(
      waterfall.captured,
      Array.from(ratings.widthFit, (fit, i) => [widthsPs[i], fit]),
      settings,
    ),
    strikeCount: 0,
    statistics: ratings.statistics,
    warnings: settings.multipleShare > 0 ? ['the method descriptor counts single strikes only'] : [],
  };
}

/** The result is undefined for a design that has nothing to strike. */
export function samplingOf(
  { design, settings, placement }: DesignContext,
  { model, vectors, statistics, ratings }: RatedDesign,
  { method, seed }: AnalysisOptions,
): SamplingSetup | undefined {
  if (ratings.waterfall.strikes === 0) return undefined;
  const { circuit } = design;
  const proposal = buildProposal(circuit, ratings.sites, statistics, settings, method === 'auto');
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
  { ratings }: RatedDesign,
  { method, precision, strikes }: AnalysisOptions,
): SamplingBasis => ({
  strikesPerBatch: strikesPerBatchOf(circuit),
  precision: precision ?? (strikes === undefined ? DEFAULT_PRECISION : undefined),
  isSteadied: method === 'auto',
  map: { waterfall: ratings.waterfall, gateFit: [...ratings.gateFit], endpointFit: [...ratings.endpointFit] },
  endpointNets: [...circuit.endpointNet],
  clocksPs: sweptClocksPs(settings),
  statistics: method === 'auto' ? ratings.statistics : [],
});
