/**
 * The types of library cells. Cells are hashed as JSON into cache keys, and subcircuits are stored, so the names
 * and the order of their properties must not change.
 */

/** A junction's or a transistor's type. */
export type Polarity = 'n' | 'p';

/** Either numeric `name=value` settings, or a card that the embedded ngspice carries. */
export type ModelCard = { polarity: Polarity } & ({ settings: string } | { include: string; name: string });

/** A transistor of one model and size. Each distinct one gets a table of its own. */
export interface Device {
  model: ModelCard;
  widthUm: number;
  lengthUm: number;
  drainAreaUm2: number;
  sourceAreaUm2: number;
  drainPerimeterUm: number;
  sourcePerimeterUm: number;
  parameters: Record<string, number>;
}

export interface Transistor<Node> {
  drain: Node;
  gate: Node;
  source: Node;
  /** The number of such transistors in parallel. */
  multiplier: number;
  device: Device;
}

/** A cell as its SPICE file gives it, flattened. This is what the store keeps; all the rest is derived. */
export interface Subcircuit {
  name: string;
  /** `role` is CDL's I, O, B, P or G, where the file has it. A resistor may tie a pin to another node. */
  pins: { name: string; role?: string; tiedTo?: string }[];
  transistors: (Transistor<string> & { bulk: string })[];
}

export interface Ports {
  name: string;
  /** Every pin, rails too, in the file's order. */
  pins: string[];
  inputs: string[];
  outputs: string[];
}

/**
 * A cell's transistors on numbered nodes: its own nodes (outputs first), then its inputs, then ground, then VDD.
 * A bulk is always on its rail. A state has input i in bit i.
 */
export interface TransistorNetwork extends Ports {
  nodes: string[];
  transistors: Transistor<number>[];
}

export const groundOf = ({ nodes, inputs }: TransistorNetwork): number => nodes.length + inputs.length;
export const supplyOf = (network: TransistorNetwork): number => groundOf(network) + 1;

/** A reverse-biased junction. */
export interface Site {
  node: number;
  junction: Polarity;
  areaUm2: number;
  /** Amplifying stages between the node and the cell's output. */
  stagesToOutput: number;
}

export interface LogicCell extends TransistorNetwork {
  kind: 'logic';
  /** The output in each state. */
  truth: (0 | 1)[];
  /** The sites in each state. */
  sites: Site[][];
  /** Whether each own node is an output or drives a gate, as opposed to lying inside a stack. */
  isStageOutput: boolean[];
  /** The states in which a tri-state output is not driven. The last transistor then pulls it low, weakly. */
  released?: number[];
  /** The states in which transistors fight. The output counts as 0. */
  unsettled?: number[];
}

/** A cell with several outputs, or with outputs that are tied to a rail. Each part comes after those that it reads. */
export interface CompositeCell extends Ports {
  kind: 'composite';
  parts: LogicCell[];
  ties: { pin: string; value: number }[];
}

/** A cell that Liberty describes, and of which there are no transistors. */
export interface MacroCell extends Ports {
  kind: 'macro';
}

/** A flip-flop, a latch or a clock gate. */
export interface SequentialCell extends TransistorNetwork {
  kind: 'sequential';
  /** Data, enable and scan inputs: all but the clock and asynchronous set and reset. */
  dataInputs: string[];
  clockInput: string;
  isLatch: boolean;
  /** It passes its clock while any data input is high. */
  isClockGate: boolean;
  /** Whether each output carries the opposite of the state bit. */
  isInverted: boolean[];
  /**
   * The state bit after a clock cycle. The index has input i in bit i, and above them the state bit before the cycle.
   * Read it through `nextStateTable`.
   */
  next?: number[];
  /** Liberty's capacitance of each input, for a cell that has no transistors. */
  pinFf?: number[];
}

/** Fill, tap, antenna and decoupling cells. */
interface PhysicalCell {
  kind: 'physical';
  name: string;
}

export type Cell = LogicCell | CompositeCell | SequentialCell | MacroCell | PhysicalCell;

export const totalWidthUm = ({ transistors }: TransistorNetwork): number =>
  transistors.reduce((total, { device, multiplier }) => total + device.widthUm * multiplier, 0);

/** The pins whose flip alone changes the output in a state. */
export const sensitivePins = ({ inputs, truth }: LogicCell, state: number): number[] =>
  inputs.map((_, pin) => pin).filter((pin) => truth[state] !== truth[state ^ (1 << pin)]);

/** Writes a state as `A=1 B=0`. */
export const describeState = ({ inputs }: TransistorNetwork, state: number): string =>
  inputs.map((name, pin) => `${name}=${(state >> pin) & 1}`).join(' ');

/** The first state in which the most of these pins are sensitive. */
export function mostSensitiveState(cell: LogicCell, pins: number[] = [...cell.inputs.keys()]): number {
  const counts = cell.truth.map(
    (_, state) => sensitivePins(cell, state).filter((pin) => pins.includes(pin)).length,
  );
  return counts.indexOf(Math.max(...counts));
}

/** The cell is well formed but not supported, so it is skipped and the rest of its library is kept. */
export class UnsupportedCell extends Error {}

/** A pin whose flip changes the output in a state. */
export interface Arc {
  state: number;
  pin: number;
}

export const sitesOf = (cell: LogicCell): (Site & { state: number })[] =>
  cell.sites.flatMap((sites, state) => sites.map((site) => ({ ...site, state })));

export const arcsOf = (cell: LogicCell): Arc[] =>
  cell.truth.flatMap((_, state) =>
    cell.unsettled?.includes(state) ? [] : sensitivePins(cell, state).map((pin) => ({ state, pin })),
  );
