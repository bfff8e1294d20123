/** A design that has been characterized, and rated by the descriptors. Every method starts from this. */
import type { Job } from '../../../base/job.ts';
import type { DesignContext } from '../../../characterize/design-context.ts';
import { gateLoadsFf, transientModel } from '../../../characterize/transient-model.ts';
import type { Vectors } from '../../../model/workload.ts';
import { type StateStatistics, stateStatistics } from '../../../simulate/logic/state-statistics.ts';
import type { TransientModel } from '../../../simulate/transient/kernel.ts';
import { rateEndpointsTask } from './forward-pass.ts';
import { type GateRatings, rateGatesTask } from './gate-ratings.ts';

export interface DescriptorMap extends GateRatings {
  endpointFit: Float64Array;
  /** The rate of pulses at the endpoints, for each width of the grid. */
  widthFit: Float64Array;
}

export interface MappedDesign {
  model: TransientModel;
  vectors?: Vectors;
  statistics: StateStatistics;
  widthsPs: Float32Array;
  map: DescriptorMap;
}

export async function mapDesign(
  job: Job,
  context: DesignContext,
  seed: number,
  plainPaths = false,
): Promise<MappedDesign> {
  const { design, settings, characterizer } = context;
  const { circuit } = design;
  const { vectors } = context.workload();
  const model = await transientModel(context);
  const pulses = await characterizer.pulses(circuit.cells);
  const { widthsPs } = await characterizer.shapes();
  const statistics = await stateStatistics(job, circuit, seed, vectors);
  job.report({ stage: 'Propagating descriptors', fraction: 0 });
  const input = { circuit, pulses, widthsPs, statistics, settings, loadsFf: gateLoadsFf(model), plainPaths };
  const [ratings, { endpointShare, widthShare }] = await Promise.all([
    job.run(rateGatesTask, input),
    job.run(rateEndpointsTask, input),
  ]);
  const inFit = (share: number): number => share * ratings.endpointSum;
  const map = { ...ratings, endpointFit: endpointShare.map(inFit), widthFit: widthShare.map(inFit) };
  return { model, vectors, statistics, widthsPs, map };
}
