/**
 * Elaborates structural Verilog modules into a flat netlist of single bits. It chooses the top module, and prefixes
 * the names inside an instance with `instance/`. It evaluates no parameters and no generate blocks: a design that
 * has them goes to synthesis.
 */
import { basename } from 'node:path';
import { InputError, type Locate, placed, quoted } from '../../base/index.ts';
import type { Logic } from '../../model/netlist/instance.ts';
import { CONSTANT_0, CONSTANT_1, Netlist, type ScopePort } from '../../model/netlist/netlist.ts';
import { checkHierarchy, type Contents } from '../hierarchy.ts';
import { addYosysCell, isYosysCell } from '../yosys/cells.ts';
import { isUnsized, lengthOf } from './expression.ts';
import { addPrimitive } from './primitives.ts';
import { bitNames, mayRelease, NO_WIRE, plainNet, resized, Signals } from './signals.ts';
import type { Instantiation, NetAssignment, VerilogModule } from './syntax.ts';

/** A module without contents only declares the ports of a library cell or a black box. */
const isStub = (module: VerilogModule): boolean => module.items.length === 0;

/** The ISCAS'89 files define their flip-flop themselves, some of them from switches. */
const isDff = ({ name, ports }: VerilogModule): boolean =>
  name.toLowerCase() === 'dff' && /^(ck|clk),d,q$/.test(ports.toSorted().join().toLowerCase());

const isLeaf = (module: VerilogModule): boolean => isStub(module) || isDff(module);

/** It empties the top module as it goes, to halve the memory that a large flat netlist takes. */
export function elaborate(all: VerilogModule[], file: string, locate: Locate, top?: string): Netlist {
  const modules = new Map<string, VerilogModule>();
  for (const module of all) {
    const earlier = modules.get(module.name);
    if (earlier && !isStub(earlier) && !isStub(module))
      throw new InputError(`module ${quoted(module.name)} is defined twice`, locate(module.line));
    if (!earlier || isStub(earlier)) modules.set(module.name, module);
  }
  const sizeOf = (module: VerilogModule): number =>
    checkHierarchy(module, 'module', (each) => contentsOf(each, modules), locate);
  const { module, others } = chooseTop(modules, sizeOf, { file, locate, top });
  sizeOf(module);
  const netlist = new Netlist(file, module.name, locate);
  if (others.length > 0)
    netlist.warnings.push(
      placed(
        `${quoted(module.name)} is taken as the top module, rather than ${others.slice(0, 5).map(quoted).join(', ')}`,
        locate(module.line),
      ),
    );
  for (const { name, ports, declarations } of [...modules.values()].filter(isStub))
    netlist.declaredCells.set(
      name,
      ports.map((port, position) => ({
        name: port,
        position,
        direction: declarations.get(port)?.direction ?? 'inout',
        range: declarations.get(port)?.range,
      })),
    );
  const first = new ModuleUse(netlist, module, 0, modules);
  first.declareTopPorts();

  // Level by level, so that a vector has the top module's flip-flops first.
  for (let level = [first]; level.length > 0;) level = level.flatMap((use) => use.expand());
  return netlist.finish();
}

function contentsOf(
  { items, declarations }: VerilogModule,
  modules: Map<string, VerilogModule>,
): Contents<VerilogModule> {
  const contents: Contents<VerilogModule> = { instances: 0, netBits: 0, uses: [] };
  for (const { range } of declarations.values()) contents.netBits += lengthOf(range);
  for (const item of items) {
    const count = 'type' in item ? lengthOf(item.range) : 1;
    const unit = item.kind === 'instance' ? modules.get(item.type) : undefined;
    contents.instances += count;
    if (unit && !isLeaf(unit)) contents.uses.push({ unit, count, line: item.line });
  }
  return contents;
}

/** Among several modules that nothing uses, it chooses the one that has the file's name, or else the largest. */
function chooseTop(
  modules: Map<string, VerilogModule>,
  sizeOf: (module: VerilogModule) => number,
  { file, locate, top }: { file: string; locate: Locate; top?: string },
): { module: VerilogModule; others: string[] } {
  const all = [...modules.values()];
  const namesOf = (some: VerilogModule[]): string =>
    some
      .slice(0, 20)
      .map(({ name }) => name)
      .join(', ');
  if (all.length === 0) throw new InputError('the file has no module', { file, line: 1 });
  const named = modules.get(top ?? all[0].name);
  if (!named)
    throw new InputError(`there is no module ${quoted(top ?? '')}; the file has ${namesOf(all)}`, {
      file,
      line: 1,
    });
  if (top !== undefined || all.length === 1) return { module: named, others: [] };
  const unused = new Set(all);
  for (const { items } of all)
    for (const item of items) {
      const used = item.kind === 'instance' && modules.get(item.type);
      if (used) unused.delete(used);
    }
  const filled = [...unused].filter((module) => !isLeaf(module));
  const ranked = (filled.length > 0 ? filled : all)
    .map((module) => ({
      module,
      rank: module.name === basename(file).replace(/\..*/, '') ? Infinity : sizeOf(module),
    }))
    .sort((a, b) => b.rank - a.rank);
  const [module, ...others] = ranked.map((each) => each.module);
  if (ranked[0].rank !== ranked.at(1)?.rank) return { module, others: others.map(({ name }) => name) };
  throw new InputError(
    `the top module could be any of ${namesOf([module, ...others])}; name one with --top`,
    locate(module.line),
  );
}

/** One use of a module. */
class ModuleUse {
  private readonly netlist: Netlist;
  private readonly module: VerilogModule;
  private readonly scope: number;
  private readonly modules: Map<string, VerilogModule>;
  private readonly signals: Signals;

  constructor(netlist: Netlist, module: VerilogModule, scope: number, modules: Map<string, VerilogModule>) {
    this.netlist = netlist;
    this.module = module;
    this.scope = scope;
    this.modules = modules;
    this.signals = new Signals(netlist, module, scope);
    this.signals.line = module.line;
  }

  declareTopPorts(): void {
    const { netlist } = this;
    for (const { name, direction, range, nets } of this.describePorts()) {
      const line = this.module.declarations.get(name)?.line ?? 1;
      for (const [i, bit] of bitNames(name, range).entries()) {
        if (direction === 'output') netlist.addOutput(bit, line, nets[i]);
        else netlist.inputs.push({ name: bit, line, net: nets[i], isInout: direction === 'inout' });
      }
    }
  }

  /** Returns the uses of the modules inside it, for the caller to expand in turn. */
  expand(): ModuleUse[] {
    const inner: ModuleUse[] = [];
    const items = this.scope === 0 ? this.module.items.reverse() : this.module.items.toReversed();
    for (let item = items.pop(); item; item = items.pop()) {
      this.signals.line = item.line;
      if (!('type' in item)) this.addAssignment(item);
      else if (item.kind === 'primitive') addPrimitive(this.netlist, this.signals, this.scope, item);
      else this.addInstances(item, inner);
    }
    return inner;
  }

  /** Returns the ports in the order of their declaration. */
  private describePorts(): ScopePort[] {
    const { declarations, ports, portValues } = this.module;
    const undeclared = ports.find((port) => !portValues?.has(port) && !declarations.get(port)?.direction);
    if (undeclared !== undefined)
      throw this.signals.error(`port ${quoted(undeclared)} is neither input nor output`);
    const position = new Map(ports.map((port, i) => [port, i]));
    const described = [...declarations].flatMap(([name, { direction, range }]) => {
      if (!direction) return [];
      if (!portValues && !position.has(name))
        throw this.signals.error(`${quoted(name)} is not in the list of ports`);
      const nets = this.signals.bits(name).map((bit) => plainNet(bit) ?? CONSTANT_0);
      return [{ name, direction, range, nets, position: position.get(name) ?? ports.length }];
    });
    return (this.netlist.scopes[this.scope].ports = described);
  }

  private addAssignment({ kind, line, target, value, clock, isFalling }: NetAssignment): void {
    const { netlist, signals, scope } = this;
    const targets = signals.targetNets(target);
    const names = signals.targetNames(target);
    const bits = signals.bits(value, targets.length);
    const clockNet =
      clock === undefined ? undefined : signals.netFor(signals.bits(clock, 1)[0], `${names[0]}$clock`);
    const releases = mayRelease(value);
    for (const [i, output] of targets.entries()) {
      const name = names[i];
      const source = plainNet(bits[i]);
      if (kind === 'initial') {
        if (source === CONSTANT_1) netlist.startsHigh.add(output);
      } else if (kind === 'register') {
        // A module that is nothing but one flip-flop goes by its instance's name.
        const isWholeModule = scope > 0 && targets.length === 1 && this.module.items.length === 1;
        const own = isWholeModule ? signals.prefix.slice(0, -1) : name;
        const data = signals.netFor(bits[i], `${name}$d`);
        netlist.add({
          kind: 'flipFlop',
          name: own,
          line,
          scope,
          data,
          output,
          clock: clockNet,
          isFalling,
          forces: [],
        });
      } else if (releases) {
        netlist.addTriState({ kind: 'gate', name, line, scope, output, logic: bits[i] });
      } else if (source === undefined) {
        netlist.add({ kind: 'gate', name, line, scope, output, logic: bits[i] });
      } else {
        netlist.aliases.push({ net: output, source, line, scope });
      }
    }
  }

  private addInstances(item: Instantiation, inner: ModuleUse[]): void {
    const { netlist, signals, scope } = this;
    const { line, type, range, values } = item;
    const module = this.modules.get(type);
    const pins = module ? this.portsGiven(item, module) : item.pins;
    const name = signals.prefix + (item.name ?? `${type}@${line}`);
    if (!module && !range && !isYosysCell(type)) {
      const nets = values.map((value) => (value === undefined ? -1 : signals.wire(value)));
      if (!nets.includes(NO_WIRE))
        return netlist.add({ kind: 'cell', name, line, scope, cell: type, pins, nets });
    }
    const all = values.map((value) =>
      value === undefined ? undefined : signals.bits(value, isUnsized(value) ? 1 : undefined),
    );
    const widths = values.map((_, i) => {
      const port = pins?.[i] ?? '';
      return module ? new Signals(netlist, module, scope).widthOf(module.portValues?.get(port) ?? port) : 1;
    });
    for (const [copy, own] of bitNames(name, range).entries()) {
      // Each copy of an array takes its slice of a wide connection, and shares a narrow one.
      const given = all.map((bits, i) =>
        range && bits && bits.length === widths[i] * lengthOf(range)
          ? bits.slice(copy * widths[i], (copy + 1) * widths[i])
          : bits,
      );
      if (module && !isLeaf(module))
        inner.push(this.enter(module, own, { pins: pins ?? [], values, given, widths }));
      else this.addLeaf(own, { ...item, pins }, given);
    }
  }

  private portsGiven({ pins, values, type }: Instantiation, { ports }: VerilogModule): string[] {
    const known = new Set(ports);
    const unknown = pins
      ? pins.find((pin) => !known.has(pin))
      : values.length > ports.length
        ? String(values.length)
        : undefined;
    if (unknown !== undefined)
      throw this.signals.error(`module ${quoted(type)} has no port ${quoted(unknown)}`);
    if (pins && new Set(pins).size < pins.length)
      throw this.signals.error(`a port of ${quoted(type)} is connected twice`);
    return pins ?? ports.slice(0, values.length);
  }

  /** A pin that is given a bus appears once for each bit. */
  private addLeaf(name: string, { line, type, pins }: Instantiation, given: (Logic[] | undefined)[]): void {
    const { netlist, signals, scope } = this;
    if (!pins && given.some((bits) => bits && bits.length !== 1))
      throw signals.error(
        `a pin of ${quoted(name)} is given a bus by position, and ${quoted(type)} is not declared`,
      );
    const nets = given.flatMap(
      (bits, i) => bits?.map((bit) => signals.netFor(bit, `${name}$${pins?.[i] ?? i}`)) ?? -1,
    );
    const bitPins = pins?.flatMap((pin, i) => given[i]?.map(() => pin) ?? pin);
    const instance = { kind: 'cell', name, line, scope, cell: type, pins: bitPins, nets } as const;
    const module = this.modules.get(type);
    if (module && isDff(module)) {
      const renamed = bitPins?.map((pin) => pin[0].toUpperCase());
      addYosysCell(netlist, { ...instance, cell: '$_DFF_P_', pins: renamed });
    } else if (isYosysCell(type)) addYosysCell(netlist, instance);
    else netlist.add(instance);
  }

  private enter(
    module: VerilogModule,
    name: string,
    ports: {
      pins: string[];
      values: Instantiation['values'];
      given: (Logic[] | undefined)[];
      widths: number[];
    },
  ): ModuleUse {
    const { netlist, signals } = this;
    const scope =
      netlist.scopes.push({
        prefix: `${name}/`,
        module: module.title ?? module.name,
        parent: this.scope,
        ports: [],
      }) - 1;
    const inner = new ModuleUse(netlist, module, scope, this.modules);
    for (const [i, pin] of ports.pins.entries()) {
      const value = ports.values[i];
      const width = ports.widths[i];
      const isNarrow = value !== undefined && (isUnsized(value) || signals.widthOf(value) < width);
      // This refuses a signed one, which zeros would not widen rightly.
      const widened = isNarrow ? signals.bits(value, width) : undefined;
      const bits = value && isUnsized(value) ? widened : ports.given[i];
      if (!bits) continue;
      const isConstant = bits.every((bit) => (plainNet(bit) ?? Infinity) <= CONSTANT_1);
      if (bits.length !== width && !isConstant)
        netlist.warn(
          `port ${pin} of ${quoted(name)} has ${width} bits but is given ${bits.length}`,
          signals.line,
        );
      const isInput = module.declarations.get(pin)?.direction === 'input';
      const nets = resized(bits, width).map((bit, at) =>
        at < width - bits.length && !isInput
          ? netlist.newNet(`${name}/${pin}$${at}`)
          : signals.netFor(bit, `${name}$${pin}${at}`),
      );
      inner.signals.join(module.portValues?.get(pin) ?? pin, nets);
    }
    inner.describePorts();
    return inner;
  }
}
