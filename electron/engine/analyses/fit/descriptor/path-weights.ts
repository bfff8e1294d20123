/**
 * How often the paths from each net carry a flip to an endpoint. Both passes of the descriptor method weigh by this.
 * The weights come from simulated logic, which is our own correction for reconvergence. They know nothing of timing,
 * so a flip that arrives only as a hazard has no weight.
 */
import { type Circuit, gateCount, netCount } from '../../../model/circuit/circuit.ts';
import { arcsOf } from '../../../model/library/cell.ts';
import type { StateStatistics } from '../../../simulate/logic/state-statistics.ts';

export interface PathWeightsInput {
  circuit: Circuit;
  statistics: StateStatistics;
  /** Adds up paths and endpoints as Rao et al. (2007) do, with no correction for reconvergence. */
  plainPaths?: boolean;
}

export interface PathWeights {
  /** For each gate and state, the number of endpoints that its flip reaches, as a mean over all vectors. */
  paths: Float32Array;
  /** At 2 * net + value: the probability that a gate's output rests at that value. */
  valueProbability: Float64Array;
  /** At 2 * net + value: the weight of all the paths from the net while it rests at that value. */
  pathWeight: Float64Array;
  /** The number of endpoints on each net. */
  endpointsOn: Int32Array;
}

/** A flip that gets through only by several paths at once has no path of its own. This weight makes it arrive intact. */
const UNSEEN_PATH = 1e-12;

export const hasNoPath = ({ pathWeight }: PathWeights, net: number, value: number): boolean =>
  pathWeight[2 * net + value] <= 2 * UNSEEN_PATH;

/** The part of a net's `pathWeight` that ends on the net itself. */
export const ownWeightOf = (
  { endpointsOn, valueProbability }: PathWeights,
  net: number,
  value: number,
): number => endpointsOn[net] * valueProbability[2 * net + value] + UNSEEN_PATH;

export function pathWeights({ circuit, statistics, plainPaths }: PathWeightsInput): PathWeights {
  const paths = plainPaths ? new Float32Array(statistics.endpoints) : statistics.endpoints;
  const valueProbability = new Float64Array(2 * netCount(circuit));
  const pathWeight = new Float64Array(2 * netCount(circuit));
  const endpointsOn = new Int32Array(netCount(circuit));
  const weights = { paths, valueProbability, pathWeight, endpointsOn };
  for (const net of circuit.endpointNet) endpointsOn[net]++;
  const arcs = circuit.cells.map(arcsOf);
  for (let gate = gateCount(circuit) - 1; gate >= 0; gate--) {
    const net = circuit.sourceCount + gate;
    const first = statistics.stateStart[gate];
    const { truth } = circuit.cells[circuit.gateCell[gate]];
    for (let state = 0; state < truth.length; state++)
      valueProbability[2 * net + truth[state]] += statistics.probability[first + state];
    for (let value = 0; value < 2; value++) pathWeight[2 * net + value] += ownWeightOf(weights, net, value);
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
  return weights;
}
