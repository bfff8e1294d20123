/**
 * What the optimiser may choose, as plain data for a worker. A decision is a gate, the filter of a net's endpoints or a
 * register, numbered in that order. Option 0 of each is the netlist as it is.
 */
import type { Filter } from '../../api/changes.ts';
import type { Objective } from '../../api/hardening.ts';
import type { Settings } from '../../api/settings.ts';
import type { CellPulses } from '../characterize/pulses/cell-pulses.ts';
import type { Circuit } from '../model/circuit/circuit.ts';
import type { LogicCell } from '../model/library/cell.ts';
import type { StateStatistics } from '../simulate/logic/state-statistics.ts';
import type { Launch } from '../simulate/timing/path-ends.ts';
import type { TimingTables } from './timing-tables.ts';

/** A cell in a gate's place. The gate's inputs and states keep the numbers that they have in the circuit. */
export interface Variant {
  /** Among the problem's cells. */
  cell: number;
  area: number;
  /** The gate's input on each of the cell's pins, and the pin that each input is on. */
  inputOn: number[];
  pinOf: number[];
  /** The same for variants that have each input on the pin of the same name. */
  order: number;
  /** The gate's state for each of the cell's. */
  states: Uint8Array;
}

export interface RegisterOption {
  cell: string;
  isTripled: boolean;
  /** Of the flip-flops alone. Voters are gates. */
  area: number;
  fit: number;
  /** What it adds to the fixed load of each of the register's inputs. */
  loadsFf: number[];
  launch: Launch;
}

/** The circuit has it triplicated. Until that is chosen its voters lie dormant, and it drives their outputs itself. */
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
  /** The circuit's own come first. */
  cells: LogicCell[];
  pulses: CellPulses[];
  /** For each of the circuit's cells. */
  variants: Variant[][];
  isFree: Uint8Array;
  /** Weakest first. Option i of a net in `filterNets` is filter i - 1. */
  filters: Filter[];
  filterNets: number[];
  registers: RegisterDecision[];
  /** The simulated ones, then Liberty's if there are any. None may show added delay. */
  timings: TimingTables[];
  fixedFf: Float32Array;
  constant: Int8Array;
  launches: Launch[];
  /** For each endpoint: when its data is due, and the delay of a filter that it came with. */
  requiredPs: number[];
  givenFilterPs: number[];
  /** Of all that no decision changes. */
  otherArea: number;
  otherFit: number;
}

export type Step = [decision: number, option: number];
