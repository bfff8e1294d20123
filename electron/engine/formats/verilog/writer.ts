/**
 * Writes a netlist as structural Verilog, with its hierarchy and names. It maps nothing: cells stay cells, and generic
 * gates become primitives or assignments. Flip-flops that have no clock get the input `clock`.
 */
import { getOrInsert } from '../../base/index.ts';
import { filterModule, filterOfCell } from '../../model/circuit/filters.ts';
import type { Library } from '../../model/library/library.ts';
import type { CellInstance, GenericFlipFlop, GenericGate, Logic } from '../../model/netlist/instance.ts';
import { CONSTANT_1, type Netlist, type ScopePort } from '../../model/netlist/netlist.ts';
import { flipFlopModule } from './flip-flops.ts';
import { identifier, NameSpace } from './names.ts';
import { indices } from './signals.ts';

const OPERATORS = { and: ' & ', or: ' | ', xor: ' ^ ' };
const INVERTED = { and: 'nand', or: 'nor', xor: 'xnor' };

export const clockPinIn =
  ({ cells }: Library) =>
  (name: string): string | undefined => {
    const cell = cells.get(name.toLowerCase());
    return cell?.kind === 'sequential' ? cell.clockInput : undefined;
  };

/** `clockPinOf` names a cell's clock pin, which BLIF does not. */
export function writeVerilog(
  netlist: Netlist,
  clockPinOf: (cell: string) => string | undefined = () => undefined,
): string {
  const nested = new FileWriter(netlist, clockPinOf);
  const text = nested.write();
  if (!nested.crossesModules) return text;
  // The joined tri-state drivers of a bus read nets of several modules, which only a flat netlist can say.
  const flat = Object.assign(Object.create(netlist) as Netlist, {
    scopes: netlist.scopes.slice(0, 1),
    instances: netlist.instances.map((each) => ({ ...each, scope: 0 })),
    aliases: netlist.aliases.map((each) => ({ ...each, scope: 0 })),
  });
  return new FileWriter(flat, clockPinOf).write();
}

/** A module as its parent sees it. */
interface WrittenModule {
  name: string;
  /** They are in the order of the scope's ports, followed by the added clock. */
  portNames: string[];
}

const declaration = ({ direction, range }: Omit<ScopePort, 'nets'>, name: string): string =>
  `  ${direction}${range ? ` [${range.join(':')}]` : ''} ${name};`;

const joined = (bits: string[]): string => (bits.length === 1 ? bits[0] : `{${bits.join(', ')}}`);

class FileWriter {
  readonly netlist: Netlist;
  readonly clockPinOf: (cell: string) => string | undefined;
  readonly needsClock: boolean;
  /** The modules that are not the design's own, by name. */
  readonly helpers = new Map<string, string>();
  /** The nets that some module declares as wires. */
  readonly declared = new Set<number>();
  crossesModules = false;

  constructor(netlist: Netlist, clockPinOf: (cell: string) => string | undefined) {
    this.netlist = netlist;
    this.clockPinOf = clockPinOf;
    this.needsClock = netlist.instances.some((each) => each.kind === 'flipFlop' && each.clock === undefined);
  }

  write(): string {
    const { scopes, instances, aliases } = this.netlist;
    const instancesIn = Map.groupBy(instances, ({ scope }) => scope);
    const aliasesIn = Map.groupBy(aliases, ({ scope }) => scope);
    const children = Map.groupBy(scopes.keys(), (scope) => scopes[scope].parent);
    const moduleNames = new NameSpace();
    const topName = moduleNames.take(scopes[0].module);
    const written: WrittenModule[] = [];
    const texts = new Map<string, { name: string; body: string }>();
    // A scope comes after its parent. Uses of a module that are written alike share one definition.
    for (let scope = scopes.length - 1; scope >= 0; scope--) {
      const module = new ModuleWriter(this, scope);
      for (const instance of instancesIn.get(scope) ?? []) module.add(instance);
      for (const child of children.get(scope) ?? []) module.addUse(child, written[child]);
      for (const { net, source, isTwoWay } of aliasesIn.get(scope) ?? [])
        module.addAlias(net, source, isTwoWay);
      const body = module.body();
      const key = `${scopes[scope].module} ${body}`;
      const name = scope === 0 ? topName : (texts.get(key)?.name ?? moduleNames.take(scopes[scope].module));
      texts.set(key, { name, body });
      written[scope] = { name, portNames: module.portNames };
    }
    return [
      ...this.helpers.values(),
      ...Array.from(texts.values(), ({ name, body }) => `module ${name}${body}`),
    ].join('\n');
  }
}

class ModuleWriter {
  readonly portNames: string[];
  private readonly file: FileWriter;
  private readonly scope: number;
  private readonly ports: ScopePort[];
  private readonly names = new NameSpace();
  private readonly nets = new Map<number, string>();
  /** The nets that are no port, and those of them and of the one-bit outputs that an `always` sets. */
  private readonly wires = new Set<number>();
  private readonly registers = new Set<number>();
  /** An instance gets its name last, so that a net keeps its own. */
  private readonly statements: (string | (() => string))[] = [];

  constructor(file: FileWriter, scope: number) {
    const { netlist } = file;
    this.file = file;
    this.scope = scope;
    const given = netlist.scopes[scope].ports;
    const bits = scope > 0 || given.length > 0 ? [] : [...netlist.inputs, ...netlist.outputs];
    this.ports = [
      ...given,
      ...bits.map(({ name, net }, position) => ({
        name,
        position,
        nets: [net],
        direction: position < netlist.inputs.length ? 'input' : 'output',
      })),
    ];
    if (file.needsClock)
      this.ports.push({ name: 'clock', position: Infinity, nets: [-1], direction: 'input' });
    this.portNames = this.ports.map(({ name, direction }) =>
      this.names.take(name, direction === 'output' ? '_out' : ''),
    );
    for (const [i, { range, nets, direction }] of this.ports.entries())
      for (const [bit, index] of (range ? indices(range) : [0]).entries()) {
        const net = nets[bit];
        const name = range ? `${this.portNames[i]}[${index}]` : this.portNames[i];
        if (net < 0 || (net > CONSTANT_1 && !this.nets.has(net))) this.nets.set(net, name);
        else if (direction === 'output' && scope === 0)
          this.statements.push(`assign ${name} = ${this.nameOf(net)};`);
        // The parent has joined this output to an input, and the module's driver needs the output's name.
        else if (direction === 'output' && net > CONSTANT_1) this.nets.set(net, name);
      }
  }

  body(): string {
    const { ports, portNames, registers } = this;
    const statements = this.statements.map(
      (statement) => `  ${typeof statement === 'string' ? statement : statement()}`,
    );
    const header = [...ports.keys()]
      .sort((a, b) => ports[a].position - ports[b].position)
      .map((i) => portNames[i]);
    return [
      header.length > 0 ? ` (\n  ${header.join(',\n  ')}\n);` : ';',
      ...ports.map((port, i) => declaration(port, portNames[i])),
      ...[...this.wires].filter((net) => !registers.has(net)).map((net) => `  wire ${this.nameOf(net)};`),
      ...Array.from(
        registers,
        (net) => `  reg ${this.nameOf(net)}${this.file.netlist.startsHigh.has(net) ? " = 1'b1" : ''};`,
      ),
      ...statements,
      'endmodule\n',
    ].join('\n');
  }

  add(instance: GenericGate | GenericFlipFlop | CellInstance): void {
    if (instance.kind === 'gate') this.addGate(instance);
    else if (instance.kind === 'flipFlop') this.addFlipFlop(instance);
    else this.addCell(instance);
  }

  addAlias(net: number, source: number, isTwoWay = false): void {
    this.statements.push(
      isTwoWay
        ? `tran (${this.nameOf(net)}, ${this.nameOf(source)});`
        : `assign ${this.nameOf(net)} = ${this.nameOf(source)};`,
    );
  }

  addUse(child: number, { name, portNames }: WrittenModule): void {
    const { prefix, ports } = this.file.netlist.scopes[child];
    // A port that was left open has nets of the module's own.
    const isOpen = (nets: number[]): boolean =>
      nets.every((net) => this.file.netlist.netNames[net].startsWith(prefix) && !this.nets.has(net));
    const connections = portNames.map((port, i) => {
      const nets = ports.at(i)?.nets ?? [-1];
      return `.${port}(${nets[0] >= 0 && isOpen(nets) ? '' : joined(nets.map((net) => this.nameOf(net)))})`;
    });
    this.addInstance(name, prefix.slice(0, -1), connections);
  }

  private local(name: string): string {
    const { prefix } = this.file.netlist.scopes[this.scope];
    return name.startsWith(prefix) ? name.slice(prefix.length) : name;
  }

  /** Net -1 is the added clock. */
  private nameOf(net: number): string {
    if (net === 0 || net === CONSTANT_1) return `1'b${net}`;
    return getOrInsert(this.nets, net, () => {
      this.wires.add(net);
      if (this.file.declared.has(net)) this.file.crossesModules = true;
      this.file.declared.add(net);
      return this.names.take(this.local(this.file.netlist.netNames[net]));
    });
  }

  private addInstance(type: string, name: string, connections: string[], suffix = '_inst'): void {
    this.statements.push(
      () => `${type} ${this.names.take(this.local(name), suffix)} (${connections.join(', ')});`,
    );
  }

  private expression(logic: Logic, isWhole = false): string {
    if (logic.op === 'net') return `${logic.inverted ? '~' : ''}${this.nameOf(logic.net)}`;
    const { op, operands, inverted } = logic;
    if (operands.length === 0) return `1'b${Number((op === 'and') !== inverted)}`;
    if (operands.length === 1)
      return this.expression({ ...operands[0], inverted: operands[0].inverted !== inverted }, isWhole);
    const text = operands.map((operand) => this.expression(operand)).join(OPERATORS[op]);
    return inverted ? `~(${text})` : isWhole ? text : `(${text})`;
  }

  /** A gate that is named as its net stays unnamed, and gets that name again when it is read. */
  private addGate({ name, output, logic: given }: GenericGate): void {
    let logic = given;
    while (logic.op !== 'net' && logic.operands.length === 1)
      logic = { ...logic.operands[0], inverted: logic.operands[0].inverted !== logic.inverted };
    const target = this.nameOf(output);
    const isPlain =
      logic.op === 'net' ||
      (logic.operands.length > 0 && logic.operands.every(({ op, inverted }) => op === 'net' && !inverted));
    if (!isPlain) return void this.statements.push(`assign ${target} = ${this.expression(logic, true)};`);
    const type =
      logic.op === 'net' ? (logic.inverted ? 'not' : 'buf') : logic.inverted ? INVERTED[logic.op] : logic.op;
    const terminals = [
      target,
      ...(logic.op === 'net'
        ? [this.nameOf(logic.net)]
        : logic.operands.map((operand) => this.expression(operand))),
    ];
    if (name === this.file.netlist.netNames[output] || identifier(this.local(name)) === target)
      this.statements.push(`${type} (${terminals.join(', ')});`);
    else this.addInstance(type, name, terminals);
  }

  private addFlipFlop(flipFlop: GenericFlipFlop): void {
    const { name, data, clock = -1, output, forces, isLatch, isFalling } = flipFlop;
    const [target, value, tick] = [output, data, clock].map((net) => this.nameOf(net));
    const canBeReg = this.wires.has(output) || this.portNames.includes(target);
    if (canBeReg && identifier(this.local(name)) === target && !isLatch && forces.length === 0) {
      this.registers.add(output);
      this.statements.push(`always @(${isFalling ? 'neg' : 'pos'}edge ${tick}) ${target} <= ${value};`);
      return;
    }
    const module = flipFlopModule(flipFlop, this.file.netlist.startsHigh.has(output));
    this.file.helpers.set(module.name, module.text);
    const forcing = forces.map(({ net }, i) => `.${module.forcePins[i]}(${this.nameOf(net)})`);
    this.addInstance(
      module.name,
      name,
      [`.${isLatch ? 'E' : 'C'}(${tick})`, `.D(${value})`, ...forcing, `.Q(${target})`],
      '_reg',
    );
  }

  private addCell({ name, cell, pins, nets, clock }: CellInstance): void {
    const bits = nets.map((net) => (net < 0 ? '' : this.nameOf(net)));
    const connections = pins
      ? Array.from(
          Map.groupBy(bits, (_, i) => pins[i]),
          ([pin, own]) => `.${identifier(pin)}(${joined(own)})`,
        )
      : bits;
    if (clock !== undefined)
      connections.push(`.${identifier(this.file.clockPinOf(cell) ?? 'CK')}(${this.nameOf(clock)})`);
    this.addInstance(identifier(cell), name, connections);
    const filter = filterOfCell(cell);
    if (filter) this.file.helpers.set(cell, filterModule(filter));
    const ports = this.file.netlist.declaredCells.get(cell);
    if (!ports || this.file.helpers.has(cell)) return;
    const names = ports.map((port) => identifier(port.name));
    const lines = [
      '(* blackbox *)',
      `module ${identifier(cell)} (${names.join(', ')});`,
      ...ports.map((port, i) => declaration(port, names[i])),
      'endmodule\n',
    ];
    this.file.helpers.set(cell, lines.join('\n'));
  }
}
