/**
 * A cell library, built from what its files say. Each subcircuit is recognised from its transistors, and a cell
 * that only Liberty has becomes a flip-flop or a macro. A cell that is not supported is skipped with its reason,
 * and the rest of the library is kept. Nothing is simulated electrically here.
 */
import { digestOf, getOrInsert, InputError, quoted } from '../../base/index.ts';
import { busCell, busDrivers } from './bus-cell.ts';
import {
  type Cell,
  type LogicCell,
  type SequentialCell,
  type Subcircuit,
  totalWidthUm,
  UnsupportedCell,
} from './cell.ts';
import { cellFromLiberty, sequentialFromLiberty, withDirections } from './liberty-cells.ts';
import type { LibertyCell, LibertyData } from './liberty-data.ts';
import { recognizeCell } from './recognize.ts';
import { transistorNetworkOf } from './transistor-network.ts';

export interface SkippedCell {
  cell: string;
  reason: string;
}

/** All that a library's files say, with no reference back to them. */
export interface LibrarySource {
  name: string;
  vdd: number;
  subcircuits: Subcircuit[];
  unreadable: SkippedCell[];
  liberty?: LibertyData;
}

export interface Library {
  name: string;
  vdd: number;
  hash(): string;
  /** By lower-case name, as SPICE ignores case. */
  cells: Map<string, Cell>;
  skipped: SkippedCell[];
  liberty?: LibertyData;
  /** Liberty's cells, by lower-case name too. */
  libertyCells: Map<string, LibertyCell>;
}

/** Runs `make`; if the cell is not supported, notes why in `skipped` instead. */
export function unlessSkipped<T>(cell: string, skipped: SkippedCell[], make: () => T): T[] {
  try {
    return [make()];
  } catch (error) {
    if (!(error instanceof UnsupportedCell)) throw error;
    skipped.push({ cell, reason: error.message });
    return [];
  }
}

/** The hash covers the cells and the model cards, but not the library's name. */
export const libraryHash = ({ vdd, subcircuits, liberty }: LibrarySource): string =>
  digestOf([vdd, subcircuits, ...(liberty ? [liberty] : [])]);

export function buildLibrary(source: LibrarySource): Library {
  const { name, vdd, subcircuits, unreadable, liberty } = source;
  const libertyCells = new Map(liberty?.cells.map((cell) => [cell.name.toLowerCase(), cell]));
  const skipped = [...unreadable];
  const cells = subcircuits.flatMap((subcircuit) =>
    unlessSkipped(subcircuit.name, skipped, () =>
      cellOf(subcircuit, libertyCells.get(subcircuit.name.toLowerCase())),
    ),
  );
  const drawn = new Set(
    [...subcircuits.map((each) => each.name), ...unreadable.map(({ cell }) => cell)].map((each) =>
      each.toLowerCase(),
    ),
  );
  for (const [key, stated] of libertyCells) if (!drawn.has(key)) cells.push(cellFromLiberty(stated));
  let hash: string | undefined;
  return {
    name,
    vdd,
    hash: () => (hash ??= libraryHash(source)),
    cells: new Map(cells.map((cell) => [cell.name.toLowerCase(), cell])),
    skipped,
    liberty,
    libertyCells,
  };
}

/** Liberty's roles come first for a sequential cell, since not every such cell works as plain switches. */
function cellOf(given: Subcircuit, liberty?: LibertyCell): Cell {
  const subcircuit = withDirections(given, liberty);
  return (
    (liberty?.storage && sequentialFromLiberty(transistorNetworkOf(subcircuit), liberty)) ??
    recognizeCell(subcircuit)
  );
}

const smallestFirst = <T extends LogicCell | SequentialCell>(cells: T[]): T[] =>
  cells.sort((a, b) => totalWidthUm(a) - totalWidthUm(b));

/** The cells that generic gates may be built from, smallest first. */
export const logicCells = ({ cells }: Library): LogicCell[] =>
  smallestFirst([...cells.values()].filter((cell) => cell.kind === 'logic')).filter(
    ({ released }) => !released,
  );

/** The single-output parts of a cell, which are what the solver simulates. */
export const partsIn = (cell?: Cell): LogicCell[] =>
  cell?.kind === 'logic' ? [cell] : cell?.kind === 'composite' ? cell.parts : [];

/** Finds a logic cell by name. The name may also be that of a part, such as `FA_X1/S`, or of a bus's drivers. */
export function logicCell(library: Library, name: string): LogicCell {
  const cell = library.cells.get(name.toLowerCase());
  if (cell?.kind === 'logic') return cell;
  const part = partsIn(library.cells.get(name.toLowerCase().replace(/\/[^/]*$/, ''))).find(
    (each) => each.name.toLowerCase() === name.toLowerCase(),
  );
  if (part) return part;
  const drivers = busDrivers(name, (each) => logicCell(library, each));
  if (drivers) return busCell(drivers);
  const parts = partsIn(cell).map((each) => each.name);
  const hint = parts.length > 0 ? `; name one of its parts, ${parts.join(', ')}` : '';
  throw new InputError(`library ${quoted(library.name)} has no logic cell ${quoted(name)}${hint}`);
}

/** The smallest flip-flop with one data input. A netlist's generic flip-flops are taken to be of this cell. */
export function plainFlipFlop({ cells }: Library): SequentialCell | undefined {
  const sequential = [...cells.values()].filter((cell) => cell.kind === 'sequential');
  return smallestFirst(sequential).find(({ isLatch, dataInputs }) => !isLatch && dataInputs.length === 1);
}

const inverters = new WeakMap<Library, LogicCell>();

/** The smallest inverter, which sets the library's time scale and pulse shapes. One is made up if there is none. */
export const referenceInverter = (library: Library): LogicCell =>
  getOrInsert(inverters, library, () => findInverter(library));

function findInverter(library: Library): LogicCell {
  const cells = logicCells(library);
  const inverter = cells.find(({ truth }) => truth.join() === '1,0');
  if (inverter) return inverter;
  const all = cells.flatMap(({ transistors }) => transistors);
  const transistors = (['n', 'p'] as const).flatMap((polarity) => {
    const rail = polarity === 'n' ? 'VSS' : 'VDD';
    const device = all.find((transistor) => transistor.device.model.polarity === polarity)?.device;
    return device ? [{ drain: 'Y', gate: 'A', source: rail, bulk: rail, multiplier: 1, device }] : [];
  });
  const pins = ['A', 'Y', 'VDD', 'VSS'].map((name) => ({ name }));
  return recognizeCell({ name: 'inverter', pins, transistors }) as LogicCell;
}
