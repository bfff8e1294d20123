/** These helpers make the figures and tables of a sheet. */
import { significant } from '../wording.ts';
import type { Sheet, SheetTable } from './sheet.ts';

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
