/** Structural Verilog, flattened to single bits. Names inside an instance are prefixed `instance/`. RTL is refused. */
import {
  CONSTANT_0,
  CONSTANT_1,
  literal,
  type Logic,
  negated,
  Netlist,
  PRIMITIVES,
} from '../circuit/netlist.ts';
import { InputError, quoted } from '../input-error.ts';
import {
  type Assignment,
  type Expression,
  type Instantiation,
  type Module,
  parseVerilog,
  type Range,
} from './verilog-syntax.ts';

const ZERO = literal(CONSTANT_0);

export function readVerilog(text: string, file: string, top?: string): Netlist {
  const modules = new Map<string, Module>();
  for (const module of parseVerilog(text, file)) {
    if (modules.has(module.name))
      throw new InputError(`module ${quoted(module.name)} is defined twice`, { file, line: module.line });
    modules.set(module.name, module);
  }
  const module = chooseTop(modules, file, top);
  const netlist = new Netlist(file, module.name);
  const scopes = [new Scope(netlist, module, '')];
  scopes[0].declarePorts();
  for (const scope of scopes) {
    for (const item of scope.module.items) {
      const inner = item.kind === 'instance' ? scope.addInstance(item, modules) : scope.addAssignment(item);
      if (inner) scopes.push(inner);
    }
  }
  return netlist;
}

function chooseTop(modules: Map<string, Module>, file: string, top?: string): Module {
  const all = [...modules.values()];
  const used = new Set(
    all.flatMap(({ items }) => items.map((item) => item.kind === 'instance' && item.type)),
  );
  let candidates = all.filter(({ name }) => (top === undefined ? !used.has(name) : name === top));
  if (candidates.length > 1) candidates = candidates.filter((module) => !isStub(module) && !isDff(module));
  if (candidates.length === 1) return candidates[0];
  const names = (candidates.length > 0 ? candidates : all).map(({ name }) => name).join(', ');
  const place = { file, line: candidates.at(0)?.line ?? 1 };
  if (all.length === 0) throw new InputError('the file has no module', place);
  if (top !== undefined)
    throw new InputError(`there is no module ${quoted(top)}; the file has ${names}`, place);
  throw new InputError(`the top module could be any of ${names}; name one with --top`, place);
}

/** A module without contents only declares a library cell's ports. */
const isStub = (module: Module): boolean => module.items.length === 0;

/** The ISCAS'89 files define their flip-flop themselves, some of them from switches. */
const isDff = ({ name, ports }: Module): boolean =>
  name.toLowerCase() === 'dff' && /^(ck|clk),d,q$/.test(ports.toSorted().join().toLowerCase());

function indices([left, right]: Range): number[] {
  const step = left <= right ? 1 : -1;
  return Array.from({ length: Math.abs(right - left) + 1 }, (_, i) => left + i * step);
}

/** Keeps the low bits, or pads with zeros. */
const resized = (bits: Logic[], width: number): Logic[] =>
  Array.from({ length: width }, (_, i) => bits[bits.length - width + i] ?? ZERO);

const plainNet = (bit: Logic): number | undefined =>
  bit.op === 'net' && !bit.inverted ? bit.net : undefined;

/** One use of a module. */
class Scope {
  readonly module: Module;
  private readonly netlist: Netlist;
  private readonly prefix: string;
  private readonly parent?: Scope;
  private readonly signals = new Map<string, number[]>();

  constructor(netlist: Netlist, module: Module, prefix: string, parent?: Scope) {
    this.netlist = netlist;
    this.module = module;
    this.prefix = prefix;
    this.parent = parent;
  }

  declarePorts(): void {
    const { declarations, ports } = this.module;
    const undeclared = ports.find((port) => !declarations.get(port)?.direction);
    if (undeclared !== undefined)
      throw this.error(`port ${quoted(undeclared)} is neither input nor output`, this.module.line);
    for (const [name, { direction, line }] of declarations) {
      if (!direction) continue;
      for (const net of this.signal(name)) {
        if (direction === 'output') this.netlist.addOutput(this.netlist.netNames[net], line, net);
        else this.netlist.addInput(this.netlist.netNames[net], line, net);
      }
    }
  }

  addAssignment({ kind, line, target, value, clock }: Assignment): undefined {
    const targets = this.targetNets(target, line);
    const bits = resized(this.bits(value, line, targets.length), targets.length);
    for (const [i, output] of targets.entries()) {
      const name = this.netlist.netNames[output];
      const source = plainNet(bits[i]);
      if (kind === 'register') {
        const data = this.netFor(bits[i], `${name}$d`, line);
        // A module that is nothing but one flip-flop goes by its instance's name.
        const isWholeModule = this.parent && targets.length === 1 && this.module.items.length === 1;
        const own = isWholeModule ? this.prefix.slice(0, -1) : name;
        this.netlist.instances.push({ kind: 'flipFlop', name: own, line, data, output, clock });
      } else if (source === undefined) {
        this.netlist.instances.push({ kind: 'gate', name, line, output, logic: bits[i] });
      } else {
        this.netlist.aliases.push({ net: output, source, line });
      }
    }
    return undefined;
  }

  /** Returns the scope of a module that the item instantiates, for the caller to expand in turn. */
  addInstance(item: Instantiation, modules: Map<string, Module>): Scope | undefined {
    const { line, type } = item;
    if (item.isPrimitive) {
      this.addPrimitive(item);
      return undefined;
    }
    const name = this.prefix + (item.name ?? `${type}@${line}`);
    const module = modules.get(type);
    const connections = item.connections.flatMap(({ pin, value }) => {
      const port = typeof pin === 'number' && module ? module.ports.at(pin) : pin;
      if (port === undefined || (module && !module.ports.includes(String(port))))
        throw this.error(
          `module ${quoted(type)} has no port ${quoted(String(port ?? Number(pin) + 1))}`,
          line,
        );
      return value ? [{ pin: port, bits: this.bits(value, line, 0) }] : [];
    });
    if (module && !isStub(module) && !isDff(module)) return this.enter(module, name, connections, line);

    const pins = connections.map(({ pin, bits }) => {
      if (bits.length !== 1)
        throw this.error(`pin ${pin} of ${quoted(name)} is given ${bits.length} bits`, line);
      return { pin, net: this.netFor(bits[0], `${name}$${pin}`, line) };
    });
    if (module && isDff(module)) {
      const [data, output] = ['d', 'q'].map(
        (port) =>
          pins.find(({ pin }) => String(pin).toLowerCase() === port)?.net ??
          this.netlist.newNet(`${name}/${port}`),
      );
      const clockNet = pins.find(({ pin }) => /^cl?k$/i.test(String(pin)))?.net;
      const clock = clockNet === undefined ? undefined : this.netlist.netNames[clockNet];
      this.netlist.instances.push({ kind: 'flipFlop', name, line, data, output, clock });
    } else {
      this.netlist.instances.push({ kind: 'cell', name, line, cell: type, connections: pins });
    }
    return undefined;
  }

  private enter(
    module: Module,
    name: string,
    ports: { pin: string | number; bits: Logic[] }[],
    line: number,
  ): Scope {
    if (this.isWithin(module)) throw this.error(`module ${quoted(module.name)} contains itself`, line);
    const inner = new Scope(this.netlist, module, `${name}/`, this);
    for (const { pin, bits } of ports) {
      const range = module.declarations.get(String(pin))?.range;
      const width = range ? indices(range).length : 1;
      const isConstant = bits.every((bit) => (plainNet(bit) ?? Infinity) <= CONSTANT_1);
      if (bits.length !== width && !isConstant)
        throw this.error(
          `port ${pin} of ${quoted(name)} has ${width} bits but is given ${bits.length}`,
          line,
        );
      const nets = resized(bits, width).map((bit, i) => this.netFor(bit, `${name}$${pin}${i}`, line));
      inner.signals.set(String(pin), nets);
    }
    return inner;
  }

  private isWithin(module: Module): boolean {
    return this.module === module || (this.parent?.isWithin(module) ?? false);
  }

  private addPrimitive({ type, name, line, connections }: Instantiation): void {
    const primitive = PRIMITIVES.get(type);
    const terminals = connections.flatMap(({ pin, value }) =>
      typeof pin === 'number' && value ? [value] : [],
    );
    if (!primitive || terminals.length < 2 || terminals.length !== connections.length)
      throw this.error(`${quoted(type)} needs an output and its inputs, by position`, line);
    const outputCount = type === 'buf' || type === 'not' ? terminals.length - 1 : 1;
    const operands = terminals.slice(outputCount).flatMap((terminal) => this.bits(terminal, line, 0));
    const outputs = terminals.slice(0, outputCount).flatMap((terminal) => this.targetNets(terminal, line));
    if (operands.length + outputs.length !== terminals.length)
      throw this.error(`each terminal of ${quoted(type)} takes one bit`, line);
    for (const output of outputs) {
      const own =
        name !== undefined && outputCount === 1 ? this.prefix + name : this.netlist.netNames[output];
      this.netlist.instances.push({
        kind: 'gate',
        name: own,
        line,
        output,
        logic: { ...primitive, operands },
      });
    }
  }

  /** The net that carries a bit, behind a gate of its own if the bit is an expression. */
  private netFor(logic: Logic, name: string, line: number): number {
    const net = plainNet(logic);
    if (net !== undefined) return net;
    const output = this.netlist.newNet(name);
    this.netlist.instances.push({ kind: 'gate', name, line, output, logic });
    return output;
  }

  private targetNets(target: Expression, line: number): number[] {
    return this.bits(target, line, 0).map((bit) => {
      const net = plainNet(bit);
      if (net === undefined || net <= CONSTANT_1) throw this.error('only nets can be driven', line);
      return net;
    });
  }

  private signal(name: string): number[] {
    let nets = this.signals.get(name);
    if (!nets) {
      const range = this.module.declarations.get(name)?.range;
      const names = range ? indices(range).map((index) => `${name}[${index}]`) : [name];
      nets = names.map((bitName) => this.netlist.newNet(this.prefix + bitName));
      this.signals.set(name, nets);
    }
    return nets;
  }

  private selected(name: string, select: Range | undefined, line: number): number[] {
    const nets = this.signal(name);
    if (!select) return nets;
    const range = this.module.declarations.get(name)?.range;
    return indices(select).map((index) => {
      if (!range || index < Math.min(...range) || index > Math.max(...range))
        throw this.error(`${quoted(name)} has no bit ${index}`, line);
      return nets[Math.abs(index - range[0])];
    });
  }

  /** An expression's bits, most significant first. Verilog widens operands to `contextWidth` before it inverts them. */
  private bits(expression: Expression, line: number, contextWidth: number): Logic[] {
    const widened = (operands: Expression[], width: number): Logic[][] => {
      const all = operands.map((operand) => this.bits(operand, line, width));
      const widest = all.reduce((most, bits) => Math.max(most, bits.length), width);
      return all.map((bits, i) =>
        resized(bits.length < widest ? this.bits(operands[i], line, widest) : bits, widest),
      );
    };
    switch (expression.kind) {
      case 'name':
        return this.selected(expression.name, expression.select, line).map((net) => literal(net));
      case 'constant':
        return expression.bits.map((bit) => literal(bit ? CONSTANT_1 : CONSTANT_0));
      case 'concatenation':
        return expression.parts.flatMap((part) => this.bits(part, line, 0));
      case 'not':
        return widened([expression.operand], contextWidth)[0].map(negated);
      case 'choice': {
        const condition: Logic = {
          op: 'or',
          operands: this.bits(expression.condition, line, 0),
          inverted: false,
        };
        const both = (...operands: Logic[]): Logic => ({ op: 'and', operands, inverted: false });
        const [then, otherwise] = widened([expression.then, expression.otherwise], contextWidth);
        return then.map((bit, i) => ({
          op: 'or',
          operands: [both(condition, bit), both(negated(condition), otherwise[i])],
          inverted: false,
        }));
      }
      default: {
        const all = widened(expression.operands, contextWidth);
        return all[0].map((_, i) => ({
          op: expression.kind,
          operands: all.map((bits) => bits[i]),
          inverted: false,
        }));
      }
    }
  }

  private error(reason: string, line: number): InputError {
    return new InputError(reason, this.netlist.at(line));
  }
}
