/** A sheet is a result laid out for people. The command line, the reports and the window each draw the same sheets. */
import type { Plot } from '../plots.ts';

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
