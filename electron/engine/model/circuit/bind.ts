/**
 * Binds a netlist to a library. Generic gates are mapped to cells, and the logic is cut at flip-flops and black
 * boxes: their outputs become the circuit's sources, and their data pins its endpoints. The procedure is our own.
 * It does not optimise the logic, and it refuses a combinational loop rather than break it.
 */
import type { Filter } from '../../../api/changes.ts';
import { getOrInsert, IntList, quoted } from '../../base/index.ts';
import { busCell } from '../library/bus-cell.ts';
import type { CompositeCell, LogicCell, MacroCell, SequentialCell } from '../library/cell.ts';
import { type Library, plainFlipFlop, unlessSkipped } from '../library/library.ts';
import { MAX_CELL_INPUTS } from '../library/logic-cell.ts';
import type { CellInstance, GenericFlipFlop, GenericGate, Named } from '../netlist/instance.ts';
import { CONSTANT_0, CONSTANT_1, type Netlist, type Port } from '../netlist/netlist.ts';
import { CellFinder, POWER_PIN } from './cell-instances.ts';
import { CONSTANT_SOURCES, type Design, endpointName, GENERIC_DATA_PIN, type Source } from './circuit.ts';
import { filterOfCell } from './filters.ts';
import { InstanceTable } from './instance-table.ts';
import { Mapper } from './mapper.ts';
import { NetGraph } from './net-graph.ts';
import { type BoundNetlist, numberDesign } from './numbering.ts';
import { SharedBits } from './triplication.ts';

export const CLOCK_NAME = /(^|[^a-z])ck($|[^a-z])|cl(oc)?k(?!_?en)/i;

/** A tri-state cell, and the nets on its inputs. */
type TriStateDriver = CellInstance & { type: LogicCell; inputs: number[] };

/** A cell whose name fits one of the patterns becomes a black box. */
export const bindNetlist = (netlist: Netlist, library: Library, blackBoxPatterns?: string[]): Design =>
  numberDesign(new Binder(netlist, library, blackBoxPatterns));

class Binder implements BoundNetlist {
  readonly netlist: Netlist;
  readonly graph: NetGraph;
  readonly outputs: Port[];
  readonly bitNames: string[] = [];
  readonly instances = new InstanceTable();
  readonly blackBoxes: (CellInstance & { type: MacroCell })[] = [];
  readonly endpointPins: BoundNetlist['endpointPins'] = [];
  readonly registers: BoundNetlist['registers'] = [];
  readonly clockGates: BoundNetlist['clockGates'] = [];
  readonly pinLoads: BoundNetlist['pinLoads'] = [];
  readonly wiredNets = new IntList();
  readonly filters = new Map<number, Filter>();
  private readonly library: Library;
  private readonly finder: CellFinder;
  private readonly mapper: Mapper;
  private readonly sharedBits: SharedBits;
  /** A generic flip-flop loads its data net as this cell would. */
  private readonly defaultFlipFlop?: SequentialCell;
  /** The key is the net that they drive. */
  private readonly triStates = new Map<number, TriStateDriver[]>();
  /** Buses that are wired alike share one cell, which is found by its name. */
  private readonly busCells = new Map<string, LogicCell>();

  constructor(netlist: Netlist, library: Library, blackBoxPatterns?: string[]) {
    this.netlist = netlist;
    this.library = library;
    this.finder = new CellFinder(netlist, library, blackBoxPatterns);
    this.mapper = new Mapper(netlist, library);
    this.defaultFlipFlop = plainFlipFlop(library);
    this.outputs = [...netlist.outputs];
    this.sharedBits = new SharedBits(netlist);
    const graph = (this.graph = new NetGraph(netlist));
    for (const net of [CONSTANT_0, CONSTANT_1])
      this.addSource(net, CONSTANT_SOURCES[net], { name: '', line: 0 }, 'a constant');
    const inputs = netlist.inputs.map((port) => ({
      ...port,
      what: 'an input',
      source: graph.addSource(port.net, this.newBit(port.name)),
    }));
    for (const input of inputs) if (!input.isInout) graph.drive(input.net, input);
    for (const instance of netlist.eachInstance) {
      if (instance.kind === 'cell') this.addCell(instance);
      else if (instance.kind === 'gate') this.addGeneric(instance);
      else this.addFlipFlop(instance);
    }
    for (const { net, source, line, isTwoWay } of netlist.aliases)
      if (!isTwoWay) graph.drive(net, { alias: source, line, name: '', what: 'an assignment' });
    for (const [net, drivers] of this.triStates) this.addBus(net, drivers);
    // An inout that the design drives is an output.
    for (const input of inputs.filter(({ isInout }) => isInout)) {
      if (graph.isDriven(input.net)) this.outputs.push(input);
      else graph.drive(input.net, input);
    }
    for (const side of ['stated', 'unknown'] as const)
      for (const blackBox of this.blackBoxes) this.addBlackBox(blackBox, side);
    graph.spread(netlist.aliases.filter(({ isTwoWay }) => isTwoWay));
  }

  private newBit(name: string): Source {
    return { bit: this.bitNames.push(name) - 1, inverted: false };
  }

  private addSource(net: number, source: Source, { name, line }: Named, what?: string): void {
    this.graph.drive(net, { source: this.graph.addSource(net, source), name, line, what });
  }

  private addEndpoint({ name, line }: Named, pin: string, net: number, clock?: string): void {
    this.endpointPins.push({ name: endpointName(name, pin), instance: name, pin, clock, net, line });
  }

  private addGeneric(gate: GenericGate): void {
    const { name, line } = gate;
    const mapped = this.mapper.map(gate);
    if (typeof mapped === 'number') this.graph.drive(gate.output, { alias: mapped, line, name });
    const gates = (typeof mapped === 'number' ? [] : mapped).map(({ cell, inputs, output }) => {
      for (const net of inputs) this.wiredNets.push(net);
      return this.graph.addGate({
        cell,
        inputs,
        output,
        line,
        name: output === gate.output ? name : this.netlist.netNames[output],
      });
    });
    this.instances.push({ name, line, gates, isImplied: gate.isImplied });
  }

  private addFlipFlop(flipFlop: GenericFlipFlop): void {
    const { name, line, data, clock, output, forces } = flipFlop;
    const source = this.newBit(name);
    const bit = this.sharedBits.bitOf(flipFlop, [data, clock, forces], source.bit);
    this.addSource(output, { bit, inverted: false }, flipFlop, `flip-flop ${quoted(name)}`);
    // The three copies of a register capture the same pulse, and have one endpoint.
    if (bit === source.bit)
      this.addEndpoint(
        flipFlop,
        GENERIC_DATA_PIN,
        data,
        clock === undefined ? 'clock' : this.netlist.netNames[clock],
      );
    const cell = this.defaultFlipFlop;
    this.pinLoads.push({
      instance: name,
      net: data,
      line,
      cell,
      pin: cell?.inputs.indexOf(cell.dataInputs[0]) ?? 0,
    });
    this.registers.push({
      name,
      line,
      bit: source.bit,
      clock,
      inputs: [data].concat(forces.map(({ net }) => net)),
      outputs: [output],
      forces,
      startsHigh: this.netlist.startsHigh.has(output),
    });
  }

  private addCell(instance: CellInstance): void {
    const { name, line } = instance;
    const filter = filterOfCell(instance.cell);
    if (filter) return this.addFilter(instance, filter);
    const cell = this.finder.find(instance);
    if (cell.kind === 'physical') return;
    if (cell.kind === 'macro') return void this.blackBoxes.push({ ...instance, type: cell });
    const count = cell.inputs.length;
    const nets = this.finder.netsOf(instance, cell).map((net, index) => {
      if (net >= 0) return net;
      const pin = index < count ? cell.inputs[index] : cell.outputs[index - count];
      return (
        (cell.kind === 'sequential' && pin === cell.clockInput ? instance.clock : undefined) ??
        this.netlist.newNet(`${name}/${pin}`)
      );
    });
    const inputs = nets.slice(0, count);
    const output = nets[count];
    if (cell.kind === 'sequential') return this.addSequential(instance, cell, inputs, nets.slice(count));
    if (cell.kind === 'logic' && cell.released)
      return void getOrInsert(this.triStates, output, () => []).push({ ...instance, type: cell, inputs });
    for (const net of inputs) this.wiredNets.push(net);
    const gates =
      cell.kind === 'logic'
        ? [this.graph.addGate({ cell, inputs, output, line, name })]
        : this.addParts(instance, cell, nets);
    this.instances.push({ name, line, gates, cell: cell.name });
  }

  private addFilter(instance: CellInstance, filter: Filter): void {
    const { name, line, cell } = instance;
    const nets = this.finder.netsOf(instance, {
      name: cell,
      pins: ['A', 'Y'],
      inputs: ['A'],
      outputs: ['Y'],
    });
    if (nets[1] < 0) return;
    this.graph.drive(nets[1], { alias: Math.max(CONSTANT_0, nets[0]), line, name });
    this.filters.set(nets[1], filter);
  }

  private addParts({ name, line }: CellInstance, cell: CompositeCell, pinNets: number[]): number[] {
    const nets = new Map([...cell.inputs, ...cell.outputs].map((pin, index) => [pin, pinNets[index]]));
    const netOf = (node: string): number =>
      getOrInsert(nets, node, () => this.netlist.newNet(`${name}/${node}`));
    for (const { pin, value } of cell.ties) this.graph.drive(netOf(pin), { alias: value, line, name });
    return cell.parts.map((part) =>
      this.graph.addGate({
        cell: part,
        inputs: part.inputs.map(netOf),
        output: netOf(part.outputs[0]),
        line,
        name: `${name}/${part.outputs[0]}`,
      }),
    );
  }

  private addSequential(
    instance: CellInstance,
    cell: SequentialCell,
    inputs: number[],
    outputs: number[],
  ): void {
    const { name, line } = instance;
    const clock = inputs[cell.inputs.indexOf(cell.clockInput)];
    const bit = cell.isClockGate ? -1 : this.newBit(name).bit;
    const shared = this.sharedBits.bitOf(instance, inputs, bit);
    for (const [pin, net] of outputs.entries())
      this.addSource(net, { bit: shared, inverted: cell.isInverted[pin] }, instance);
    const enables = cell.dataInputs.map((pin) => inputs[cell.inputs.indexOf(pin)]);
    for (const [pin, net] of inputs.entries()) this.pinLoads.push({ instance: name, net, line, cell, pin });
    for (const [i, net] of shared === bit ? enables.entries() : [])
      this.addEndpoint(instance, cell.dataInputs[i], net, this.netlist.netNames[clock]);
    if (cell.isClockGate) this.clockGates.push({ line, output: outputs[0], clock, enables });
    else
      this.registers.push({
        name,
        line,
        bit,
        cell,
        clock,
        inputs,
        outputs,
        forces: [],
        startsHigh: this.netlist.startsHigh.has(outputs[0]),
      });
  }

  /** Returns undefined if the drivers cannot be simulated together. `nets` are the joined cell's inputs. */
  private joinedCell(drivers: TriStateDriver[], nets: number[]): LogicCell | undefined {
    if (nets.length > MAX_CELL_INPUTS) return undefined;
    const wiring = drivers.map(({ type, inputs }) => ({
      cell: type,
      pins: inputs.map((net) => nets.indexOf(net)),
    }));
    const cell = unlessSkipped(drivers[0].cell, [], () => busCell(wiring)).at(0);
    return cell && getOrInsert(this.busCells, cell.name, () => cell);
  }

  /** The drivers of a bus become one gate. If they have too many inputs between them, they become black boxes. */
  private addBus(output: number, drivers: TriStateDriver[]): void {
    const [{ name, line }] = drivers;
    const inputs =
      drivers.length === 1 ? drivers[0].inputs : [...new Set(drivers.flatMap((driver) => driver.inputs))];
    const cell = drivers.length === 1 ? drivers[0].type : this.joinedCell(drivers, inputs);
    const net = quoted(this.netlist.netNames[output]);
    if (!cell) {
      this.netlist.warn(
        `the ${drivers.length} drivers of the bus ${net} are too many to simulate together`,
        line,
      );
      for (const driver of drivers)
        this.blackBoxes.push({ ...driver, type: { ...driver.type, kind: 'macro' } });
      return;
    }
    if (cell.unsettled)
      this.netlist.warn(`in any vector in which the drivers of ${net} fight, it counts as 0`, line);
    this.graph.addGate({ cell, inputs, output, line, name });
    for (const [index, driver] of drivers.entries()) {
      for (const input of driver.inputs) this.wiredNets.push(input);
      this.instances.push({
        name: driver.name,
        line: driver.line,
        gates: [output],
        cell: driver.type.name,
        bus: { driver: index, count: drivers.length },
      });
    }
  }

  /**
   * The outputs of a black box are free inputs of the design, and its inputs are endpoints. A pin of unknown direction
   * counts as an output unless its net is driven, so those pins are added after all the stated ones.
   */
  private addBlackBox(
    { name, line, pins, nets, type }: CellInstance & { type: MacroCell },
    side: 'stated' | 'unknown',
  ): void {
    const liberty = this.library.libertyCells.get(type.name.toLowerCase());
    for (const [index, net] of nets.entries()) {
      const pin = pins?.[index] ?? type.pins.at(index) ?? String(index + 1);
      const isInput = type.inputs.includes(pin);
      const isOutput = type.outputs.includes(pin);
      if (net < 0 || POWER_PIN.test(pin) || (isInput || isOutput) !== (side === 'stated')) continue;
      const isBus = pins?.[index - 1] === pin || pins?.[index + 1] === pin;
      const pinBit = isBus ? `${pin}[${pins.lastIndexOf(pin) - index}]` : pin;
      if (!isInput && !this.graph.isDriven(net))
        this.addSource(net, this.newBit(`${name}/${pinBit}`), { name, line });
      else if (!isOutput) {
        this.pinLoads.push({ instance: name, net, line, pin: 0 });
        const isClock = liberty
          ? liberty.pins.some((each) => each.isClock && each.name === pin)
          : CLOCK_NAME.test(pin);
        if (!isClock) this.addEndpoint({ name, line }, pinBit, net);
      }
    }
  }
}
