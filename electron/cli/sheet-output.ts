/** This module prints sheets, and writes them as reports. */
import type { Command } from 'commander';
import type { CallName, Result } from '../api/contract.ts';
import type { Sheet, SheetTable } from '../presentation/sheets/sheet.ts';
import { type Options, parseNumber, repeatable } from './options.ts';
import { formatOf, writeOutput } from './output-file.ts';
import { describePlot } from './plot-output.ts';
import { callService, print } from './run-call.ts';
import { describeRest, table } from './table.ts';

export type SheetOptions = Options & { report?: string[]; rows: number; plots?: boolean };

const REPORT_FORMATS = { html: 'html', csv: 'csv', json: 'json' } as const;

export const reportFormatOf = (file: string): keyof typeof REPORT_FORMATS => formatOf(file, REPORT_FORMATS);

export const withSheet = (command: Command, rows = 10): Command =>
  command
    .option('--report <file>', 'write a .html, .csv or .json report; may be repeated', repeatable)
    .option('--plots', 'print the numbers of the plots too')
    .option('--rows <n>', 'rows of each table to list; --json has them all', parseNumber, rows)
    // The names are checked before a long run, so that a slip in one does not waste it.
    .hook('preAction', () => command.opts<SheetOptions>().report?.forEach(reportFormatOf));

export const describeTable = ({ headings, alignment, rows }: SheetTable, most: number): string[] => [
  ...table(alignment, [headings, ...rows.slice(0, most)]),
  ...describeRest(rows, most),
];

export const describeSheet = (
  { title, note, figures, plots, tables }: Sheet,
  options: SheetOptions,
): string[] => [
  title,
  ...table(
    'lrl',
    figures.map(({ label, value, unit }) => [label, value, unit]),
  ),
  ...tables.flatMap((each) => ['', each.title, ...describeTable(each, options.rows)]),
  ...(options.plots ? plots.flatMap(describePlot) : []),
  ...(note ? ['', ...note.split(/(?<=\.) (?=[A-Z])/)] : []),
];

/** Makes a call and presents its result as a sheet. */
export async function runSheet<Name extends CallName>(
  name: Name,
  sheetOf: (result: Result<Name>) => Sheet,
  options: SheetOptions,
): Promise<void> {
  const result = await callService(name, options);
  await presentSheet(result, sheetOf(result), options);
}

export async function presentSheet(result: object, sheet: Sheet, options: SheetOptions): Promise<void> {
  print(options, result, () => describeSheet(sheet, options));
  for (const file of options.report ?? []) {
    const { pageOf, sheetHtml } = await import('../presentation/reports/sheet-report.ts');
    const { csvOf } = await import('../presentation/reports/csv.ts');
    const format = reportFormatOf(file);
    if (format === 'json') writeOutput(file, `${JSON.stringify(result)}\n`);
    else if (format === 'html') writeOutput(file, pageOf(sheet.title, sheetHtml(sheet)));
    else
      writeOutput(
        file,
        csvOf(
          sheet.tables.flatMap(({ title, headings, rows }) =>
            [headings, ...rows].map((row) => [title, ...row]),
          ),
        ),
      );
  }
}
