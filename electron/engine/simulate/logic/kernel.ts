/** The types of the native logic kernels, which are in native/logic-kernels.cc. */
import { type Kernels, kernels } from '../../base/index.ts';
import type { LogicGraph } from '../../model/logic/logic-graph.ts';

export const OBSERVED_BLOCKS = 4;

export interface LogicKernel {
  /** Fills in the gates' values from the sources'. */
  simulate(values: Uint32Array): void;
  /** It is faster, but leaves only the endpoints' values, in the rows that `endpointRows` gives. */
  simulateEndpoints(values: Uint32Array): void;
  endpointRows(): Int32Array;
  /** Copies rows of `WORDS_PER_NET` words. A negative row reads as zeros. */
  gather(
    from: Uint32Array,
    fromRows: Int32Array,
    to: Uint32Array,
    toRows: Int32Array,
    isInverted?: Int32Array,
  ): void;
  /** Counts, for each lane, how many endpoints change when the gate's output is flipped. */
  countFlipped(values: Uint32Array, gate: number, counts: Int32Array): void;
  /** Finds the lanes in which an unknown on the gate's output makes some endpoint unknown. */
  reachOfUnknown(values: Uint32Array, gate: number, lanes: Uint32Array): void;
  /** Adds three numbers for each gate and state: its lanes, those whose flip reaches an endpoint, the endpoints reached. */
  tally(values: Uint32Array, tallies: Float64Array): void;
  /**
   * Adds three numbers for each net: the lanes in which it is 1, and those that show it stuck at 0 and at 1. It takes
   * the values of `OBSERVED_BLOCKS` blocks, one after another.
   */
  observe(blocks: Uint32Array, hasExactStems: boolean, counts: Int32Array): void;
}

/** Follows upsets of registers, as differences from a fault-free block. */
export interface InjectionKernel {
  /** Starts one fault for each of these registers, in every lane. */
  start(registers: Int32Array): void;
  /** Runs one cycle, and gives two counts for each fault: the lanes in which an output has been wrong, and those with that or a wrong register. */
  step(values: Uint32Array, counts: Int32Array): void;
  /** Adds, for each register, the lanes in which its upset reaches any endpoint in one cycle. It leaves the faults alone. */
  addReaching(values: Uint32Array, registers: Int32Array, counts: Int32Array): void;
  /** Gives triples of a fault, a register that the last step left wrong, and in how many lanes. */
  changes(): Int32Array;
}

interface LogicKernels {
  LogicKernel: new (graph: LogicGraph, instructionSet?: string) => LogicKernel;
  /** The graph's first endpoints are the registers' next values. Register r drives the sources from `outputStart[r]` of `outputNet`. */
  InjectionKernel: new (
    graph: LogicGraph,
    outputStart: Int32Array,
    outputNet: Int32Array,
    instructionSet?: string,
  ) => InjectionKernel;
}

export const logicKernels = kernels as () => Kernels & LogicKernels;
