/** The cell of each of a design's registers, and its characterization. */
import { InputError } from '../../base/input-error.ts';
import type { SequentialCell } from '../../model/library/cell.ts';
import { plainFlipFlop } from '../../model/library/library.ts';
import type { Subject } from '../design-context.ts';
import { storagePins, type StorageTables } from './sequential-tables.ts';

/** Each register's cell, for which a generic one has the library's plain flip-flop. */
export function registerCells({
  design,
  library,
}: Pick<Subject, 'design' | 'library'>): (SequentialCell | undefined)[] {
  const standIn = plainFlipFlop(library);
  return design.registers.map(({ cell = standIn }) => cell);
}

/** Undefined for a cell that cannot be simulated. */
export async function storageOf(
  { characterizer }: Pick<Subject, 'characterizer'>,
  cell?: SequentialCell,
): Promise<StorageTables | undefined> {
  const pins = cell && storagePins(cell);
  try {
    return pins && (await characterizer.storage(cell, pins));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export async function storageByCell(
  subject: Subject,
): Promise<Map<SequentialCell | undefined, StorageTables | undefined>> {
  const cells = [...new Set(registerCells(subject))];
  const tables = await Promise.all(cells.map((cell) => storageOf(subject, cell)));
  return new Map(cells.map((cell, i) => [cell, tables[i]]));
}
