/** Binds a netlist to a library: maps its generic gates, cuts its flip-flops, checks it and sorts it. */
import type { SequentialCell } from '../cells/cell.ts';
import { type Library, plainFlipFlop } from '../cells/library.ts';
import { InputError, placed, quoted } from '../input-error.ts';
import { connectPins, findCell } from './cell-instances.ts';
import { buildCircuit, CONSTANT_SOURCES, type Design, type Source } from './circuit.ts';
import { type MappedCell, Mapper } from './mapper.ts';
import {
  type CellInstance,
  CONSTANT_0,
  CONSTANT_1,
  type Instance,
  type Netlist,
  type Port,
} from './netlist.ts';

interface Gate extends MappedCell {
  name: string;
  /** Its place among the design's instances. */
  instance: number;
}

/** What sets a net's value. */
type Driver = { line: number; what: string } & ({ source: number } | { gate: Gate } | { alias: number });

const INVERTED_OUTPUT = /^(q_?[nb]|nq|qbar|xq)$/i;
const MAX_UNDRIVEN_WARNINGS = 10;

export function bindNetlist(netlist: Netlist, library: Library): Design {
  return new Binder(netlist, library).finish();
}

class Binder {
  private readonly netlist: Netlist;
  private readonly library: Library;
  private readonly mapper: Mapper;
  private readonly standIn?: SequentialCell;
  private readonly drivers: (Driver | undefined)[] = [];
  private readonly sources: (Source & { net: number })[] = [];
  private readonly digitNames: string[] = [];
  private readonly gates: Gate[] = [];
  private readonly endpoints: (Port & { clock?: string })[];
  private readonly instances: Design['instances'] = [];
  private readonly flipFlopPins: (Design['flipFlopPins'][number] & { line: number })[] = [];
  private readonly warnings: string[];
  /** Each net's number in the circuit. */
  private readonly numbers: (number | undefined)[] = [];
  private readonly sorted: Gate[] = [];
  private undrivenCount = 0;

  constructor(netlist: Netlist, library: Library) {
    this.netlist = netlist;
    this.library = library;
    this.mapper = new Mapper(netlist, library);
    this.standIn = plainFlipFlop(library);
    this.endpoints = [...netlist.outputs];
    this.warnings = [...netlist.warnings];
    for (const net of [CONSTANT_0, CONSTANT_1]) this.addSource(net, CONSTANT_SOURCES[net], 0, 'a constant');
    for (const { name, net, line } of netlist.inputs)
      this.addSource(net, { digit: this.digitNames.push(name) - 1, inverted: false }, line, 'an input');
    for (const instance of netlist.instances) this.addInstance(instance);
    for (const { net, source, line } of netlist.aliases)
      this.drive(net, { alias: source, line, what: 'an assignment' });
  }

  finish(): Design {
    const { netlist, sorted, sources, instances } = this;
    for (const { output, instance } of this.gates) this.numberOf(output, instances[instance].line);
    const endpointNets = this.endpoints.map(({ net, line }) => this.numberOf(net, line));
    const flipFlopPins = this.flipFlopPins.map(({ line, ...pin }) => ({
      ...pin,
      net: this.numberOf(pin.net, line),
    }));
    const gates = sorted.map(({ cell, inputs }) => ({
      cell,
      inputs: inputs.map((net) => this.numberOf(net, 0)),
    }));
    for (const [gate, { instance }] of sorted.entries()) instances[instance].gates.push(gate);
    if (this.undrivenCount > MAX_UNDRIVEN_WARNINGS)
      this.warnings.push(
        `${netlist.file}: ${this.undrivenCount - MAX_UNDRIVEN_WARNINGS} more nets have no driver`,
      );
    return {
      name: netlist.name,
      file: netlist.file,
      circuit: { ...buildCircuit(sources, gates, endpointNets), digitCount: this.digitNames.length },
      netNames: [...sources.map(({ net }) => net), ...sorted.map(({ output }) => output)].map(
        (net) => netlist.netNames[net],
      ),
      gateNames: sorted.map(({ name }) => name),
      digitNames: this.digitNames,
      endpointNames: this.endpoints.map(({ name }) => name),
      endpointClocks: this.endpoints.map(({ clock }) => clock),
      outputCount: netlist.outputs.length,
      instances,
      flipFlopPins,
      warnings: this.warnings,
    };
  }

  private addInstance(instance: Instance): void {
    const { name, line } = instance;
    if (instance.kind === 'cell') {
      this.addCell(instance);
    } else if (instance.kind === 'flipFlop') {
      const digit = this.digitNames.push(name) - 1;
      this.addSource(instance.output, { digit, inverted: false }, line, `flip-flop ${quoted(name)}`);
      this.endpoints.push({ name: `${name}/D`, line, net: instance.data, clock: instance.clock ?? 'clock' });
      const cell = this.standIn;
      this.flipFlopPins.push({
        net: instance.data,
        line,
        cell,
        pin: cell?.inputs.indexOf(cell.dataInputs[0]) ?? 0,
      });
    } else {
      const mapped = this.mapper.map(instance);
      if (typeof mapped === 'number')
        this.drive(instance.output, { alias: mapped, line, what: quoted(name) });
      this.addGates(instance, typeof mapped === 'number' ? [] : mapped);
    }
  }

  private addCell(instance: CellInstance): void {
    const { name, line } = instance;
    const cell = findCell(this.netlist, instance, this.library);
    if (cell.kind === 'physical') return;
    const pins = connectPins(this.netlist, instance, cell);
    const [inputs, outputs] = (['inputs', 'outputs'] as const).map((side) =>
      pins[side].map((net, pin) => net ?? this.netlist.newNet(`${name}/${cell[side][pin]}`)),
    );
    if (cell.kind === 'logic') {
      this.addGates(instance, [{ cell, inputs, output: outputs[0] }]);
      return;
    }
    const digit = this.digitNames.push(name) - 1;
    for (const [pin, net] of outputs.entries())
      this.addSource(net, { digit, inverted: INVERTED_OUTPUT.test(cell.outputs[pin]) }, line, quoted(name));
    const clock = this.netlist.netNames[inputs[cell.inputs.indexOf(cell.clockInput)]];
    for (const [pin, net] of inputs.entries()) {
      this.flipFlopPins.push({ net, line, cell, pin });
      if (cell.dataInputs.includes(cell.inputs[pin]))
        this.endpoints.push({ name: `${name}/${cell.inputs[pin]}`, line, net, clock });
    }
  }

  private addGates({ name, line }: Instance, cells: MappedCell[]): void {
    const instance = this.instances.push({ name, line, gates: [] }) - 1;
    for (const [i, cell] of cells.entries()) {
      const gate = {
        ...cell,
        instance,
        name: i === cells.length - 1 ? name : this.netlist.netNames[cell.output],
      };
      this.gates.push(gate);
      this.drive(cell.output, { gate, line, what: quoted(name) });
    }
  }

  private addSource(net: number, source: Source, line: number, what: string): void {
    this.drive(net, { source: this.sources.push({ ...source, net }) - 1, line, what });
  }

  private drive(net: number, driver: Driver): void {
    const other = this.drivers[net];
    if (other) {
      const [first, second] = other.line <= driver.line ? [other, driver] : [driver, other];
      const both = `${first.what}${first.line > 0 ? ` on line ${first.line}` : ''} and ${second.what}`;
      const reason = `net ${quoted(this.netlist.netNames[net])} has two drivers: ${both}`;
      throw new InputError(reason, this.netlist.at(second.line));
    }
    this.drivers[net] = driver;
  }

  /** Numbers a net, and first all that it depends on. `line` is where it is read. */
  private numberOf(target: number, line: number): number {
    const { numbers, drivers } = this;
    const known = numbers[target];
    if (known !== undefined) return known;
    const path = [target];
    const onPath = new Set(path);
    for (let net = path.at(-1); net !== undefined; net = path.at(-1)) {
      const driver = drivers[net];
      const inputs =
        !driver || 'source' in driver ? [] : 'gate' in driver ? driver.gate.inputs : [driver.alias];
      const pending = inputs.find((input) => numbers[input] === undefined);
      if (pending !== undefined) {
        if (onPath.has(pending)) throw this.loopError(path.slice(path.indexOf(pending)));
        path.push(pending);
        onPath.add(pending);
        continue;
      }
      path.pop();
      onPath.delete(net);
      if (!driver) numbers[net] = this.tieLow(net, drivers[path.at(-1) ?? -1]?.line ?? line);
      else if ('source' in driver) numbers[net] = driver.source;
      else if ('alias' in driver) numbers[net] = numbers[driver.alias];
      else numbers[net] = this.sources.length + this.sorted.push(driver.gate) - 1;
    }
    return numbers[target] ?? CONSTANT_0;
  }

  private tieLow(net: number, line: number): number {
    const reason = `net ${quoted(this.netlist.netNames[net])} has no driver; it is taken as 0`;
    if (++this.undrivenCount <= MAX_UNDRIVEN_WARNINGS)
      this.warnings.push(placed(reason, this.netlist.at(line)));
    return CONSTANT_0;
  }

  /** `nets` runs against the signal's direction. */
  private loopError(nets: number[]): InputError {
    const names = [nets[0], ...nets.toReversed()].map((net) => quoted(this.netlist.netNames[net]));
    const shown = names.length > 10 ? [...names.slice(0, 8), '...', names[0]] : names;
    const line = this.drivers[nets[0]]?.line ?? 1;
    return new InputError(`combinational loop: ${shown.join(' -> ')}`, this.netlist.at(line));
  }
}
