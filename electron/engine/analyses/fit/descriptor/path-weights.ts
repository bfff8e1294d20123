/** How often the paths from each net carry a flip to an endpoint. Both passes of the descriptors weigh by this. */
import type { Settings } from '../../../../api/settings.ts';
import type { CellPulses } from '../../../characterize/pulses/cell-pulses.ts';
import { type Circuit, gateCount, netCount } from '../../../model/circuit/circuit.ts';
import { arcsOf } from '../../../model/library/cell.ts';
import type { StateStatistics } from '../../../simulate/logic/state-statistics.ts';

export interface DescriptorInput {
  circuit: Circuit;
  /** In the order of the circuit's cells. */
  pulses: CellPulses[];
  widthsPs: Float32Array;
  loadsFf: Float32Array;
  statistics: StateStatistics;
  settings: Settings;
  /** Adds up paths and endpoints as the paper does, with no correction for reconvergence. */
  plainPaths: boolean;
}

export interface PathWeights {
  /** For each gate and state, the endpoints that its flip reaches, as a mean over all vectors. */
  paths: Float32Array;
  /** For each net and rest value: its probability, and the weight of all the paths from it. A source has only the latter. */
  valueProbability: Float64Array;
  pathWeight: Float64Array;
  endpointsOn: Int32Array;
}

/** A flip that gets through only by several paths at once has no path of its own, and counts as arriving intact. */
export const UNSEEN_PATH = 1e-12;

export function pathWeights({ circuit, statistics, plainPaths }: DescriptorInput): PathWeights {
  const paths = plainPaths ? new Float32Array(statistics.endpoints) : statistics.endpoints;
  const valueProbability = new Float64Array(2 * netCount(circuit));
  const pathWeight = new Float64Array(2 * netCount(circuit));
  const endpointsOn = new Int32Array(netCount(circuit));
  for (const net of circuit.endpointNet) endpointsOn[net]++;
  const arcs = circuit.cells.map(arcsOf);
  for (let gate = gateCount(circuit) - 1; gate >= 0; gate--) {
    const net = circuit.sourceCount + gate;
    const first = statistics.stateStart[gate];
    const { truth } = circuit.cells[circuit.gateCell[gate]];
    for (let state = 0; state < truth.length; state++)
      valueProbability[2 * net + truth[state]] += statistics.probability[first + state];
    for (let at = 2 * net; at < 2 * net + 2; at++)
      pathWeight[at] += endpointsOn[net] * valueProbability[at] + UNSEEN_PATH;
    for (let state = 0; plainPaths && state < truth.length; state++) {
      const at = 2 * net + truth[state];
      paths[first + state] =
        (statistics.probability[first + state] / (valueProbability[at] || 1)) *
        (pathWeight[at] - UNSEEN_PATH);
    }
    for (const { state, pin } of arcs[circuit.gateCell[gate]])
      pathWeight[2 * circuit.pinNet[circuit.pinStart[gate] + pin] + ((state >> pin) & 1)] +=
        paths[first + state];
  }
  return { paths, valueProbability, pathWeight, endpointsOn };
}
