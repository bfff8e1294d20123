/** The types of the native kernel that moves pulses through a cell's tables, which is in native/pulse-kernel.cc. */
import { type Kernels, kernels } from '../../base/index.ts';

/** The first four are those of a `LoadedArc`. Each net's pulses come with the value that it rests at. */
type ArcMove = (
  transfers: Float32Array,
  firstTransfer: number,
  fraction: number,
  categoryStep: number,
  input: Float32Array,
  inputValue: number,
  output: Float32Array,
  outputValue: number,
  weight: number,
) => void;

export interface PulseKernel {
  /** Adds to each pulse of `input` the expected errors of what comes out, which are two floats for each pulse. */
  pull: ArcMove;
  /** Adds to the rates of `output` those of `input` that get through. */
  push: ArcMove;
}

export const pulseKernels = kernels as () => Kernels & {
  PulseKernel: new (instructionSet?: string) => PulseKernel;
};
