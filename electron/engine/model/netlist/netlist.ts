/**
 * The netlist, which is the first of a design's three forms. It is the design as its file has it, flattened to
 * single bits, before any library is involved. Every reader produces one. It is not checked for loops or for second
 * drivers until it is bound.
 */
import {
  getOrInsert,
  inFile,
  InputError,
  LIMITS,
  type Locate,
  NameTable,
  pastLimit,
  placed,
  quoted,
} from '../../base/index.ts';
import { anyOf, type GenericGate, type Instance, type Logic, type Named, type Scoped } from './instance.ts';
import { PackedInstances } from './packed-instances.ts';

/** A use of a module. `prefix` starts the names of all that is inside it; the top's is empty. */
export interface Scope {
  prefix: string;
  module: string;
  parent: number;
  /** It is empty for the top of a format that has no buses. */
  ports: ScopePort[];
}

export interface ScopePort {
  name: string;
  direction: string;
  range?: [left: number, right: number];
  nets: number[];
  /** Its index in the module's header. */
  position: number;
}

export interface Port extends Named {
  net: number;
  isInout?: boolean;
}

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

const MAX_WARNINGS = 20;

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
  private allInstances: PackedInstances | Instance[] = new PackedInstances();
  private readonly netsByName = new NameTable();
  private readonly outputNames = new Set<string>();

  private readonly triStates = new Map<number, GenericGate[]>();

  constructor(file: string, name: string, at: Locate = inFile(file)) {
    this.file = file;
    this.name = name;
    this.at = at;
    this.scopes = [{ prefix: '', module: name, parent: -1, ports: [] }];
  }

  /** Use this to edit or to index the instances. It unpacks them for good, which takes ten times the memory. */
  get instances(): Instance[] {
    return Array.isArray(this.allInstances)
      ? this.allInstances
      : (this.allInstances = [...this.allInstances]);
  }

  set instances(instances: Instance[]) {
    this.allInstances = instances;
  }

  /** Use this to read the instances in order, without unpacking them. */
  get eachInstance(): Iterable<Readonly<Instance>> {
    return this.allInstances;
  }

  get instanceNames(): readonly string[] {
    return Array.isArray(this.allInstances)
      ? this.allInstances.map(({ name }) => name)
      : this.allInstances.names;
  }

  add(instance: Instance): void {
    if (this.allInstances.push(instance) > LIMITS.instances)
      throw new InputError(
        pastLimit('the design has', LIMITS.instances, 'instances'),
        this.at(instance.line),
      );
  }

  /** The gate's `logic` must be 0 while it is disabled. `finish` joins all the drivers of a net by an OR. */
  addTriState(gate: GenericGate): void {
    const { logic, output } = gate;
    if (logic.op !== 'net' || logic.net !== CONSTANT_0)
      getOrInsert(this.triStates, output, () => []).push(gate);
  }

  finish(): this {
    for (const gates of this.triStates.values())
      this.add({ ...gates[0], logic: anyOf(...gates.map(({ logic }) => logic)) });
    this.triStates.clear();
    return this;
  }

  /** The net that carries `logic`, behind a gate of its own unless it is a plain net. */
  netFor(logic: Logic, gate: Scoped & { isImplied?: boolean }): number {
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
    return getOrInsert(this.netsByName, name, () => this.newNet(name));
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
