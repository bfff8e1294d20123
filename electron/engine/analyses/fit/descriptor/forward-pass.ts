/** The descriptors' forward pass, which is the paper's: it injects, propagates and merges rates, and so rates every endpoint. */
import { sum } from '../../../base/arrays.ts';
import { defineTask } from '../../../base/job.ts';
import { GateTables, scatter } from '../../../characterize/pulses/gate-tables.ts';
import { pulseKernels } from '../../../characterize/pulses/kernel.ts';
import { PULSES_PER_NET, WIDTH_COUNT } from '../../../characterize/pulses/pulse-grid.ts';
import { gateCount, netCount } from '../../../model/circuit/circuit.ts';
import { worthAtEndpoints } from './endpoint-worth.ts';
import { NetBuffers } from './net-buffers.ts';
import { type DescriptorInput, pathWeights } from './path-weights.ts';

/** Both are over the sum of all endpoints' FITs, which the backward pass gives. */
export interface Arrivals {
  endpointShare: Float64Array;
  /** The rate of pulses at the endpoints, for each width of the grid. */
  widthShare: Float64Array;
}

/** Any unit of rate would do. This one keeps the rarest strikes well inside the range of a float. */
const RATE_PER_UM2 = 1e12;

/** A net's rates are weighted by all the endpoints ahead of it, so each way on takes its share of them. */
function carryDescriptors(input: DescriptorInput): Arrivals {
  const { circuit, statistics } = input;
  const { sourceCount, readerStart, readerGate } = circuit;
  const { paths, valueProbability, pathWeight, endpointsOn } = pathWeights(input);
  const tables = new GateTables(input);
  const worthAt = worthAtEndpoints(input);
  const kernel = new (pulseKernels().PulseKernel)();
  const descriptors = new NetBuffers(PULSES_PER_NET);
  const netRate = new Float64Array(netCount(circuit));
  const widthRate = new Float64Array(WIDTH_COUNT);
  for (let gate = 0; gate < gateCount(circuit); gate++) {
    const net = sourceCount + gate;
    const first = statistics.stateStart[gate];
    const rates = descriptors.of(net);
    inject(tables, gate, paths.subarray(first), rates);
    for (const arc of tables.arcsAt(gate)) {
      const arriving = descriptors.peek(arc.net);
      const share = paths[first + arc.state] / pathWeight[2 * arc.net + arc.inputValue];
      if (arriving && share > 0)
        kernel.push(
          arc.transfers,
          arc.firstTransfer,
          arc.fraction,
          arc.stages,
          arriving,
          arc.inputValue,
          rates,
          arc.outputValue,
          share,
        );
    }
    if (endpointsOn[net] > 0) {
      const { captured, wrong } = worthAt(net);
      for (let pulse = 0; pulse < PULSES_PER_NET; pulse++) {
        const at = 2 * net + Number(pulse >= PULSES_PER_NET / 2);
        const rate = (rates[pulse] * valueProbability[at]) / pathWeight[at];
        netRate[net] += rate * captured[pulse];
        widthRate[pulse % WIDTH_COUNT] += rate * wrong[pulse];
      }
    }
    for (let pin = circuit.pinStart[gate]; pin < circuit.pinStart[gate + 1]; pin++)
      if (readerGate[readerStart[circuit.pinNet[pin] + 1] - 1] === gate)
        descriptors.release(circuit.pinNet[pin]);
    if (readerStart[net + 1] === readerStart[net]) descriptors.release(net);
  }
  // The two passes agree but for the flips that no single path carries, which are shared out here.
  const endpointRate = Float64Array.from(circuit.endpointNet, (net) => netRate[net]);
  const total = sum(endpointRate) || Infinity;
  return {
    endpointShare: endpointRate.map((rate) => rate / total),
    widthShare: widthRate.map((rate) => rate / total),
  };
}

function inject(tables: GateTables, gate: number, statePaths: Float32Array, rates: Float32Array): void {
  const sites = tables.sitesAt(gate);
  const { start, width, height, share } = tables.familyTableAt(gate);
  for (let site = 0; site < sites.length; site++) {
    const { areaUm2, state, kind } = sites[site];
    const rate = RATE_PER_UM2 * areaUm2 * statePaths[state];
    for (let member = start[site]; rate > 0 && member < start[site + 1]; member++)
      scatter(rates, kind, width[member], height[member], rate * share[member]);
  }
}

export const carryDescriptorsTask = defineTask('carryDescriptors', carryDescriptors);
