/**
 * Records what drives each net of a netlist, and sorts the gates topologically by a depth-first search. The search
 * keeps its own stack, since a design can be deeper than the call stack. A second driver and a combinational loop
 * are refused; a net without a driver is taken as 0, with a warning.
 */
import { InputError, IntList, placed, quoted, sharedInts } from '../../base/index.ts';
import type { LogicCell } from '../library/cell.ts';
import { type Alias, CONSTANT_0, type Netlist } from '../netlist/netlist.ts';
import { assembleGraph, type Design, type Source } from './circuit.ts';

interface Origin {
  line: number;
  name: string;
  /** It describes the driver in a message, where the name alone would not do. */
  what?: string;
}

export interface CellGate extends Origin {
  cell: LogicCell;
  inputs: number[];
  output: number;
}

type Driver = Origin & ({ source: number } | { alias: number });

const MAX_UNDRIVEN_WARNINGS = 10;
const UNNUMBERED = -1;
const ON_PATH = -2;

export class NetGraph {
  readonly sources: (Source & { net: number })[] = [];
  private readonly netlist: Netlist;
  /** A gate is given by its index in the columns below, which take less memory than an object for each. */
  private readonly drivers: (Driver | number | undefined)[];
  private readonly cells: LogicCell[] = [];
  private readonly names: string[] = [];
  private readonly lines = new IntList();
  private readonly outputs = new IntList();
  /** Gate g reads the entries of `pins` from `pinStart[g]` up to `pinStart[g + 1]`. */
  private readonly pinStart = new IntList(0);
  private readonly pins = new IntList();
  /** The gates that have been numbered so far, in topological order. */
  private readonly sorted = new IntList();
  /** The nets that are read but not driven, each with the line that reads it. */
  private readonly undriven: { net: number; line: number }[] = [];
  private knownNumbers?: Int32Array;

  constructor(netlist: Netlist) {
    this.netlist = netlist;
    this.drivers = netlist.netNames.map(() => undefined);
  }

  /** Each net's number in the circuit; negative until `numberOf` has reached it. No driver may be added after this is read. */
  get numbers(): Int32Array {
    return (this.knownNumbers ??= new Int32Array(this.netlist.netNames.length).fill(UNNUMBERED));
  }

  get warnings(): string[] {
    const more = this.undriven.length - MAX_UNDRIVEN_WARNINGS;
    return [
      ...this.undriven
        .slice(0, MAX_UNDRIVEN_WARNINGS)
        .map(({ net, line }) =>
          placed(
            `net ${quoted(this.netlist.netNames[net])} has no driver; it is taken as 0`,
            this.netlist.at(line),
          ),
        ),
      ...(more > 0 ? [`${this.netlist.file}: ${more} more nets have no driver`] : []),
    ];
  }

  isDriven(net: number): boolean {
    return this.drivers[net] !== undefined;
  }

  /** Returns its number. It drives nothing until it is given to `drive`. */
  addSource(net: number, { bit, inverted }: Source): number {
    return this.sources.push({ bit, inverted, net }) - 1;
  }

  /** Returns its output. */
  addGate({ cell, inputs, output, name, line }: CellGate): number {
    this.cells.push(cell);
    this.names.push(name);
    this.lines.push(line);
    for (const net of inputs) this.pins.push(net);
    this.pinStart.push(this.pins.length);
    this.drive(output, this.outputs.push(output) - 1);
    return output;
  }

  /** Call it once every net that is in use has been numbered. */
  finish(endpointNets: number[]): Pick<Design, 'circuit' | 'netNames' | 'gateNames'> {
    const { sources, numbers, pins } = this;
    const sorted = this.sorted.view();
    const pinStart = sharedInts(sorted.length + 1);
    const pinNet = sharedInts(pins.length);
    const cells = new Array<LogicCell>(sorted.length);
    const gateNames = new Array<string>(sorted.length);
    const netNames = new Array<string>(sources.length + sorted.length);
    for (const [i, { net }] of sources.entries()) netNames[i] = this.netlist.netNames[net];
    for (let i = 0, next = 0; i < sorted.length; pinStart[++i] = next) {
      const gate = sorted[i];
      cells[i] = this.cells[gate];
      gateNames[i] = this.names[gate];
      netNames[sources.length + i] = this.netlist.netNames[this.outputs.get(gate)];
      for (let pin = this.pinStart.get(gate); pin < this.pinStart.get(gate + 1); pin++)
        pinNet[next++] = numbers[pins.get(pin)];
    }
    return {
      circuit: assembleGraph(sources, { cells, pinStart, pinNet }, endpointNets),
      netNames,
      gateNames,
    };
  }

  drive(net: number, given: Driver | number): void {
    const other = this.originOf(net);
    this.drivers[net] = given;
    const driver = other && this.originOf(net);
    if (driver) {
      const [first, second] = other.line <= driver.line ? [other, driver] : [driver, other];
      const [one, another] = [first, second].map(({ what, name }) => what ?? quoted(name));
      const where = first.line > 0 ? ` on line ${this.netlist.at(first.line).line ?? 0}` : '';
      throw new InputError(
        `net ${quoted(this.netlist.netNames[net])} has two drivers: ${one}${where} and ${another}`,
        this.netlist.at(second.line),
      );
    }
  }

  /** Points each two-way connection away from the end that is driven. */
  spread(links: Alias[]): void {
    const linked = new Map<number, Alias[]>();
    for (const link of links)
      for (const end of [link.net, link.source]) linked.set(end, [...(linked.get(end) ?? []), link]);
    const used = new Set<Alias>();
    const reached = new Set([...linked.keys()].filter((net) => this.isDriven(net)));
    for (const from of reached)
      for (const link of (linked.get(from) ?? []).filter((each) => !used.has(each))) {
        const to = link.net === from ? link.source : link.net;
        used.add(link);
        this.drive(to, { alias: from, line: link.line, name: 'tran' });
        reached.add(to);
      }
  }

  /** Numbers a net, and first all that it depends on. `line` is where it is read. */
  numberOf(target: number, line: number): number {
    const { numbers, drivers } = this;
    if (numbers[target] >= 0) return numbers[target];
    const path = [target];
    for (let net = path.at(-1); net !== undefined; net = path.at(-1)) {
      numbers[net] = ON_PATH;
      const driver = drivers[net];
      const pending = this.firstUnnumbered(driver);
      if (pending !== undefined) {
        if (numbers[pending] === ON_PATH) throw this.loopError(path.slice(path.indexOf(pending)));
        path.push(pending);
        continue;
      }
      path.pop();
      if (driver === undefined) {
        this.undriven.push({ net, line: this.originOf(path.at(-1) ?? -1)?.line ?? line });
        numbers[net] = CONSTANT_0;
      } else if (typeof driver === 'number')
        numbers[net] = this.sources.length + this.sorted.push(driver) - 1;
      else numbers[net] = 'source' in driver ? driver.source : numbers[driver.alias];
    }
    return numbers[target];
  }

  private originOf(net: number): Origin | undefined {
    const driver = this.drivers[net];
    return typeof driver === 'number' ? { name: this.names[driver], line: this.lines.get(driver) } : driver;
  }

  /** Returns the first of the nets that the driver reads which has no number yet. */
  private firstUnnumbered(driver?: Driver | number): number | undefined {
    const { numbers, pins, pinStart } = this;
    if (typeof driver !== 'number')
      return driver && 'alias' in driver && numbers[driver.alias] < 0 ? driver.alias : undefined;
    for (let pin = pinStart.get(driver); pin < pinStart.get(driver + 1); pin++)
      if (numbers[pins.get(pin)] < 0) return pins.get(pin);
    return undefined;
  }

  /** `nets` runs against the signal's direction. */
  private loopError(nets: number[]): InputError {
    const names = [nets[0], ...nets.slice(-10).toReversed()].map((net) => quoted(this.netlist.netNames[net]));
    const shown = names.length > 10 ? [...names.slice(0, 8), '...', names[0]] : names;
    const line = this.originOf(nets[0])?.line ?? 1;
    return new InputError(`combinational loop: ${shown.join(' -> ')}`, this.netlist.at(line));
  }
}
