/** The descriptors' forward pass, which is the paper's: it injects, propagates and merges rates, and so rates every endpoint. */
import { mix, sum } from '../arrays.ts';
import { gateCount, netCount } from '../circuit/circuit.ts';
import { PULSES_PER_ARC } from '../pulses/cell-pulses.ts';
import {
  CATEGORY_COUNT,
  kindOf,
  PULSES_PER_KIND,
  PULSES_PER_NET,
  WIDTH_COUNT,
} from '../pulses/pulse-grid.ts';
import { worthAtEndpoints } from './endpoint-worth.ts';
import { GateTables, type LoadedArc, scatter } from './gate-tables.ts';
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
export function carryDescriptors(input: DescriptorInput): Arrivals {
  const { circuit, statistics } = input;
  const { sourceCount, readerStart, readerGate } = circuit;
  const { paths, valueChance, pathWeight, endpointsOn } = pathWeights(input);
  const [tables, worthAt] = [new GateTables(input), worthAtEndpoints(input)];
  const descriptors = new NetBuffers(PULSES_PER_NET);
  const [netRate, widthRate] = [new Float64Array(netCount(circuit)), new Float64Array(WIDTH_COUNT)];
  for (let gate = 0; gate < gateCount(circuit); gate++) {
    const [net, first] = [sourceCount + gate, statistics.stateStart[gate]];
    const rates = descriptors.of(net);
    inject(tables, gate, paths.subarray(first), rates);
    for (const arc of tables.arcsAt(gate)) {
      const arriving = descriptors.peek(arc.net);
      const share = paths[first + arc.state] / pathWeight[2 * arc.net + arc.inputValue];
      if (arriving && share > 0) propagate(arc, arriving, share, rates);
    }
    if (endpointsOn[net] > 0) {
      const { captured, wrong } = worthAt(net);
      for (let pulse = 0; pulse < PULSES_PER_NET; pulse++) {
        const at = 2 * net + Number(pulse >= PULSES_PER_NET / 2);
        const rate = (rates[pulse] * valueChance[at]) / pathWeight[at];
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

function propagate(arc: LoadedArc, arriving: Float32Array, share: number, rates: Float32Array): void {
  const { transfers, fraction } = arc;
  for (let category = 0; category < CATEGORY_COUNT; category++) {
    const kind = kindOf(arc.outputValue, category + arc.stages);
    const first = kindOf(arc.inputValue, category) * PULSES_PER_KIND;
    let light = arc.firstTransfer + 2 * category * PULSES_PER_KIND;
    for (let pulse = first; pulse < first + PULSES_PER_KIND; pulse++, light += 2) {
      if (arriving[pulse] === 0) continue;
      const heavy = light + 2 * PULSES_PER_ARC;
      const width = mix(transfers[light], transfers[heavy], fraction);
      if (width > 0)
        scatter(
          rates,
          kind,
          width,
          mix(transfers[light + 1], transfers[heavy + 1], fraction),
          share * arriving[pulse],
        );
    }
  }
}
