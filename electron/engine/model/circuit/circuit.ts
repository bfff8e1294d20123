/**
 * The circuit, which is the third of a design's three forms: a logic graph in which every gate is a cell of a
 * library, with transistors.
 */
import type { Filter } from '../../../api/changes.ts';
import { sharedInts, startsOf } from '../../base/index.ts';
import type { LogicCell, SequentialCell } from '../library/cell.ts';
import { assembleGraph, type LogicGraph, type Source } from '../logic/logic-graph.ts';
import type { InstanceTable } from './instance-table.ts';
import type { Triplication } from './triplication.ts';

// A circuit is a logic graph, so whoever has one also needs the graph's functions.
export * from '../logic/logic-graph.ts';

export interface Circuit extends LogicGraph<LogicCell> {
  /** The nets whose endpoints filter pulses. */
  netFilters?: Map<number, Filter>;
}

/** A circuit, with the names and the records that tie it to the user's file. It stays on one thread. */
export interface Design {
  name: string;
  file: string;
  circuit: Circuit;
  netNames: string[];
  gateNames: string[];
  bitNames: string[];
  /** In the order of the circuit's `endpointNet`. */
  endpoints: Endpoint[];
  /** The first bits are the primary inputs, and the first endpoints the primary outputs. */
  inputCount: number;
  outputCount: number;
  /** Every name that the file has for a net, and that net's number here, which is negative if it is not in use. */
  fileNets: { names: string[]; numbers: Int32Array };
  /** For each net, the pins of the file's cells that it drives. A net inside a cell has none. */
  pinCounts: Int32Array;
  instances: InstanceTable;
  registers: Register[];
  /** By the name of the original register. */
  triplications: Map<string, Triplication>;
  /** Each passes its clock while any of its enables is high. */
  clockGates: { output: number; clock: number; enables: number[] }[];
  blackBoxes: { name: string; cell: string }[];
  pinLoads: PinLoad[];
  /** The module of each instance path in the hierarchy. The top's path is empty. */
  moduleTypes: Map<string, string>;
  warnings: string[];
}

/** A pulse can be captured at an endpoint: a primary output, or a data pin of a flip-flop or of a black box. */
export interface Endpoint {
  /** Results and changes refer to it by this name. Look the name up; its parts may contain slashes. */
  name: string;
  /** A primary output has neither an instance nor a pin. */
  instance?: string;
  pin?: string;
  /** The name of a flip-flop's clock net. */
  clock?: string;
  filter?: Filter;
}

export const endpointName = (instance: string, pin: string): string => `${instance}/${pin}`;

/** The name that a generic flip-flop's data pin goes by. */
export const GENERIC_DATA_PIN = 'D';

export const outputNames = ({ endpoints, outputCount }: Design): string[] =>
  endpoints.slice(0, outputCount).map(({ name }) => name);

/** A flip-flop or a latch. A generic one has no `cell`, and as `inputs` its data and then the nets of its `forces`. */
export interface Register {
  name: string;
  bit: number;
  cell?: SequentialCell;
  inputs: number[];
  outputs: number[];
  clock?: number;
  forces: { level: number; value: number }[];
  startsHigh: boolean;
}

/** An input of a flip-flop or a black box. `pin` indexes the inputs of `cell`, which a black box lacks. */
export interface PinLoad {
  instance: string;
  net: number;
  cell?: SequentialCell;
  pin: number;
}

/** `gates` are in topological order, and their inputs already have their final numbers. */
export function buildCircuit(
  sources: Source[],
  gates: { cell: LogicCell; inputs: number[] }[],
  endpointNets: number[],
): Circuit {
  const pinStart = startsOf(gates.map(({ inputs }) => inputs.length));
  const pinNet = sharedInts(gates.flatMap(({ inputs }) => inputs));
  return assembleGraph(sources, { cells: gates.map(({ cell }) => cell), pinStart, pinNet }, endpointNets);
}
