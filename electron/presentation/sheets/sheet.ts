/** A sheet is a result laid out for people. The command line, the reports and the window each draw the same sheets. */
import type { Plot } from '../plots.ts';
import { significant } from '../wording.ts';

export interface SheetTable {
  title: string;
  headings: string[];
  /** An `l` or an `r` for each column. */
  alignment: string;
  rows: string[][];
  /** From -1 to 1, for the cells of a matrix that the window tints. */
  shades?: number[][];
}

export interface Sheet {
  title: string;
  note: string;
  figures: { label: string; value: string; unit: string }[];
  plots: Plot[];
  tables: SheetTable[];
}

export const decimals = (probability: number): string => probability.toFixed(4);

export const figure = (label: string, value: number, unit = ''): Sheet['figures'][number] => ({
  label,
  value: significant(value),
  unit,
});

export const count = (label: string, value: number): Sheet['figures'][number] => ({
  label,
  value: value.toLocaleString('en'),
  unit: '',
});

/** The first `textCount` columns are text, and the others numbers. */
export const tableOf = (
  title: string,
  headings: string[],
  textCount: number,
  rows: string[][],
): SheetTable => ({
  title,
  headings,
  rows,
  alignment: 'l'.repeat(textCount).padEnd(headings.length, 'r'),
});
