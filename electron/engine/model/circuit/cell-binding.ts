/** Which cell stands in a gate's place, and how its pins are wired. It can change while the circuit stays as it is. */
import { range } from '../../base/index.ts';
import type { Circuit } from './circuit.ts';

/** The gate's inputs and states keep the numbers that they have in the circuit. */
export interface CellBinding {
  /** Its place in a list of cells that begins with the circuit's own. */
  cell: number;
  /** The gate's input on each of the cell's pins, and the pin that each input is on. */
  inputOn: number[];
  pinOf: number[];
  /** The gate's state for each of the cell's. */
  states: Uint8Array;
}

/** For each of the circuit's cells, the binding that leaves a gate as it is. */
export const ownBindings = ({ cells }: Circuit): CellBinding[] =>
  cells.map(({ inputs, truth }, cell) => ({
    cell,
    inputOn: range(inputs.length),
    pinOf: range(inputs.length),
    states: Uint8Array.from(truth.keys()),
  }));
