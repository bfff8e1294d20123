/** A design that has been characterized, and rated by the descriptors. Every method starts from this. */
import type { TransientModel } from '../kernels.ts';
import { type StateStatistics, stateStatistics } from '../masking/state-statistics.ts';
import { gateLoadsFf, type Subject, transientModel } from '../transient/transient-model.ts';
import type { Vectors } from '../workload/vectors.ts';
import type { Workshop } from '../workshop.ts';
import type { SiteRatings } from './descriptor.ts';

export interface DescriptorMap extends SiteRatings {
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
  workshop: Workshop,
  subject: Subject,
  seed: number,
  plainPaths = false,
): Promise<MappedDesign> {
  const { design, settings, characterizer } = subject;
  const { circuit } = design;
  const { vectors } = subject.workload();
  const model = await transientModel(subject);
  const pulses = await characterizer.pulses(circuit.cells);
  const { widthsPs } = await characterizer.shapes();
  const statistics = await stateStatistics(workshop, circuit, seed, vectors);
  workshop.report({ stage: 'Propagating descriptors', fraction: 0 });
  const input = { circuit, pulses, widthsPs, statistics, settings, loadsFf: gateLoadsFf(model), plainPaths };
  const [ratings, { endpointShare, widthShare }] = await Promise.all([
    workshop.run('mapDescriptors', input),
    workshop.run('carryDescriptors', input),
  ]);
  const inFit = (share: number): number => share * ratings.endpointSum;
  const map = { ...ratings, endpointFit: endpointShare.map(inFit), widthFit: widthShare.map(inFit) };
  return { model, vectors, statistics, widthsPs, map };
}
