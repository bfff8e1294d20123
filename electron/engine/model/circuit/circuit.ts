/** A netlist bound to a library, as the flat arrays that every method and thread shares. */
import type { Filter } from '../../../api/changes.ts';
import { range, sharedInts, startsOf } from '../../base/arrays.ts';
import type { LogicCell, SequentialCell } from '../library/cell.ts';
import type { DesignInstance, InstanceTable } from './instance-table.ts';
import type { Triplication } from './triplication.ts';

export type { DesignInstance };

/**
 * Nets are numbered sources first (constant 0, constant 1, inputs, flip-flop outputs) and then one for each gate,
 * so gate g drives net `sourceCount + g`. Gates are in topological order. Each `xStart` array has one more
 * entry than its owners: owner i has the entries from `xStart[i]` up to `xStart[i + 1]`.
 */
export interface Circuit {
  sourceCount: number;
  /** The bits of a vector: one for each input, then one for each flip-flop, then the outputs of boundaries. */
  bitCount: number;
  /** The bit that each source carries, or -1 for none. */
  sourceBit: Int32Array;
  /** 1 where a source carries the opposite of its bit, or is the constant 1. */
  sourceInverted: Int32Array;
  /** The cells in use; `gateCell` indexes them. */
  cells: LogicCell[];
  gateCell: Int32Array;
  pinStart: Int32Array;
  pinNet: Int32Array;
  /** For each net, the gates that read it, once for each pin. */
  readerStart: Int32Array;
  readerGate: Int32Array;
  endpointNet: Int32Array;
  /** For each net, the first endpoint on it, or -1. */
  netEndpoint: Int32Array;
  /** The nets whose endpoints filter pulses. */
  netFilters?: Map<number, Filter>;
}

/** A circuit with all that only people need. It stays on one thread. */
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
  /** Every name that the file has for a net, and the net's number here; negative for one that is not in use. */
  fileNets: { names: string[]; numbers: Int32Array };
  /** For each net, the pins of the file's cells that it drives. A net inside a cell has none. */
  pinCounts: Int32Array;
  instances: InstanceTable;
  registers: Register[];
  /** By the name of the original register. */
  triplications: Map<string, Triplication>;
  /** Each passes its clock while any of its enables is high. */
  clockGates: { output: number; clock: number; enables: number[] }[];
  boundaries: { name: string; cell: string }[];
  pinLoads: PinLoad[];
  /** By the path of each use of a module; the top's is empty. */
  moduleTypes: Map<string, string>;
  warnings: string[];
}

/** A place where a pulse can be captured: a primary output, or a data pin of a flip-flop or of a black box. */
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

/** An input of a flip-flop or a boundary. `cell` is missing where the library has none to stand for it. */
export interface PinLoad {
  instance: string;
  net: number;
  cell?: SequentialCell;
  pin: number;
}

export interface Source {
  bit: number;
  inverted: boolean;
}

export const CONSTANT_SOURCES: Source[] = [
  { bit: -1, inverted: false },
  { bit: -1, inverted: true },
];

/** One for each bit, in order. */
export const bitSources = (count: number): Source[] => range(count).map((bit) => ({ bit, inverted: false }));

export const gateCount = (circuit: Circuit): number => circuit.gateCell.length;
export const netCount = (circuit: Circuit): number => circuit.sourceCount + gateCount(circuit);
export const cellOf = (circuit: Circuit, gate: number): LogicCell => circuit.cells[circuit.gateCell[gate]];

export const inputsOf = ({ pinStart, pinNet }: Circuit, gate: number): Int32Array =>
  pinNet.subarray(pinStart[gate], pinStart[gate + 1]);

export const readersOf = ({ readerStart, readerGate }: Circuit, net: number): Int32Array =>
  readerGate.subarray(readerStart[net], readerStart[net + 1]);

/** `gates` are in topological order, and their inputs already have their final numbers. */
export function buildCircuit(
  sources: Source[],
  gates: { cell: LogicCell; inputs: number[] }[],
  endpointNets: number[],
): Circuit {
  const pinStart = startsOf(gates.map(({ inputs }) => inputs.length));
  const pinNet = sharedInts(gates.flatMap(({ inputs }) => inputs));
  return assembleCircuit(sources, { cells: gates.map(({ cell }) => cell), pinStart, pinNet }, endpointNets);
}

/** The same from columns, where `cells` has one entry for each gate. */
export function assembleCircuit(
  sources: Source[],
  gates: Pick<Circuit, 'cells' | 'pinStart' | 'pinNet'>,
  endpointNets: number[],
): Circuit {
  const cells = [...new Set(gates.cells)];
  const cellNumbers = new Map(cells.map((cell, i) => [cell, i]));
  const gateCell = sharedInts(gates.cells.length);
  for (let gate = 0; gate < gateCell.length; gate++) gateCell[gate] = cellNumbers.get(gates.cells[gate]) ?? 0;
  const count = sources.length + gateCell.length;
  return {
    sourceCount: sources.length,
    bitCount: sources.reduce((most, { bit }) => Math.max(most, bit + 1), 0),
    sourceBit: sharedInts(sources.map(({ bit }) => bit)),
    sourceInverted: sharedInts(sources.map(({ inverted }) => Number(inverted))),
    cells,
    gateCell,
    pinStart: gates.pinStart,
    pinNet: gates.pinNet,
    ...readersOfNets(gates, count),
    ...endpointsOfNets(endpointNets, count),
  };
}

/** The circuit with more gates after its own, other endpoints and no filters. It shares the arrays that stay the same. */
export function extendCircuit(
  circuit: Circuit,
  gates: { cell: LogicCell; inputs: number[] }[],
  endpointNets: number[],
): Circuit {
  const count = netCount(circuit) + gates.length;
  const ended = { ...circuit, ...endpointsOfNets(endpointNets, count), netFilters: undefined };
  if (gates.length === 0) return ended;
  const joined = (first: Int32Array, rest: number[]): Int32Array => {
    const all = sharedInts(first.length + rest.length);
    all.set(first);
    all.set(rest, first.length);
    return all;
  };
  const cells = [...new Set([...circuit.cells, ...gates.map(({ cell }) => cell)])];
  let pinCount = circuit.pinNet.length;
  const pins = {
    pinStart: joined(
      circuit.pinStart,
      gates.map(({ inputs }) => (pinCount += inputs.length)),
    ),
    pinNet: joined(
      circuit.pinNet,
      gates.flatMap(({ inputs }) => inputs),
    ),
  };
  const gateCell = joined(
    circuit.gateCell,
    gates.map(({ cell }) => cells.indexOf(cell)),
  );
  return { ...ended, cells, gateCell, ...pins, ...readersOfNets(pins, count) };
}

function readersOfNets(
  { pinStart, pinNet }: Pick<Circuit, 'pinStart' | 'pinNet'>,
  count: number,
): Pick<Circuit, 'readerStart' | 'readerGate'> {
  const next = new Int32Array(count);
  for (const net of pinNet) next[net]++;
  const readerStart = startsOf(next);
  const readerGate = sharedInts(pinNet.length);
  next.set(readerStart.subarray(0, count));
  for (let gate = 0; gate < pinStart.length - 1; gate++)
    for (let pin = pinStart[gate]; pin < pinStart[gate + 1]; pin++) readerGate[next[pinNet[pin]]++] = gate;
  return { readerStart, readerGate };
}

function endpointsOfNets(nets: number[], count: number): Pick<Circuit, 'endpointNet' | 'netEndpoint'> {
  const netEndpoint = sharedInts(count).fill(-1);
  for (const [endpoint, net] of nets.entries()) if (netEndpoint[net] < 0) netEndpoint[net] = endpoint;
  return { endpointNet: sharedInts(nets), netEndpoint };
}

/** The gates that a change on any of `gates` can reach, those included, in topological order. */
export function fanOutCone(circuit: Circuit, gates: number[]): number[] {
  const cone = new Set(gates);
  for (const gate of cone)
    for (const reader of readersOf(circuit, circuit.sourceCount + gate)) cone.add(reader);
  return [...cone].sort((a, b) => a - b);
}

/** The nets that any of `nets` depends on, those included. */
export function fanInCone(circuit: Circuit, nets: Iterable<number>): Set<number> {
  const cone = new Set(nets);
  for (const net of cone)
    if (net >= circuit.sourceCount)
      for (const input of inputsOf(circuit, net - circuit.sourceCount)) cone.add(input);
  return cone;
}

/** For each gate, the most gates on a path from a source to its output. */
export function gateLevels(circuit: Circuit): Int32Array {
  const levels = new Int32Array(netCount(circuit));
  for (let gate = 0; gate < gateCount(circuit); gate++)
    levels[circuit.sourceCount + gate] =
      1 + Math.max(0, ...inputsOf(circuit, gate).map((net) => levels[net]));
  return levels.subarray(circuit.sourceCount);
}
