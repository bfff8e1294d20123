/**
 * Applies hardening's changes to a netlist: it swaps cells and pins, inserts filters before endpoints, and
 * triplicates registers behind majority voters. Names and hierarchy stay as they are. It checks that each new cell
 * computes what the old one did, but checks neither timing nor area.
 */
import type { Change } from '../../api/changes.ts';
import { InputError, quoted } from '../base/index.ts';
import { CellFinder, POWER_PIN } from '../model/circuit/cell-instances.ts';
import { endpointName, GENERIC_DATA_PIN } from '../model/circuit/circuit.ts';
import { filterCellName } from '../model/circuit/filters.ts';
import { Mapper } from '../model/circuit/mapper.ts';
import { replicaName, voterName } from '../model/circuit/triplication.ts';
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
import type { Netlist, Port } from '../model/netlist/netlist.ts';
import { behavesAlike, computesAlike } from './variants.ts';

type Of<Kind> = Extract<Change, { kind: Kind }>;

type RegisterPin = { pin: string } & (
  { register: CellInstance; cell: Ports } | { register: GenericFlipFlop; cell?: undefined }
);

/** What the changes have added to a netlist. */
export interface Additions {
  /** By the name of the endpoint. A filter on a primary output has no `before`. */
  filters: Map<string, { name: string; before?: { instance: string; pin: string } }>;
  /** By the name of the register. `votedNets` maps each of its new output nets to the net that the voter took over. */
  triplications: Map<string, { instances: Instance[]; votedNets: Map<number, number> }>;
}

/** Edits the given netlist itself. Its generic gates become cells first. */
export function applyChanges(
  netlist: Netlist,
  library: Library,
  changes: Change[],
  blackBoxPatterns?: string[],
): Additions {
  const editor = new Editor(netlist, library, blackBoxPatterns);
  // A replica shares its flip-flop's filters, and a voter can be resized once it is there.
  for (const change of changes) if (change.kind === 'filter') editor.addFilter(change);
  for (const change of changes) if (change.kind === 'register') editor.changeRegister(change);
  for (const change of changes) if (change.kind === 'gate') editor.changeGate(change);
  return editor.added;
}

class Editor {
  readonly added: Additions = { filters: new Map(), triplications: new Map() };
  private readonly netlist: Netlist;
  private readonly library: Library;
  private readonly finder: CellFinder;
  private readonly mapper: Mapper;
  /** A generic flip-flop has the name of its net, which a cell may have too. */
  private readonly cells = new Map<string, CellInstance>();
  private readonly flipFlops = new Map<string, GenericFlipFlop>();
  /** These two are made when first needed. */
  private useCounts?: Int32Array;
  private registerPins?: Map<string, RegisterPin>;

  constructor(netlist: Netlist, library: Library, blackBoxPatterns?: string[]) {
    this.netlist = netlist;
    this.library = library;
    this.finder = new CellFinder(netlist, library, blackBoxPatterns);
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
    const filterName = `${name.replace(/\/(?=[^/]*$)/, '_')}_filter`;
    const insert = (net: number, line: number, scope: number): number => {
      const output = netlist.newNet(`${filterName}ed`);
      this.add({
        kind: 'cell',
        name: filterName,
        line,
        scope,
        cell: filterCellName(filter),
        pins: ['A', 'Y'],
        nets: [net, output],
      });
      return output;
    };
    const port = netlist.outputs.find((each) => each.name === name);
    if (port) {
      this.moveOutput(port, insert(port.net, port.line, 0));
      this.added.filters.set(name, { name: filterName });
      return;
    }
    const found = (this.registerPins ??= new Map(this.eachRegisterPin())).get(name);
    if (!found) throw this.error(`there is no output or flip-flop pin ${quoted(name)} to filter`);
    const { register, cell, pin } = found;
    this.added.filters.set(name, { name: filterName, before: { instance: register.name, pin } });
    if (!cell) register.data = insert(register.data, register.line, register.scope);
    else {
      const nets = this.finder.netsOf(register, cell);
      const index = cell.inputs.indexOf(pin);
      rewire(register, cell, nets.with(index, insert(nets[index], register.line, register.scope)));
    }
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
    if (
      cell.kind !== 'sequential' ||
      other?.kind !== 'sequential' ||
      !behavesAlike(cell, other, this.library)
    )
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
    const votedNets = new Map(outputs.flatMap((net, pin) => (isRead[pin] ? [[copies[0][pin], net]] : [])));
    this.added.triplications.set(name, { instances: netlist.instances.slice(first), votedNets });
  }

  /** Yields each input of a flip-flop under the name that it has as an endpoint. */
  private *eachRegisterPin(): Generator<[string, RegisterPin]> {
    for (const register of this.cells.values()) {
      const cell = this.finder.find(register);
      if (cell.kind === 'sequential')
        for (const pin of cell.inputs) yield [endpointName(register.name, pin), { register, cell, pin }];
    }
    for (const register of this.flipFlops.values())
      yield [endpointName(register.name, GENERIC_DATA_PIN), { register, pin: GENERIC_DATA_PIN }];
  }

  private moveOutput(output: Port, filtered: number): void {
    const { outputs, scopes } = this.netlist;
    const { name, net } = output;
    outputs[outputs.indexOf(output)] = { ...output, net: filtered };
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

  /** Maps a generic gate. Its cells get the names that binding gives them. */
  private addGate(gate: GenericGate): void {
    const { line, scope } = gate;
    const mapped = this.mapper.map(gate);
    if (typeof mapped === 'number')
      return void this.netlist.aliases.push({ net: gate.output, source: mapped, line, scope });
    for (const { cell, inputs, output } of mapped) {
      const name = output === gate.output ? gate.name : this.netlist.netNames[output];
      if (output !== gate.output) this.netlist.netNames[output] += '_out';
      this.add({
        kind: 'cell',
        name,
        line,
        scope,
        cell: cell.name,
        pins: [...cell.inputs, ...cell.outputs],
        nets: [...inputs, output],
      });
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
