/** This module prints an analysis, writes its reports, and checks its FIT against a limit. */
import type { Command } from 'commander';
import type { AnalyzeResult } from '../api/analysis.ts';
import { dieMap, tileCentreUm } from '../presentation/die-map.ts';
import {
  flipFlopText,
  meanTimeBetweenFailures,
  methodFacts,
  modulesTable,
  overviewPlots,
} from '../presentation/overview.ts';
import { studySheets } from '../presentation/sheets/studies.ts';
import {
  CERTAINTY_NOTE,
  counted,
  percent,
  significant,
  WIRE_SOURCES,
  workloadText,
} from '../presentation/wording.ts';
import { parseNumber, withStatistics } from './options.ts';
import { writeOutput } from './output-file.ts';
import { describePlot } from './plot-output.ts';
import { print } from './run-call.ts';
import {
  describeSheet,
  describeTable,
  reportFormatOf,
  type SheetOptions,
  withSheet,
} from './sheet-output.ts';
import { describeRest, table } from './table.ts';

export type ResultOptions = SheetOptions & { maxFit?: number };

export const LIMIT_EXCEEDED = 1;

export const withResult = (command: Command): Command =>
  withStatistics(withSheet(command)).option(
    '--max-fit <fit>',
    "exit with status 1 if the logic's FIT is higher",
    parseNumber,
  );

export async function presentResult(whole: AnalyzeResult, options: ResultOptions): Promise<void> {
  const result = options.statistics ? whole : { ...whole, statistics: undefined };
  print(options, result, () => [
    ...describeAnalysis(result, options.rows),
    ...(options.plots ? overviewPlots(result).flatMap(describePlot) : []),
    ...studySheets(result.studies).flatMap((sheet) => ['', ...describeSheet(sheet, options)]),
  ]);
  for (const file of options.report ?? []) {
    const { reportOf } = await import('../presentation/reports/analysis-report.ts');
    writeOutput(file, reportOf(result, reportFormatOf(file)));
  }
  if (options.maxFit === undefined || result.fit <= options.maxFit) return;
  console.error(`${significant(result.fit)} FIT exceeds the limit of ${options.maxFit}`);
  process.exitCode = LIMIT_EXCEEDED;
}

function describeAnalysis(result: AnalyzeResult, rows: number): string[] {
  const { fit, interval, waterfall, masking, gates, endpoints, bySupply } = result;
  const range = interval
    ? ` (95% interval ${interval.map(significant).join(' to ')}, ${counted(result.sampledStrikes, 'strike')})`
    : '';
  const steps = [
    ['All strikes', waterfall.strikes],
    ["Flip their cell's output", waterfall.flipping],
    ['Have a path to an endpoint', waterfall.reaching],
    ['Make an endpoint wrong', waterfall.wrong],
    ['Are captured', waterfall.captured],
  ] as const;
  const share = (part: number): string => (fit > 0 ? percent(part / fit) : '-');
  return [
    `${result.name} on ${result.library}, method ${result.method}`,
    `${significant(fit)} FIT${range}`,
    ...methodFacts(result).map((fact) => fact.join(': ')),
    `Mean time between failures: ${meanTimeBetweenFailures(fit)}`,
    ...(result.flipFlops.length > 0 ? [`That is of the logic. ${flipFlopText(result)}`] : []),
    `Workload: ${workloadText(result.workload)}. Wires: ${WIRE_SOURCES[result.wires]}.`,
    '',
    ...table('lr', [['Rate left', 'FIT'], ...steps.map(([label, left]) => [label, significant(left)])]),
    `Of all strikes, electrical masking removes ${percent(masking.electrical)}, logical ${percent(masking.logical)}, ` +
      `the latch window ${percent(masking.latchWindow)}.`,
    '',
    ...describeTable(modulesTable(result), rows),
    '',
    ...describeDie(result, rows),
    ...table('llrr', [
      ['Gate', 'Cell', 'FIT', 'Share'],
      ...gates.slice(0, rows).map((gate) => [gate.name, gate.cell, significant(gate.fit), share(gate.fit)]),
    ]),
    ...describeRest(gates, rows),
    '',
    ...table('lr', [
      ['Endpoint', 'FIT'],
      ...endpoints.slice(0, rows).map((each) => [each.name, significant(each.fit)]),
    ]),
    ...describeRest(endpoints, rows),
    '',
    ...(bySupply
      ? [
          ...table('rr', [
            ['Supply (V)', 'FIT'],
            ...bySupply.map((point) => [String(point.vdd), significant(point.fit)]),
          ]),
          '',
        ]
      : []),
    ...CERTAINTY_NOTE.split(/(?<=only\.|process,) /),
  ];
}

function describeDie(result: AnalyzeResult, rows: number): string[] {
  if (!result.dieUm) return [];
  const map = dieMap(result, result.dieUm);
  const tiles = map.tiles
    .slice(0, rows)
    .map((tile) => [
      tileCentreUm(map, tile).map(significant).join(', '),
      String(tile.gates.length),
      significant(tile.fit),
      tile.gates[0].name,
    ]);
  return [
    ...table('lrrl', [[`Tile of ${significant(map.tileUm)} µm at`, 'Gates', 'FIT', 'Worst gate'], ...tiles]),
    '',
  ];
}
