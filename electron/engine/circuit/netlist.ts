/** A design as its file has it, flattened, before any library is involved. Every reader produces one. */
import { type Place, placed } from '../input-error.ts';

/** The function of a generic gate over nets. An empty `and` is 1, and an empty `or` is 0. */
export type Logic =
  | { op: 'net'; net: number; inverted: boolean }
  | { op: 'and' | 'or' | 'xor'; operands: Logic[]; inverted: boolean };

interface Named {
  name: string;
  line: number;
}

export interface Port extends Named {
  net: number;
}

export interface GenericGate extends Named {
  kind: 'gate';
  output: number;
  logic: Logic;
}

export interface GenericFlipFlop extends Named {
  kind: 'flipFlop';
  data: number;
  /** The name of its clock net, where the file gives one. */
  clock?: string;
  output: number;
}

export interface CellInstance extends Named {
  kind: 'cell';
  cell: string;
  /** `pin` is a number where the file connects by position. Unconnected pins are left out. */
  connections: { pin: string | number; net: number }[];
}

export type Instance = GenericGate | GenericFlipFlop | CellInstance;

/** A plain connection, which makes `net` another name for `source`. */
export interface Alias {
  net: number;
  source: number;
  line: number;
}

export const CONSTANT_0 = 0;
export const CONSTANT_1 = 1;

export const literal = (net: number, inverted = false): Logic => ({ op: 'net', net, inverted });

export const negated = (logic: Logic): Logic => ({ ...logic, inverted: !logic.inverted });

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

export class Netlist {
  readonly file: string;
  name: string;
  readonly netNames: string[] = ["1'b0", "1'b1"];
  readonly inputs: Port[] = [];
  readonly outputs: Port[] = [];
  readonly instances: Instance[] = [];
  readonly aliases: Alias[] = [];
  readonly warnings: string[] = [];
  private readonly netsByName = new Map<string, number>();
  private readonly outputNames = new Set<string>();

  constructor(file: string, name: string) {
    this.file = file;
    this.name = name;
  }

  /** The net of that name, made on first use. */
  net(name: string): number {
    let net = this.netsByName.get(name);
    if (net === undefined) this.netsByName.set(name, (net = this.newNet(name)));
    return net;
  }

  /** A net that no later name can refer to by accident. */
  newNet(name: string): number {
    return this.netNames.push(name) - 1;
  }

  addInput(name: string, line: number, net: number = this.net(name)): void {
    this.inputs.push({ name, line, net });
  }

  addOutput(name: string, line: number, net: number = this.net(name)): void {
    if (this.outputNames.has(name)) {
      this.warnings.push(placed(`output '${name}' is declared again; it counts once`, this.at(line)));
      return;
    }
    this.outputNames.add(name);
    this.outputs.push({ name, line, net });
  }

  at(line: number): Place {
    return { file: this.file, line };
  }
}
