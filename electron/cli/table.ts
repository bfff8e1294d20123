/** This module lays out tables in plain text. */

/** A name from a user's file must not be able to steer the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '?');

/** `alignment` has an `l` or an `r` for each column. */
export function table(alignment: string, rows: string[][]): string[] {
  const widths = Array.from(alignment, (_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (text: string, column: number): string =>
    alignment[column] === 'r' ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

/** Says how many rows follow those that were listed. */
export const describeRest = ({ length }: unknown[], listed: number): string[] =>
  length > listed ? [`and ${length - listed} more`] : [];
