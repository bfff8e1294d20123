/**
 * The forward pass of the descriptor method, after Rao et al. (2007). It injects the rate of each pulse at its site,
 * moves the rates through the gates by table, and merges them on each net. It takes one pin at a time, so pulses that
 * meet at a gate do not interact. A net's buffer is used again once its last reader is done.
 */
import { defineTask, sum } from '../../../base/index.ts';
import { CAPTURED, PULSES_PER_NET, WIDTH_COUNT, WRONG } from '../../../characterize/pulses/pulse-grid.ts';
import { gateCount, inputsOf, netCount } from '../../../model/circuit/circuit.ts';
import { type DescriptorInput, type DescriptorModel, descriptorModel } from './descriptor-model.ts';
import { NetBuffers } from './net-buffers.ts';

/**
 * A site starts `ratePerUm2` times its area times the weight of its state, which stands for all the endpoints ahead.
 * So each arc takes its share of a net's rates. `visit` gets the rate of each pulse on each gate's output, and may
 * change the rates before they move on.
 */
export function forwardPass(
  model: DescriptorModel,
  ratePerUm2: number,
  stateWeights: Float32Array,
  visit: (net: number, rates: Float32Array) => void,
): void {
  const { circuit, kernel } = model;
  const { readerStart, readerGate } = circuit;
  const buffers = new NetBuffers(netCount(circuit), PULSES_PER_NET);
  for (let gate = 0; gate < gateCount(circuit); gate++) {
    const net = circuit.sourceCount + gate;
    const binding = model.bindingOf(gate);
    const { families, arcs } = model.tablesOf(gate);
    const rates = buffers.of(net);
    for (const [site, { areaUm2, state }] of families.sites.entries())
      families.inject(
        site,
        ratePerUm2 * areaUm2 * stateWeights[model.stateIndex(gate, binding, state)],
        rates,
      );
    for (const arc of arcs) {
      const share = model.shareThrough(gate, binding, arc);
      if (share > 0)
        kernel.push(
          arc.transfers,
          arc.firstTransfer,
          arc.fraction,
          arc.categoryStep,
          buffers.of(model.inputNetOf(gate, binding, arc)),
          arc.inputValue,
          rates,
          arc.outputValue,
          share,
        );
    }
    visit(net, rates);
    for (const input of inputsOf(circuit, gate))
      if (readerGate[readerStart[input + 1] - 1] === gate) buffers.release(input);
    if (readerStart[net + 1] === readerStart[net]) buffers.release(net);
  }
}

/** Both are shares of the sum of all endpoints' FITs, which the backward pass gives. */
export interface EndpointShares {
  endpointShare: Float64Array;
  /** The rate of pulses at the endpoints, for each width of the grid. */
  widthShare: Float64Array;
}

/** Any unit of rate would do. This one keeps the rarest strikes well inside the range of a float. */
const RATE_PER_UM2 = 1e12;

function rateEndpoints(input: DescriptorInput): EndpointShares {
  const model = descriptorModel(input);
  const netRate = new Float64Array(netCount(model.circuit));
  const widthRate = new Float64Array(WIDTH_COUNT);
  forwardPass(model, RATE_PER_UM2, model.paths, (net, rates) => {
    if (model.endpointsOn[net] === 0) return;
    const response = model.responseAt(net);
    for (let pulse = 0; pulse < PULSES_PER_NET; pulse++) {
      const at = 2 * net + Number(pulse >= PULSES_PER_NET / 2);
      const rate = (rates[pulse] * model.valueProbability[at]) / model.pathWeight[at];
      netRate[net] += rate * response[2 * pulse + CAPTURED];
      widthRate[pulse % WIDTH_COUNT] += rate * response[2 * pulse + WRONG];
    }
  });
  // The two passes agree but for the flips that no single path carries. Taking shares spreads those over the endpoints.
  const endpointRate = Float64Array.from(model.circuit.endpointNet, (net) => netRate[net]);
  const total = sum(endpointRate) || Infinity;
  return {
    endpointShare: endpointRate.map((rate) => rate / total),
    widthShare: widthRate.map((rate) => rate / total),
  };
}

export const rateEndpointsTask = defineTask('rateEndpoints', rateEndpoints);
