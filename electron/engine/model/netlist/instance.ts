/** The kinds of instance that a netlist has, and the Boolean functions of its generic gates. */

/** The function of a generic gate over nets. An empty `and` is 1, and an empty `or` is 0. */
export type Logic = { op: 'net'; net: number; inverted: boolean } | Operation;

export interface Operation {
  op: 'and' | 'or' | 'xor';
  operands: Logic[];
  inverted: boolean;
}

export interface Named {
  name: string;
  line: number;
}

export interface Scoped extends Named {
  /** It indexes the netlist's `scopes`. */
  scope: number;
}

export interface GenericGate extends Scoped {
  kind: 'gate';
  output: number;
  logic: Logic;
  /** The file has it as a part of something else, such as an inverted literal or a flip-flop's enable. */
  isImplied?: boolean;
}

/** An asynchronous input: while `net` is at `level`, the flip-flop holds `value`. */
export interface Force {
  net: number;
  level: number;
  value: number;
}

export interface GenericFlipFlop extends Scoped {
  kind: 'flipFlop';
  data: number;
  clock?: number;
  /** For a latch: it is open while its clock is low. */
  isFalling?: boolean;
  isLatch?: boolean;
  /** An earlier one has priority over a later one. */
  forces: Force[];
  output: number;
}

export interface CellInstance extends Scoped {
  kind: 'cell';
  cell: string;
  /** It is missing where the file connects by position. A bus has its name once for each bit. */
  pins?: string[];
  /** A pin that is left open has -1. */
  nets: number[];
  /** BLIF names a library latch's clock net, but not its pin. */
  clock?: number;
}

export type Instance = GenericGate | GenericFlipFlop | CellInstance;

export const literal = (net: number, inverted = false): Logic => ({ op: 'net', net, inverted });

export const negated = (logic: Logic): Logic => ({ ...logic, inverted: !logic.inverted });

export const allOf = (...operands: Logic[]): Operation => ({ op: 'and', operands, inverted: false });

export const anyOf = (...operands: Logic[]): Operation => ({ op: 'or', operands, inverted: false });

/** A multiplexer. */
export const chosen = (condition: Logic, then: Logic, otherwise: Logic): Operation =>
  anyOf(allOf(condition, then), allOf(negated(condition), otherwise));

/** The gate types that .bench and Verilog share, as an operator and whether its result is inverted. */
export const PRIMITIVES: ReadonlyMap<string, { op: 'and' | 'or' | 'xor'; inverted: boolean }> = new Map([
  ['and', { op: 'and', inverted: false }],
  ['nand', { op: 'and', inverted: true }],
  ['or', { op: 'or', inverted: false }],
  ['nor', { op: 'or', inverted: true }],
  ['xor', { op: 'xor', inverted: false }],
  ['xnor', { op: 'xor', inverted: true }],
  ['buf', { op: 'and', inverted: false }],
  ['not', { op: 'and', inverted: true }],
]);
