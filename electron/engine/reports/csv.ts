import { stringify } from 'csv-stringify/sync';

/** Text that a spreadsheet would take for a formula gets a leading apostrophe; a negative number does not. */
export const csvOf = (rows: (string | number)[][]): string =>
  stringify(rows, { cast: { string: (value) => ({ value, escape_formulas: true }) } });
