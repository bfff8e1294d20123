/** A design as its file has it, flattened, before any library is involved. Every reader produces one. */
import { inFile, type Locate } from '../formats/tokens.ts';
import { InputError, placed, quoted } from '../input-error.ts';
import { LIMITS, pastLimit } from '../limits.ts';
import { NameTable } from './name-table.ts';
import { PackedInstances } from './packed-instances.ts';

/** The function of a generic gate over nets. An empty `and` is 1, and an empty `or` is 0. */
export type Logic =
  | { op: 'net'; net: number; inverted: boolean }
  | { op: 'and' | 'or' | 'xor'; operands: Logic[]; inverted: boolean };

interface Named {
  name: string;
  line: number;
}

/** A use of a module. `prefix` starts the names of all that is inside it; the top's is empty. */
export interface Scope {
  prefix: string;
  module: string;
  parent: number;
  /** Empty for the top of a format that has no buses. */
  ports: ScopePort[];
}

export interface ScopePort {
  name: string;
  direction: string;
  range?: [left: number, right: number];
  nets: number[];
  /** In the module's header. */
  position: number;
}

interface Placed extends Named {
  scope: number;
}

export interface Port extends Named {
  net: number;
  isInout?: boolean;
}

export interface GenericGate extends Placed {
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

export interface GenericFlipFlop extends Placed {
  kind: 'flipFlop';
  data: number;
  clock?: number;
  /** For a latch: it is open while its clock is low. */
  isFalling?: boolean;
  isLatch?: boolean;
  /** The first has priority. */
  forces: Force[];
  output: number;
}

export interface CellInstance extends Placed {
  kind: 'cell';
  cell: string;
  /** Missing where the file connects by position. A bus has its name once for each bit. */
  pins?: string[];
  /** -1 for a pin that is left open. */
  nets: number[];
  /** BLIF names a library latch's clock net, but not its pin. */
  clock?: number;
}

export type Instance = GenericGate | GenericFlipFlop | CellInstance;

/** A plain connection, which makes `net` another name for `source`. */
export interface Alias {
  net: number;
  source: number;
  line: number;
  scope: number;
  /** Either end may be the one that is driven. */
  isTwoWay?: boolean;
}

export const CONSTANT_0 = 0;
export const CONSTANT_1 = 1;

export const literal = (net: number, inverted = false): Logic => ({ op: 'net', net, inverted });

export const negated = (logic: Logic): Logic => ({ ...logic, inverted: !logic.inverted });

export const allOf = (...operands: Logic[]): Logic => ({ op: 'and', operands, inverted: false });

export const anyOf = (...operands: Logic[]): Logic => ({ op: 'or', operands, inverted: false });

export const chosen = (condition: Logic, then: Logic, otherwise: Logic): Logic =>
  anyOf(allOf(condition, then), allOf(negated(condition), otherwise));

const MAX_WARNINGS = 20;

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
  readonly name: string;
  readonly at: Locate;
  readonly scopes: Scope[];
  isSynthesised = false;
  /** The outputs of the flip-flops whose first value is 1. */
  readonly startsHigh = new Set<number>();
  /** The cells that the file declares without contents. */
  readonly declaredCells = new Map<string, Omit<ScopePort, 'nets'>[]>();
  readonly netNames: string[] = ["1'b0", "1'b1"];
  readonly inputs: Port[] = [];
  readonly outputs: Port[] = [];
  readonly aliases: Alias[] = [];
  readonly warnings: string[] = [];
  private held: PackedInstances | Instance[] = new PackedInstances();
  private readonly netsByName = new NameTable();
  private readonly outputNames = new Set<string>();

  private readonly triStates = new Map<number, GenericGate[]>();

  constructor(file: string, name: string, at: Locate = inFile(file)) {
    this.file = file;
    this.name = name;
    this.at = at;
    this.scopes = [{ prefix: '', module: name, parent: -1, ports: [] }];
  }

  /** To edit or to index. They are unpacked for good, at ten times the memory. */
  get instances(): Instance[] {
    return Array.isArray(this.held) ? this.held : (this.held = [...this.held]);
  }

  set instances(instances: Instance[]) {
    this.held = instances;
  }

  /** To read in order. */
  get eachInstance(): Iterable<Readonly<Instance>> {
    return this.held;
  }

  get instanceNames(): readonly string[] {
    return Array.isArray(this.held) ? this.held.map(({ name }) => name) : this.held.names;
  }

  add(instance: Instance): void {
    if (this.held.push(instance) > LIMITS.instances)
      throw new InputError(
        pastLimit('the design has', LIMITS.instances, 'instances'),
        this.at(instance.line),
      );
  }

  /** Its `logic` is 0 while it lets go. `finish` joins all those on a net by an OR. */
  addTriState(gate: GenericGate): void {
    const { logic, output } = gate;
    if (logic.op !== 'net' || logic.net !== CONSTANT_0)
      this.triStates.set(output, [...(this.triStates.get(output) ?? []), gate]);
  }

  finish(): this {
    for (const gates of this.triStates.values())
      this.add({ ...gates[0], logic: anyOf(...gates.map(({ logic }) => logic)) });
    this.triStates.clear();
    return this;
  }

  /** The net that carries `logic`, behind a gate of its own unless it is a plain net. */
  netFor(logic: Logic, gate: Placed & { isImplied?: boolean }): number {
    if (logic.op === 'net' && !logic.inverted) return logic.net;
    const output = this.newNet(gate.name);
    this.add({ kind: 'gate', ...gate, output, logic });
    return output;
  }

  warn(reason: string, line: number): void {
    if (this.warnings.length < MAX_WARNINGS) this.warnings.push(placed(reason, this.at(line)));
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
      this.warn(`output ${quoted(name)} is declared again; it counts once`, line);
      return;
    }
    this.outputNames.add(name);
    this.outputs.push({ name, line, net });
  }
}
