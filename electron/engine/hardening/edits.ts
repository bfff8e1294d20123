/** Makes changes to a netlist, and leaves its names and its hierarchy as they are. */
import type { Change } from '../../api/changes.ts';
import { pinOfEndpoint, replicaName, voterName } from '../../api/part-names.ts';
import { InputError, quoted } from '../base/input-error.ts';
import { CellFinder, POWER_PIN } from '../model/circuit/cell-instances.ts';
import { filterCellName } from '../model/circuit/filters.ts';
import { Mapper } from '../model/circuit/mapper.ts';
import type { Cell, Ports } from '../model/library/cell.ts';
import type { Library } from '../model/library/library.ts';
import {
  allOf,
  anyOf,
  type CellInstance,
  type GenericFlipFlop,
  type GenericGate,
  type Instance,
  literal,
} from '../model/netlist/instance.ts';
import type { Netlist } from '../model/netlist/netlist.ts';
import { computesAlike, storesAlike } from './variants.ts';

type Of<Kind> = Extract<Change, { kind: Kind }>;

export const filterName = (endpoint: string): string => `${endpoint.replace(/\/([^/]*)$/, '_$1')}_filter`;

/** Generic gates become cells first. Returns the instances that triplication has added, by their register. */
export function applyChanges(
  netlist: Netlist,
  library: Library,
  changes: Change[],
  blackBoxes?: string[],
): Map<string, Instance[]> {
  const editor = new Editor(netlist, library, blackBoxes);
  // A replica shares its flip-flop's filters, and a voter can be resized once it is there.
  for (const change of changes) if (change.kind === 'filter') editor.addFilter(change);
  for (const change of changes) if (change.kind === 'register') editor.changeRegister(change);
  for (const change of changes) if (change.kind === 'gate') editor.changeGate(change);
  return editor.added;
}

class Editor {
  readonly added = new Map<string, Instance[]>();
  private readonly netlist: Netlist;
  private readonly library: Library;
  private readonly finder: CellFinder;
  private readonly mapper: Mapper;
  /** A generic flip-flop has the name of its net, which a cell may have too. */
  private readonly cells = new Map<string, CellInstance>();
  private readonly flipFlops = new Map<string, GenericFlipFlop>();
  private useCounts?: Int32Array;

  constructor(netlist: Netlist, library: Library, blackBoxes?: string[]) {
    this.netlist = netlist;
    this.library = library;
    this.finder = new CellFinder(netlist, library, blackBoxes);
    this.mapper = new Mapper(netlist, library);
    let scope = 0;
    for (const instance of netlist.instances.splice(0)) {
      // An inverter cannot serve two modules.
      if (instance.scope !== scope) this.mapper.forgetInverters();
      ({ scope } = instance);
      if (instance.kind === 'gate') this.addGate(instance);
      else this.add(instance);
    }
  }

  changeGate({ name, from, to, pins = {} }: Of<'gate'>): void {
    const [instance, cell] = this.cellNamed(name, from);
    const other = this.library.cells.get(to.toLowerCase());
    const inputOn = (each: Ports): number[] =>
      each.inputs.map((pin) => cell.inputs.indexOf(Object.hasOwn(pins, pin) ? pins[pin] : pin));
    if (cell.kind !== 'logic' || other?.kind !== 'logic' || !computesAlike(cell, other, inputOn(other)))
      throw this.error(`${quoted(to)}, so wired, does not compute what the gate ${quoted(name)} does`);
    const nets = this.finder.netsOf(instance, cell);
    rewire(instance, other, [...inputOn(other).map((input) => nets[input]), nets[cell.inputs.length]]);
  }

  addFilter({ name, ...filter }: Of<'filter'>): void {
    const { netlist } = this;
    const place = netlist.outputs.findIndex((port) => port.name === name);
    const { instance: ownerName, pin: pinName } = pinOfEndpoint(name);
    const owner = place < 0 ? (this.flipFlops.get(ownerName) ?? this.cells.get(ownerName)) : undefined;
    const insert = (net: number, line: number): number => {
      const output = netlist.newNet(`${filterName(name)}ed`);
      const wiring = { cell: filterCellName(filter), pins: ['A', 'Y'], nets: [net, output] };
      this.add({ kind: 'cell', name: filterName(name), line, scope: owner?.scope ?? 0, ...wiring });
      return output;
    };
    if (place >= 0)
      return this.filterOutput(place, insert(netlist.outputs[place].net, netlist.outputs[place].line));
    if (owner?.kind === 'flipFlop') return void (owner.data = insert(owner.data, owner.line));
    const cell = owner?.kind === 'cell' ? this.finder.find(owner) : undefined;
    const pin = cell?.kind === 'sequential' ? cell.inputs.indexOf(pinName) : -1;
    if (owner?.kind !== 'cell' || cell?.kind !== 'sequential' || pin < 0)
      throw this.error(`there is no output or flip-flop pin ${quoted(name)} to filter`);
    const nets = this.finder.netsOf(owner, cell);
    rewire(owner, cell, nets.with(pin, insert(nets[pin], owner.line)));
  }

  changeRegister({ name, from, to, isTripled }: Of<'register'>): void {
    const generic = this.flipFlops.get(name);
    if (generic) {
      if (from !== to)
        throw this.error(`the flip-flop ${quoted(name)} is generic, and has no cell to change`);
      if (isTripled)
        this.triplicate(generic, [generic.output], (copy, [output]) => void (copy.output = output));
      return;
    }
    const [instance, cell] = this.cellNamed(name, from);
    const other = this.library.cells.get(to.toLowerCase());
    if (cell.kind !== 'sequential' || other?.kind !== 'sequential' || !storesAlike(cell, other, this.library))
      throw this.error(`${quoted(to)} does not store what ${quoted(name)} does`);
    const nets = this.finder.netsOf(instance, cell);
    const inputs = nets.slice(0, cell.inputs.length);
    rewire(instance, other, nets);
    if (isTripled)
      this.triplicate(instance, nets.slice(inputs.length), (copy, own) =>
        rewire(copy, other, [...inputs, ...own]),
      );
  }

  /** Each output that is read gets a voter, which takes over its net. */
  private triplicate<Register extends CellInstance | GenericFlipFlop>(
    register: Register,
    outputs: number[],
    connect: (copy: Register, outputs: number[]) => void,
  ): void {
    const { netlist } = this;
    const { name, line, scope } = register;
    const counts = (this.useCounts ??= useCountsOf(netlist));
    const isRead = outputs.map((net) => net >= 0 && counts[net] > 1);
    const first = netlist.instances.length;
    const copies = [0, 1, 2].map((i) => {
      const copy = i === 0 ? register : { ...register, name: replicaName(name, i) };
      const own = outputs.map((net, pin) => {
        if (!isRead[pin])
          return i === 0 && net >= 0 ? net : register.kind === 'cell' ? -1 : netlist.newNet(copy.name);
        return netlist.newNet(replicaName(name, i) + (register.kind === 'cell' ? `_q${pin}` : ''));
      });
      if (netlist.startsHigh.has(outputs[0])) netlist.startsHigh.add(own[0]);
      connect(copy, own);
      if (i > 0) this.add(copy);
      return own;
    });
    for (const [pin, output] of outputs.entries()) {
      if (!isRead[pin]) continue;
      const [a, b, c] = copies.map((own) => literal(own[pin]));
      const logic = anyOf(allOf(a, b), allOf(b, c), allOf(a, c));
      this.addGate({ kind: 'gate', name: voterName(name, pin), line, scope, output, logic });
    }
    this.added.set(name, netlist.instances.slice(first));
  }

  private filterOutput(place: number, filtered: number): void {
    const { outputs, scopes } = this.netlist;
    const { name, net } = outputs[place];
    outputs[place] = { ...outputs[place], net: filtered };
    for (const port of scopes[0].ports) {
      const index =
        port.range && name.startsWith(`${port.name}[`) ? parseInt(name.slice(port.name.length + 1)) : NaN;
      const bit = port.name === name ? 0 : Math.abs(index - (port.range?.[0] ?? 0));
      if (port.direction === 'output' && port.nets[bit] === net) port.nets = port.nets.with(bit, filtered);
    }
  }

  private add(instance: Instance): void {
    this.netlist.add(instance);
    if (instance.kind === 'cell') this.cells.set(instance.name, instance);
    if (instance.kind === 'flipFlop') this.flipFlops.set(instance.name, instance);
  }

  /** Its cells get the names that binding gives them. */
  private addGate(gate: GenericGate): void {
    const { line, scope } = gate;
    const mapped = this.mapper.map(gate);
    if (typeof mapped === 'number')
      return void this.netlist.aliases.push({ net: gate.output, source: mapped, line, scope });
    for (const { cell, inputs, output } of mapped) {
      const name = output === gate.output ? gate.name : this.netlist.netNames[output];
      if (output !== gate.output) this.netlist.netNames[output] += '_out';
      const pins = [...cell.inputs, ...cell.outputs];
      this.add({ kind: 'cell', name, line, scope, cell: cell.name, pins, nets: [...inputs, output] });
    }
  }

  private cellNamed(name: string, expected: string): [CellInstance, Exclude<Cell, { kind: 'physical' }>] {
    const instance = this.cells.get(name);
    const cell = instance && this.finder.find(instance);
    if (!instance || !cell || cell.kind === 'physical' || cell.name !== expected)
      throw this.error(`there is no ${quoted(expected)} named ${quoted(name)} to change`);
    return [instance, cell];
  }

  private error(reason: string): InputError {
    return new InputError(reason, { file: this.netlist.file });
  }
}

/** `nets` are for the cell's inputs and then its outputs. Connections to the rails stay. */
function rewire(instance: CellInstance, cell: Ports, nets: number[]): void {
  const rails = (instance.pins ?? []).flatMap((pin, i) =>
    POWER_PIN.test(pin) ? [[pin, instance.nets[i]] as const] : [],
  );
  const signals = [...cell.inputs, ...cell.outputs]
    .map((pin, i) => [pin, nets[i]] as const)
    .filter(([, net]) => net >= 0);
  instance.cell = cell.name;
  instance.pins = [...signals, ...rails].map(([pin]) => pin);
  instance.nets = [...signals, ...rails].map(([, net]) => net);
}

/** For each net, the pins, ports and assignments that are on it. */
function useCountsOf({ netNames, instances, aliases, outputs }: Netlist): Int32Array {
  const counts = new Int32Array(netNames.length);
  const netsOf = (each: Instance): (number | undefined)[] =>
    each.kind === 'cell'
      ? [...each.nets, each.clock]
      : each.kind === 'flipFlop'
        ? [each.data, each.clock, each.output, ...each.forces.map(({ net }) => net)]
        : [];
  const uses = [
    instances.flatMap(netsOf),
    aliases.flatMap(({ net, source }) => [net, source]),
    outputs.map(({ net }) => net),
  ];
  for (const net of uses.flat()) if (net !== undefined && net >= 0) counts[net]++;
  return counts;
}
