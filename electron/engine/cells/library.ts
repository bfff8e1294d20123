import { createHash } from 'node:crypto';
import { flattenSubcircuit, UnsupportedCell } from '../formats/spice-cells.ts';
import { emptySpiceFiles, readSpiceFile } from '../formats/spice.ts';
import { InputError, quoted } from '../input-error.ts';
import { type Cell, type LogicCell, type SequentialCell, type Subcircuit, totalWidthUm } from './cell.ts';
import { recognizeCell } from './recognize.ts';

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
}

export interface Library {
  name: string;
  vdd: number;
  hash(): string;
  /** By lower-case name, as SPICE ignores case. */
  cells: Map<string, Cell>;
  skipped: SkippedCell[];
}

/** Runs `make`; if the cell is beyond us, notes why in `skipped` instead. */
function unlessSkipped<T>(cell: string, skipped: SkippedCell[], make: () => T): T[] {
  try {
    return [make()];
  } catch (error) {
    if (!(error instanceof UnsupportedCell)) throw error;
    skipped.push({ cell, reason: error.message });
    return [];
  }
}

export function readLibraryFiles(
  name: string,
  vdd: number,
  cellFiles: string[],
  modelFiles: string[],
): LibrarySource & { devices: string[] } {
  const files = emptySpiceFiles();
  for (const file of modelFiles) readSpiceFile(file, files);
  const ofModels = new Set(files.subcircuits.keys());
  for (const file of cellFiles) readSpiceFile(file, files);
  const sharesFile = cellFiles.some((file) => modelFiles.includes(file));
  const texts = [...files.subcircuits].filter(([key]) => sharesFile || !ofModels.has(key));
  if (texts.length === 0) throw new InputError('the file has no .subckt', { file: cellFiles[0], line: 1 });

  const unreadable: SkippedCell[] = [];
  const devices = new Set<string>();
  const subcircuits = texts.flatMap(([, text]) =>
    unlessSkipped(text.name, unreadable, () => flattenSubcircuit(files, text, { devices })),
  );
  const source = { name, vdd, subcircuits, unreadable };
  const { cells, skipped } = buildLibrary(source);
  if (![...cells.values()].some(({ kind }) => kind === 'logic')) {
    const first = skipped.at(0);
    const why = first ? `; ${first.cell} is skipped because ${first.reason}` : '';
    const { place } = files.subcircuits.get(first?.cell.toLowerCase() ?? '') ?? texts[0][1];
    throw new InputError(`the library has no usable logic cell${why}`, place);
  }
  return { ...source, devices: [...devices] };
}

/** Of the cells and cards, whatever the library is called. */
export function libraryHash({ vdd, subcircuits }: LibrarySource): string {
  // A library that was exported and read again may have its keys in another order.
  const sorted = (_: string, value: unknown): unknown =>
    value instanceof Object && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return createHash('sha256')
    .update(JSON.stringify([vdd, subcircuits], sorted))
    .digest('hex');
}

export function buildLibrary(source: LibrarySource): Library {
  const { name, vdd, subcircuits, unreadable } = source;
  const skipped = [...unreadable];
  const cells = subcircuits.flatMap((subcircuit) =>
    unlessSkipped(subcircuit.name, skipped, () => recognizeCell(subcircuit)),
  );
  let hash: string | undefined;
  return {
    name,
    vdd,
    hash: () => (hash ??= libraryHash(source)),
    cells: new Map(cells.map((cell) => [cell.name.toLowerCase(), cell])),
    skipped,
  };
}

const smallestFirst = <T extends LogicCell | SequentialCell>(cells: T[]): T[] =>
  cells.sort((a, b) => totalWidthUm(a) - totalWidthUm(b));

export const logicCells = ({ cells }: Library): LogicCell[] =>
  smallestFirst([...cells.values()].filter((cell) => cell.kind === 'logic'));

export function logicCell(library: Library, name: string): LogicCell {
  const cell = library.cells.get(name.toLowerCase());
  if (cell?.kind === 'logic') return cell;
  throw new InputError(`library ${quoted(library.name)} has no logic cell ${quoted(name)}`);
}

/** The flip-flop that stands in for a netlist's generic ones, as a load. */
export function plainFlipFlop({ cells }: Library): SequentialCell | undefined {
  const sequential = [...cells.values()].filter((cell) => cell.kind === 'sequential');
  return smallestFirst(sequential).find(({ isLatch, dataInputs }) => !isLatch && dataInputs.length === 1);
}

const inverters = new WeakMap<Library, LogicCell>();

/** The smallest inverter, which sets the library's time scale and pulse shapes. One is made up if there is none. */
export function referenceInverter(library: Library): LogicCell {
  const inverter = inverters.get(library) ?? findInverter(library);
  inverters.set(library, inverter);
  return inverter;
}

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
