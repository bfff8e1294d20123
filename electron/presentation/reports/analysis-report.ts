/** This module writes a result as HTML, CSV or JSON, for the window and the command line. */
import { type AnalyzeResult, analyzeResult } from '../../api/analysis.ts';
import type { ReportFormat } from '../../api/projects.ts';
import { slicesOf } from '../../engine/base/arrays.ts';
import {
  certaintyText,
  flipFlopText,
  meanTimeBetweenFailures,
  methodFacts,
  modulesTable,
  overviewPlots,
} from '../overview.ts';
import { studySheets } from '../sheets/studies.ts';
import {
  CERTAINTY_NOTE,
  percent,
  SETTING_LABELS,
  SETTING_NAMES,
  significant,
  WIRE_SOURCES,
  workloadText,
} from '../wording.ts';
import { csvOf } from './csv.ts';
import { dieSvg } from './die-svg.ts';
import { jsonPieces } from './json.ts';
import { type Markup, markup } from './markup.ts';
import { MAX_ROWS, pageOf, PLOT_SIZE, sheetHtml, tableHtml } from './sheet-report.ts';
import { plotsSvg } from './svg-plot.ts';

const CSV_ROWS_AT_ONCE = 5000;

export function reportOf(result: AnalyzeResult, format: ReportFormat): string {
  if (format === 'html') return pageOf(`Soft error rate of ${result.name}`, page(result));
  if (format === 'json') {
    // The schema puts the keys in one order, wherever the result has been. The gates' are in it already.
    const ordered = { ...analyzeResult.parse({ ...result, gates: [] }), gates: result.gates };
    return [...jsonPieces(ordered), '\n'].join('');
  }
  return [
    csvOf([
      ['kind', 'name', 'cell', 'fit'],
      ['total', result.name, '', result.fit],
      ...result.modules.slice(1).map(({ name, module = '', fit }) => ['module', name, module, fit]),
    ]),
    ...csvRows('gate', result.gates),
    ...csvRows('flipFlop', result.flipFlops),
    ...csvRows('endpoint', result.endpoints),
  ].join('');
}

const csvRows = (kind: string, rows: { name: string; cell?: string; fit: number }[]): string[] =>
  slicesOf(rows, CSV_ROWS_AT_ONCE).map((some) =>
    csvOf(some.map(({ name, cell = '', fit }) => [kind, name, cell, fit])),
  );

const facts = (title: string, rows: string[][]): Markup =>
  markup`<section><h2>${title}</h2><table>${rows.map(([label, value]) => markup`<tr><th scope="row">${label}</th><td>${value}</td></tr>`)}</table></section>`;

function page(result: AnalyzeResult): Markup {
  const { fit, settings, masking, gates, endpoints, flipFlops } = result;
  const run = [
    ['Library', result.library],
    ['Library hash', result.libraryHash],
    ['Method', result.method],
    ...methodFacts(result),
    ['Workload', workloadText(result.workload)],
    ['Wires', WIRE_SOURCES[result.wires]],
    ['Seed', String(result.seed)],
    ['Strikes simulated', result.sampledStrikes.toLocaleString('en')],
    ['Mean time between failures', meanTimeBetweenFailures(fit)],
    ['Electrically masked', percent(masking.electrical)],
    ['Logically masked', percent(masking.logical)],
    ['Miss the latch window', percent(masking.latchWindow)],
  ];
  const stated = SETTING_NAMES.filter((key) => settings[key] !== undefined).map((key) => [
    SETTING_LABELS[key].label,
    `${settings[key] ?? ''} ${SETTING_LABELS[key].unit}`,
  ]);
  const gateRows = gates
    .slice(0, MAX_ROWS)
    .map((gate) => [gate.name, gate.cell, significant(gate.fit), percent(gate.fit / (fit || 1))]);
  const endpointRows = endpoints.slice(0, MAX_ROWS).map((each) => [each.name, significant(each.fit)]);
  const flipFlopRows = flipFlops
    .slice(0, MAX_ROWS)
    .map((each) => [each.name, each.cell, significant(each.rawFit), significant(each.fit)]);
  return markup`<p class="fit">${significant(fit)} FIT</p>
<p>${certaintyText(result)}</p>
${flipFlops.length > 0 ? markup`<p>That is of the logic. ${flipFlopText(result)}</p>` : []}
<p class="muted">${CERTAINTY_NOTE}</p>
${result.warnings.map((warning) => markup`<p>Warning: ${warning}</p>`)}
<div class="columns">${overviewPlots(result).map((plot) => plotsSvg([plot], PLOT_SIZE))}${dieSvg(result)}</div>
${tableHtml(modulesTable(result))}
<div class="columns">${facts('Run', run)}${facts('Settings', stated)}
${tableHtml({ title: 'Gates', headings: ['Gate', 'Cell', 'FIT', 'Share'], rows: gateRows, rowCount: gates.length })}
${tableHtml({ title: 'Endpoints', headings: ['Endpoint', 'FIT'], rows: endpointRows, rowCount: endpoints.length })}
${flipFlops.length > 0 ? tableHtml({ title: 'Flip-flops', headings: ['Flip-flop', 'Cell', 'Raw FIT', 'FIT'], rows: flipFlopRows, rowCount: flipFlops.length }) : []}</div>
${studySheets(result.studies).map((sheet) => markup`<h2 class="study">${sheet.title}</h2>${sheetHtml(sheet)}`)}`;
}
