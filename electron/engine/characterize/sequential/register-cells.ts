/** The cell of each of a design's registers, and its characterization. */
import { InputError } from '../../base/index.ts';
import type { SequentialCell } from '../../model/library/cell.ts';
import { plainFlipFlop } from '../../model/library/library.ts';
import type { DesignContext } from '../design-context.ts';
import { sequentialPins, type SequentialTables } from './sequential-tables.ts';

/** The cell of each register. A generic register has the library's plain flip-flop. */
export function registerCells({
  design,
  library,
}: Pick<DesignContext, 'design' | 'library'>): (SequentialCell | undefined)[] {
  const standIn = plainFlipFlop(library);
  return design.registers.map(({ cell = standIn }) => cell);
}

/** The result is undefined for a cell that cannot be simulated. */
export async function sequentialTablesOf(
  { characterizer }: Pick<DesignContext, 'characterizer'>,
  cell?: SequentialCell,
): Promise<SequentialTables | undefined> {
  const pins = cell && sequentialPins(cell);
  try {
    return pins && (await characterizer.sequentialTables(cell, pins));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export async function sequentialTablesByCell(
  context: DesignContext,
): Promise<Map<SequentialCell | undefined, SequentialTables | undefined>> {
  const cells = [...new Set(registerCells(context))];
  const tables = await Promise.all(cells.map((cell) => sequentialTablesOf(context, cell)));
  return new Map(cells.map((cell, i) => [cell, tables[i]]));
}
