/**
 * What the optimiser may choose, as plain data for a worker thread. A decision is the cell of a gate, the filter of a
 * net's endpoints or the form of a register, and decisions are numbered in that order. Each has a list of options, of
 * which option 0 is the netlist as it is.
 */
import type { Filter } from '../../api/changes.ts';
import type { Objective } from '../../api/hardening.ts';
import type { Settings } from '../../api/settings.ts';
import type { CellPulses } from '../characterize/pulses/cell-pulses.ts';
import type { CellBinding } from '../model/circuit/cell-binding.ts';
import type { Circuit } from '../model/circuit/circuit.ts';
import type { LogicCell } from '../model/library/cell.ts';
import type { StateStatistics } from '../simulate/logic/state-statistics.ts';
import type { Launch, PathEnds } from '../simulate/timing/path-ends.ts';
import type { TimingTables } from '../simulate/timing/timer.ts';

/** An option of a gate: one of the problem's cells, with its pins in one order. */
export interface Variant extends CellBinding {
  area: number;
  /** A code that is equal for variants that have each input on the pin of the same name. */
  order: number;
}

export interface RegisterOption {
  cell: string;
  isTripled: boolean;
  /** The area and the FIT are those of the flip-flops alone, since voters count as gates. */
  area: number;
  fit: number;
  /** What it adds to the fixed load of each of the register's inputs. */
  loadsFf: number[];
  launch: Launch;
}

/**
 * The circuit has the register triplicated from the start, so that no move changes the graph. Until that option is
 * chosen its voters are dormant: they count for nothing, and the register drives their outputs itself.
 */
export interface RegisterDecision {
  name: string;
  inputs: number[];
  outputs: number[];
  voterGates: number[];
  options: RegisterOption[];
}

export interface Problem {
  circuit: Circuit;
  statistics: StateStatistics;
  settings: Settings;
  widthsPs: Float32Array;
  objective: Objective;
  /** Every cell that a gate may get, the circuit's own first. `pulses` and the timing tables are in this order. */
  cells: LogicCell[];
  pulses: CellPulses[];
  /** For each of the circuit's cells, the options of a gate that has it. */
  variants: Variant[][];
  /** For each gate, 1 if it may be changed. */
  isFree: Uint8Array;
  /** The weakest comes first. Option i of a net in `filterNets` is filter i - 1. */
  filters: Filter[];
  filterNets: number[];
  registers: RegisterDecision[];
  /** The simulated tables, then Liberty's if there are any. The delay budget holds for each. */
  timings: TimingTables[];
  /** For each net, its load apart from the pins of gates. */
  fixedFf: Float32Array;
  ends: PathEnds;
  /** The area and the FIT of all that no decision changes. */
  otherArea: number;
  otherFit: number;
}

/** A move that was made. */
export type Step = [decision: number, option: number];
