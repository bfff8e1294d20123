/** What drives each of a netlist's nets. It refuses second drivers and loops, and sorts the gates. */
import type { LogicCell } from '../cells/cell.ts';
import { InputError, placed, quoted } from '../input-error.ts';
import type { Source } from './circuit.ts';
import { type Alias, CONSTANT_0, type Netlist } from './netlist.ts';

interface Origin {
  line: number;
  name: string;
  /** For a message, where the name alone would not do. */
  what?: string;
}

export interface Gate extends Origin {
  cell: LogicCell;
  inputs: number[];
  output: number;
}

type Driver = Gate | (Origin & ({ source: number } | { alias: number }));

const MAX_UNDRIVEN_WARNINGS = 10;
const [UNNUMBERED, ON_PATH] = [-1, -2];

export class NetGraph {
  readonly sources: (Source & { net: number })[] = [];
  /** In topological order, as far as they have been numbered. */
  readonly sorted: Gate[] = [];
  private readonly netlist: Netlist;
  private readonly drivers: (Driver | undefined)[];
  private readonly undriven: string[] = [];
  private undrivenCount = 0;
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
    const more = this.undrivenCount - this.undriven.length;
    return [
      ...this.undriven,
      ...(more > 0 ? [`${this.netlist.file}: ${more} more nets have no driver`] : []),
    ];
  }

  isDriven(net: number): boolean {
    return this.drivers[net] !== undefined;
  }

  /** Returns its number. It drives nothing until it is given to `drive`. */
  addSource(net: number, source: Source): number {
    return this.sources.push({ ...source, net }) - 1;
  }

  drive(net: number, driver: Driver): void {
    const other = this.drivers[net];
    if (other) {
      const [first, second] = other.line <= driver.line ? [other, driver] : [driver, other];
      const [one, another] = [first, second].map(({ what, name }) => what ?? quoted(name));
      const where = first.line > 0 ? ` on line ${this.netlist.at(first.line).line ?? 0}` : '';
      throw new InputError(
        `net ${quoted(this.netlist.netNames[net])} has two drivers: ${one}${where} and ${another}`,
        this.netlist.at(second.line),
      );
    }
    this.drivers[net] = driver;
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
      const inputs = !driver || 'source' in driver ? [] : 'alias' in driver ? [driver.alias] : driver.inputs;
      const pending = inputs.find((input) => numbers[input] < 0);
      if (pending !== undefined) {
        if (numbers[pending] === ON_PATH) throw this.loopError(path.slice(path.indexOf(pending)));
        path.push(pending);
        continue;
      }
      path.pop();
      if (!driver) numbers[net] = this.tieLow(net, drivers[path.at(-1) ?? -1]?.line ?? line);
      else if ('source' in driver) numbers[net] = driver.source;
      else if ('alias' in driver) numbers[net] = numbers[driver.alias];
      else numbers[net] = this.sources.length + this.sorted.push(driver) - 1;
    }
    return numbers[target];
  }

  private tieLow(net: number, line: number): number {
    const reason = `net ${quoted(this.netlist.netNames[net])} has no driver; it is taken as 0`;
    if (++this.undrivenCount <= MAX_UNDRIVEN_WARNINGS)
      this.undriven.push(placed(reason, this.netlist.at(line)));
    return CONSTANT_0;
  }

  /** `nets` runs against the signal's direction. */
  private loopError(nets: number[]): InputError {
    const names = [nets[0], ...nets.slice(-10).toReversed()].map((net) => quoted(this.netlist.netNames[net]));
    const shown = names.length > 10 ? [...names.slice(0, 8), '...', names[0]] : names;
    const line = this.drivers[nets[0]]?.line ?? 1;
    return new InputError(`combinational loop: ${shown.join(' -> ')}`, this.netlist.at(line));
  }
}
