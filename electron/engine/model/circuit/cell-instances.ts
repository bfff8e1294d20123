/**
 * Looks up a netlist's cell instances in a library, and matches their connections to the cells' pins, by name or by
 * position. Letter case is ignored, as in SPICE. Connections to power pins are dropped.
 */
import { getOrInsert, InputError, matchesPattern, quoted } from '../../base/index.ts';
import type { Cell, Ports } from '../library/cell.ts';
import type { Library } from '../library/library.ts';
import type { CellInstance } from '../netlist/instance.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { filterOfCell } from './filters.ts';

/** The library knows the cell's name, but the cell does not have the pins of this instance. */
export class CellMismatch extends InputError {}

export const POWER_PIN = /^(vdd|vcc|vpwr|vpb|vnw|vss|gnd|vgnd|vnb|vpw)\w*$/i;
/** Cells that index-and-route adds, which a transistor netlist often leaves out. */
const PHYSICAL_NAME = /(^|_)(fill|tap|decap|antenna|diode|endcap)/i;

export class CellFinder {
  private readonly netlist: Netlist;
  private readonly library: Library;
  private readonly blackBoxPatterns: string[];
  private readonly cells = new Map<string, Cell>();
  /** For each cell, the connections that it was last given, and which of them is on each input and output. */
  private readonly wirings = new Map<Ports, { pins?: string[]; count: number; indices: number[] }>();

  /** A cell whose name fits one of the patterns becomes a black box. */
  constructor(netlist: Netlist, library: Library, blackBoxPatterns: string[] = []) {
    this.netlist = netlist;
    this.library = library;
    this.blackBoxPatterns = blackBoxPatterns;
  }

  /** A cell that is known but cannot be simulated is a macro. */
  find(instance: CellInstance): Cell {
    return getOrInsert(this.cells, instance.cell, () => this.lookUp(instance));
  }

  /** Returns the net on each input and then on each output of the cell, or -1 where there is none. */
  netsOf(instance: CellInstance, cell: Ports): number[] {
    const { pins, nets } = instance;
    let wiring = this.wirings.get(cell);
    if (!wiring || wiring.pins !== pins || wiring.count !== nets.length)
      this.wirings.set(
        cell,
        (wiring = { pins, count: nets.length, indices: this.connectionsOf(instance, cell) }),
      );
    return wiring.indices.map((index) => (index < 0 ? -1 : nets[index]));
  }

  private lookUp({ cell: name, pins, nets, line }: CellInstance): Cell {
    const { library, netlist } = this;
    const cell = library.cells.get(name.toLowerCase());
    const isBlackBox = this.blackBoxPatterns.some((pattern) => matchesPattern(name, pattern));
    if (cell && (!isBlackBox || cell.kind === 'physical')) return cell;
    if (cell) return { kind: 'macro', name, pins: cell.pins, inputs: cell.inputs, outputs: cell.outputs };
    const signalCount = pins?.filter((pin) => !POWER_PIN.test(pin)).length ?? nets.length;
    if (signalCount <= 1 && PHYSICAL_NAME.test(name)) return { kind: 'physical', name };
    const declared = netlist.declaredCells.get(name);
    const isSkipped = library.skipped.some((entry) => entry.cell.toLowerCase() === name.toLowerCase());
    if (!declared && !isSkipped && !isBlackBox && !filterOfCell(name))
      throw new InputError(
        `unknown cell ${quoted(name)}: library ${quoted(library.name)} has none of that name, and it is not a black box`,
        netlist.at(line),
      );
    const [inputs, outputs] = ['input', 'output'].map((side) =>
      (declared ?? []).filter(({ direction }) => direction === side).map((port) => port.name),
    );
    return { kind: 'macro', name, pins: [...inputs, ...outputs], inputs, outputs };
  }

  /** Returns the index of the instance's connection on each input and then each output of the cell, or -1. */
  private connectionsOf({ name, pins, nets, line }: CellInstance, cell: Ports): number[] {
    const signals = cell.pins.filter((pin) => cell.inputs.includes(pin) || cell.outputs.includes(pin));
    const byPosition = nets.length > signals.length ? cell.pins : signals;
    const indices = new Map<string, number>();
    for (const index of nets.keys()) {
      const pin = pins?.[index];
      const own =
        pin === undefined
          ? byPosition.at(index)
          : cell.pins.find((each) => each.toLowerCase() === pin.toLowerCase());
      if (own === undefined && POWER_PIN.test(pin ?? '')) continue;
      if (own === undefined) {
        const written = pin === undefined ? `number ${index + 1}` : quoted(pin);
        throw new CellMismatch(
          `cell ${quoted(cell.name)} has no pin ${written}; it has ${signals.join(', ')}`,
          this.netlist.at(line),
        );
      }
      if (indices.has(own))
        throw new InputError(
          `pin ${own} of ${quoted(name)} is given more than one bit`,
          this.netlist.at(line),
        );
      indices.set(own, index);
    }
    return [...cell.inputs, ...cell.outputs].map((pin) => indices.get(pin) ?? -1);
  }
}

/** The first instance of each cell. */
export function cellUses({ eachInstance }: Netlist): CellInstance[] {
  const uses = new Map<string, CellInstance>();
  for (const instance of eachInstance)
    if (instance.kind === 'cell' && !uses.has(instance.cell)) uses.set(instance.cell, instance);
  return [...uses.values()];
}

/** How many of these uses the library has a working cell for, with the pins that are named. */
export function fittingCount(uses: CellInstance[], netlist: Netlist, library: Library): number {
  const finder = new CellFinder(netlist, library);
  return uses.filter((instance) => {
    try {
      const cell = finder.find(instance);
      if (cell.kind !== 'physical' && cell.kind !== 'macro') finder.netsOf(instance, cell);
      return cell.kind !== 'macro';
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }).length;
}

export interface PartCounts {
  inputs: number;
  outputs: number;
  gates: number;
  flipFlops: number;
}

/** Counts port bits and instances as the file has them. The library only tells flip-flops and filler from gates. */
export function countParts(netlist: Netlist, library: Library, blackBoxPatterns?: string[]): PartCounts {
  const counts = { inputs: netlist.inputs.length, outputs: netlist.outputs.length, gates: 0, flipFlops: 0 };
  const finder = new CellFinder(netlist, library, blackBoxPatterns);
  for (const instance of netlist.eachInstance) {
    const part = instance.kind === 'cell' ? finder.find(instance) : instance;
    if (part.kind === 'flipFlop' || (part.kind === 'sequential' && !part.isClockGate)) counts.flipFlops++;
    else if (part.kind === 'gate' ? !part.isImplied : part.kind !== 'physical') counts.gates++;
  }
  return counts;
}
