/** Loads the native kernels (native/addon.cc) and gives them types. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Settings } from '../api/settings.ts';
import type { Polarity } from './cells/cell.ts';
import type { VoltageAxis } from './cells/device-table.ts';
import type { Circuit } from './circuit/circuit.ts';
import { PACKAGE_ROOT } from './package-root.ts';

/** A block of logic values has `WORDS_PER_NET` words for each net, and one vector in each of its bit lanes. */
export const LANES = 256;
export const OBSERVED_BLOCKS = 4;
export const WORDS_PER_NET = LANES / 32;

export interface LogicKernel {
  /** Fills in the gates' values from the sources'. */
  simulate(values: Uint32Array): void;
  /** Faster, but leaves only the endpoints' values, in the rows that `endpointRows` gives. */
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
  /** For each lane, how many endpoints change when the gate's output is flipped. */
  countFlipped(values: Uint32Array, gate: number, counts: Int32Array): void;
  /** The lanes in which an unknown on the gate's output makes some endpoint unknown. */
  reachOfUnknown(values: Uint32Array, gate: number, lanes: Uint32Array): void;
  /** Adds three numbers for each gate and state: its lanes, those whose flip reaches an endpoint, the endpoints reached. */
  tally(values: Uint32Array, tallies: Float64Array): void;
  /**
   * Adds three numbers for each net: the lanes in which it is 1, and those that show it stuck at 0 and at 1. It takes
   * the values of `OBSERVED_BLOCKS` blocks, one after another.
   */
  observe(blocks: Uint32Array, hasExactStems: boolean, counts: Int32Array): void;
}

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

/** By default the shape is the square-root one. */
export type StrikePulse = Pick<Settings, 'tauPs'> & Partial<Pick<Settings, 'strikeShape' | 'risePs'>>;

export interface TransientModel extends StrikePulse {
  circuit: Circuit;
  /** In the order of the circuit's cells. */
  cells: CellModel[];
  axis: VoltageAxis;
  /** For each net, its wires, output load and flip-flop pins. The kernel reads it anew at each run. */
  fixedFf: Float32Array;
  vdd: number;
  /** How far a step may stray from a straight line, over VDD. */
  tolerance: number;
}

export interface Strike {
  gate: number;
  node: number;
  junction: Polarity;
  chargeFc: number;
  /** By default 0. */
  startPs?: number;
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

/** Follows upsets of registers, as differences from a fault-free block. */
export interface InjectionKernel {
  /** One fault for each of these registers, in every lane. */
  start(registers: Int32Array): void;
  /** One cycle. Two counts for each fault: the lanes in which an output has been wrong, and those with that or a wrong register. */
  step(values: Uint32Array, counts: Int32Array): void;
  /** Apart from the faults: adds, for each register, the lanes in which its upset reaches any endpoint in one cycle. */
  addReaching(values: Uint32Array, registers: Int32Array, counts: Int32Array): void;
  /** Triples of a fault, a register that the last step left wrong, and in how many lanes. */
  changes(): Int32Array;
}

/** The first four are those of a `LoadedArc`. Each net's pulses come with the value that it rests at. */
type ArcMove = (
  transfers: Float32Array,
  firstTransfer: number,
  fraction: number,
  stages: number,
  input: Float32Array,
  inputValue: number,
  output: Float32Array,
  outputValue: number,
  weight: number,
) => void;

export interface PulseKernel {
  /** Adds to each pulse of `input` the worth of what comes out. A pulse has two floats. */
  pull: ArcMove;
  /** Adds to the rates of `output` those of `input` that get through. */
  push: ArcMove;
}

interface Kernels {
  /** Those that this processor has, best first. A kernel takes the best unless told otherwise. */
  instructionSets: string[];
  /** The words of the array that come before the start of a cache line: fewer than 16. */
  wordsBeforeLine(words: Uint32Array): number;
  LogicKernel: new (circuit: Circuit, instructionSet?: string) => LogicKernel;
  /** The circuit's first endpoints are the registers' next values. Register r drives the sources from `outputStart[r]` of `outputNet`. */
  InjectionKernel: new (
    circuit: Circuit,
    outputStart: Int32Array,
    outputNet: Int32Array,
    instructionSet?: string,
  ) => InjectionKernel;
  PulseKernel: new (instructionSet?: string) => PulseKernel;
  TransientKernel: new (model: TransientModel, instructionSet?: string) => TransientKernel;
}

let loaded: Kernels | undefined;

/** `SETSCOPE_KERNELS` names another build, such as one with sanitizers. */
export const kernels = (): Kernels =>
  (loaded ??= createRequire(import.meta.url)(
    process.env.SETSCOPE_KERNELS ?? join(PACKAGE_ROOT, 'native/build/Release/kernels.node'),
  ) as Kernels);

/** Zeros that begin a cache line, so that no net's lanes straddle two. */
export function alignedWords(length: number): Uint32Array {
  const padded = new Uint32Array(new ArrayBuffer(4 * (length + 16)));
  const first = kernels().wordsBeforeLine(padded);
  return padded.subarray(first, first + length);
}
