/** Looks a netlist's cell instances up in a library. */
import type { Cell, LogicCell, SequentialCell } from '../cells/cell.ts';
import type { Library } from '../cells/library.ts';
import { InputError, quoted } from '../input-error.ts';
import type { CellInstance, Netlist } from './netlist.ts';

/** The library knows the cell's name, but cannot stand for this use of it. */
export class CellMismatch extends InputError {}

const POWER_PIN = /^(vdd|vcc|vpwr|vpb|vnw|vss|gnd|vgnd|vnb|vpw)\w*$/i;
/** Cells that place-and-route adds, which a transistor netlist often leaves out. */
const PHYSICAL_NAME = /(^|_)(fill|tap|decap|antenna|diode|endcap)/i;

export function findCell(netlist: Netlist, instance: CellInstance, library: Library): Cell {
  const name = instance.cell;
  const cell = library.cells.get(name.toLowerCase());
  if (cell) return cell;
  const hasSignals = instance.connections.some(({ pin }) => !POWER_PIN.test(String(pin)));
  if (!hasSignals && PHYSICAL_NAME.test(name)) return { kind: 'physical', name };
  const skipped = library.skipped.find((entry) => entry.cell.toLowerCase() === name.toLowerCase());
  const [place, inLibrary] = [netlist.at(instance.line), `library ${quoted(library.name)}`];
  if (skipped)
    throw new CellMismatch(`${inLibrary} skipped cell ${quoted(name)}, because ${skipped.reason}`, place);
  throw new InputError(`unknown cell ${quoted(name)}: ${inLibrary} has none of that name`, place);
}

/** The net on each input and output of the cell, where there is one. */
export function connectPins(
  netlist: Netlist,
  instance: CellInstance,
  cell: LogicCell | SequentialCell,
): Record<'inputs' | 'outputs', (number | undefined)[]> {
  const signals = cell.pins.filter((pin) => cell.inputs.includes(pin) || cell.outputs.includes(pin));
  const byPosition = instance.connections.some(({ pin }) => Number(pin) >= signals.length)
    ? cell.pins
    : signals;
  const nets = new Map<string, number>();
  const place = netlist.at(instance.line);
  for (const { pin, net } of instance.connections) {
    const name =
      typeof pin === 'number'
        ? byPosition.at(pin)
        : cell.pins.find((own) => own.toLowerCase() === pin.toLowerCase());
    if (name === undefined && POWER_PIN.test(String(pin))) continue;
    if (name === undefined) {
      const written = typeof pin === 'number' ? `number ${pin + 1}` : quoted(pin);
      throw new CellMismatch(
        `cell ${quoted(cell.name)} has no pin ${written}; it has ${signals.join(', ')}`,
        place,
      );
    }
    if (nets.has(name))
      throw new InputError(`pin ${name} of ${quoted(instance.name)} is connected twice`, place);
    nets.set(name, net);
  }
  return {
    inputs: cell.inputs.map((pin) => nets.get(pin)),
    outputs: cell.outputs.map((pin) => nets.get(pin)),
  };
}

/** Whether the library has every cell that the netlist uses, with the pins that it uses. */
export function libraryFits(netlist: Netlist, library: Library): boolean {
  try {
    for (const instance of netlist.instances) {
      if (instance.kind !== 'cell') continue;
      const cell = findCell(netlist, instance, library);
      if (cell.kind !== 'physical') connectPins(netlist, instance, cell);
    }
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export interface Counts {
  inputs: number;
  outputs: number;
  gates: number;
  flipFlops: number;
}

/** Port bits and instances as the file has them. The library only tells flip-flops and filler from gates. */
export function countParts(netlist: Netlist, library: Library): Counts {
  const counts = { inputs: netlist.inputs.length, outputs: netlist.outputs.length, gates: 0, flipFlops: 0 };
  for (const instance of netlist.instances) {
    let kind: string = instance.kind;
    try {
      if (instance.kind === 'cell') kind = findCell(netlist, instance, library).kind;
    } catch (error) {
      if (!(error instanceof CellMismatch)) throw error;
    }
    if (kind === 'flipFlop' || kind === 'sequential') counts.flipFlops++;
    else if (kind !== 'physical') counts.gates++;
  }
  return counts;
}
