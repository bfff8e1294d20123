/** The types of the native transient solver, which is in native/transient-kernel.cc. */
import { type Kernels, kernels } from '../../base/index.ts';
import type { Circuit } from '../../model/circuit/circuit.ts';
import type { Strike, StrikePulse } from '../../model/strike.ts';

/** A cell for the solver. Nodes are numbered as in `Network`; any rail of a transistor's channel is its source. */
export interface CellModel {
  transistors: { drain: number; gate: number; source: number; multiplier: number; table: Float32Array }[];
  isStageOutput: Int32Array;
  /** For each state, every own node's voltage. */
  restV: Float32Array;
  /** For each state, the conductance that holds the output on its rail, and the capacitance on it. */
  holdMs: Float32Array;
  outputFf: Float32Array;
  pinFf: Float32Array;
}

export interface TransientModel extends StrikePulse {
  circuit: Circuit;
  /** In the order of the circuit's cells. */
  cells: CellModel[];
  axis: VoltageAxis;
  /** For each net, its wires, output load and flip-flop pins. The kernel reads it anew at each run. */
  fixedFf: Float32Array;
  vdd: number;
  /** How far a step may stray from a straight line, as a share of VDD. */
  tolerance: number;
}

/** Node 0 is the net itself; a higher one lies inside the cell that drives it. */
export interface Probe {
  net: number;
  node: number;
}

export interface Experiment {
  /** A simulated block, and the lane of it in which the circuit rests. */
  values: Uint32Array;
  lane: number;
  strikes: Strike[];
  /** Waveforms forced on source nets, in even samples from time 0. They must end at rest, unless the cell is `held`. */
  stimuli?: { net: number; stepPs: number; volts: Float32Array }[];
  /** For a lone cell that stores a bit: its own nodes start at these voltages, and it stays awake until `stopPs`. */
  held?: { startV: Float32Array; stopPs: number };
  probes?: Probe[];
  /** Keeps the struck cells awake until then, so that a viewer sees their inner nodes recover in full. */
  awakeUntilPs?: number;
}

export interface Outcome {
  /** Pairs of a net and a time at which it crosses VDD / 2, in order of time for each net. */
  crossings: Float64Array;
  /** For each step, its time and then each probe's voltage. */
  trace: Float32Array;
  endPs: number;
}

export interface TransientKernel {
  run(experiment: Experiment): Outcome;
}

export interface VoltageAxis {
  knotsV: Float64Array;
  /** How many wide steps lie on each side of the even ones. */
  outerCount: number;
}

export const transientKernels = kernels as () => Kernels & {
  TransientKernel: new (model: TransientModel, instructionSet?: string) => TransientKernel;
};
