/**
 * What both passes of the descriptor method read: each gate's tables, the weights of the paths, and the response of
 * the endpoints. A caller may change loads, filters and the cells of gates between passes, but not the logic.
 */
import { getOrInsert } from '../../../base/index.ts';
import {
  GateTables,
  type GateTablesInput,
  type LoadedArc,
  type LoadedCell,
} from '../../../characterize/pulses/gate-tables.ts';
import { type PulseKernel, pulseKernels } from '../../../characterize/pulses/kernel.ts';
import { type CellBinding, ownBindings } from '../../../model/circuit/cell-binding.ts';
import { endpointResponse } from './endpoint-response.ts';
import { type PathWeights, pathWeights, type PathWeightsInput } from './path-weights.ts';

export interface DescriptorInput extends GateTablesInput, PathWeightsInput {
  widthsPs: Float32Array;
  /** For each gate, what stands in place of the circuit's own cell. */
  bindings?: CellBinding[];
  /** For each net, a filter before its endpoints that stands in place of the circuit's own. */
  filters?: ({ widthPs: number } | undefined)[];
}

export interface DescriptorModel extends DescriptorInput, PathWeights {
  tables: GateTables;
  kernel: PulseKernel;
  bindingOf: (gate: number) => CellBinding;
  tablesOf: (gate: number) => LoadedCell;
  /** The place of one of the cell's states in `paths` and in the statistics of states. */
  stateIndex: (gate: number, binding: CellBinding, state: number) => number;
  inputNetOf: (gate: number, binding: CellBinding, arc: LoadedArc) => number;
  /** Of all the paths from the arc's input net, the share that goes on through the arc. It is 0 for a source. */
  shareThrough: (gate: number, binding: CellBinding, arc: LoadedArc) => number;
  /** The errors that each pulse makes at one endpoint: behind a filter of that width, or behind that of a net. */
  responseBehind: (filterPs: number) => Float32Array;
  responseAt: (net: number) => Float32Array;
}

export function descriptorModel(input: DescriptorInput): DescriptorModel {
  const { circuit, statistics, loadsFf, bindings, filters } = input;
  const weights = pathWeights(input);
  const tables = new GateTables(input);
  const responses = new Map<number, Float32Array>();
  const own = ownBindings(circuit);
  const model: DescriptorModel = {
    ...input,
    ...weights,
    tables,
    kernel: new (pulseKernels().PulseKernel)(),
    bindingOf: (gate) => bindings?.[gate] ?? own[circuit.gateCell[gate]],
    tablesOf: (gate) => tables.cellAt(model.bindingOf(gate).cell, loadsFf[gate]),
    stateIndex: (gate, { states }, state) => statistics.stateStart[gate] + states[state],
    inputNetOf: (gate, { inputOn }, { pin }) => circuit.pinNet[circuit.pinStart[gate] + inputOn[pin]],
    shareThrough: (gate, binding, arc) => {
      const net = model.inputNetOf(gate, binding, arc);
      return net < circuit.sourceCount
        ? 0
        : weights.paths[model.stateIndex(gate, binding, arc.state)] /
            weights.pathWeight[2 * net + arc.inputValue];
    },
    responseBehind: (filterPs) =>
      getOrInsert(responses, filterPs, () => endpointResponse(input.widthsPs, input.settings, filterPs)),
    responseAt: (net) => model.responseBehind((filters?.[net] ?? circuit.netFilters?.get(net))?.widthPs ?? 0),
  };
  return model;
}
