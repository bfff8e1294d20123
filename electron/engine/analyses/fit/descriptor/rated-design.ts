/**
 * Rates a design by the descriptor method (Rao et al., 2007), in time that is linear in its size. Every method starts
 * from these ratings: they give the critical charges and the first steps of the waterfall, and they guide the
 * sampler.
 */
import type { Job } from '../../../base/index.ts';
import type { DesignContext } from '../../../characterize/design-context.ts';
import { gateLoadsFf, transientModel } from '../../../characterize/transient-model.ts';
import type { Vectors } from '../../../model/workload.ts';
import { type StateStatistics, stateStatistics } from '../../../simulate/logic/state-statistics.ts';
import type { TransientModel } from '../../../simulate/transient/kernel.ts';
import { rateEndpointsTask } from './forward-pass.ts';
import { type GateRatings, rateGatesTask } from './gate-ratings.ts';

export interface DescriptorRatings extends GateRatings {
  endpointFit: Float64Array;
  /** The rate of pulses at the endpoints, for each width of the grid. */
  widthFit: Float64Array;
}

export interface RatedDesign {
  model: TransientModel;
  vectors?: Vectors;
  statistics: StateStatistics;
  widthsPs: Float32Array;
  ratings: DescriptorRatings;
}

/** This characterizes the cells that the design uses, where the cache does not have them. */
export async function rateByDescriptors(
  job: Job,
  context: DesignContext,
  seed: number,
  plainPaths = false,
): Promise<RatedDesign> {
  const { design, settings, characterizer } = context;
  const { circuit } = design;
  const { vectors } = context.workload();
  const model = await transientModel(context);
  const pulses = await characterizer.pulses(circuit.cells);
  const { widthsPs } = await characterizer.shapes();
  const statistics = await stateStatistics(job, circuit, seed, vectors);
  job.report({ stage: 'Propagating descriptors', fraction: 0 });
  const input = { circuit, pulses, widthsPs, statistics, settings, loadsFf: gateLoadsFf(model), plainPaths };
  const [gates, { endpointShare, widthShare }] = await Promise.all([
    job.run(rateGatesTask, input),
    job.run(rateEndpointsTask, input),
  ]);
  const inFit = (share: number): number => share * gates.endpointSum;
  const ratings = { ...gates, endpointFit: endpointShare.map(inFit), widthFit: widthShare.map(inFit) };
  return { model, vectors, statistics, widthsPs, ratings };
}
