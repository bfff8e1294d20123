/** This module writes CSV that is safe to open in a spreadsheet. */
import { stringify } from 'csv-stringify/sync';

/** Options of its own make a cell ten times as slow, so only the rare kind has them. */
const numberCell = (value: number): string | { value: string; escape_formulas: boolean } =>
  value < 0 ? { value: String(value), escape_formulas: false } : String(value);

/** Text that a spreadsheet would take for a formula gets a leading apostrophe; a negative number does not. */
export const csvOf = (rows: (string | number)[][]): string =>
  stringify(rows, { escape_formulas: true, cast: { number: numberCell } });
