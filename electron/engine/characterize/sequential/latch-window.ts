/** The latch window of a design's own flip-flops, for when neither the settings nor Liberty give one. */
import type { Settings } from '../../../api/settings.ts';
import type { DesignContext } from '../design-context.ts';
import { registerCells, sequentialTablesOf } from './register-cells.ts';

/** The window is that of the design's commonest cell. The result is empty if that cell cannot be simulated. */
export async function measuredWindow(
  context: Pick<DesignContext, 'design' | 'library' | 'characterizer'>,
): Promise<Partial<Pick<Settings, 'setupPs' | 'holdPs'>>> {
  const commonest = [...Map.groupBy(registerCells(context), (cell) => cell).values()]
    .sort((a, b) => b.length - a.length)
    .at(0)?.[0];
  const tables = await sequentialTablesOf(context, commonest);
  return tables
    ? { setupPs: Number(tables.timesPs[0].toFixed(1)), holdPs: Number(tables.timesPs[1].toFixed(1)) }
    : {};
}
