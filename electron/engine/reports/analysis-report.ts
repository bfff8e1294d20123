/** A result as a file. The window and the command line both write these. */
import { type AnalyzeResult, analyzeResult } from '../../api/analysis.ts';
import { meanTimeBetweenFailures, overviewPlots } from '../../api/overview.ts';
import type { ReportFormat } from '../../api/projects.ts';
import {
  CERTAINTY_NOTE,
  percent,
  SETTING_LABELS,
  SETTING_NAMES,
  significant,
  WIRE_SOURCES,
  workloadText,
} from '../../api/wording.ts';
import { csvOf } from './csv.ts';
import { dieSvg } from './die-svg.ts';
import { Markup, markup } from './markup.ts';
import { plotsSvg } from './svg-plot.ts';

const MAX_ROWS = 100;
const PLOT_SIZE = { width: 480, height: 260 };
const STYLE = new Markup(`
body { max-width: 1000px; margin: 32px auto; padding: 0 16px; font: 14px/1.45 system-ui, sans-serif; color: #1b2330; background: #fff }
h1, td { overflow-wrap: anywhere }
h1 { font-size: 20px } h2 { margin-top: 28px; font-size: 15px }
.fit { margin: 0; font-size: 32px; font-weight: 600 } .muted, th { color: #5d6878 }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(420px, 1fr)); gap: 8px 32px; align-items: start }
svg { max-width: 100%; height: auto; break-inside: avoid }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 3px 12px 3px 0; border-bottom: 1px solid #d9dde4; text-align: left } th { font-weight: 400; white-space: nowrap }`);

export function reportOf(result: AnalyzeResult, format: ReportFormat): string {
  // The schema puts the keys in one order, wherever the result has been.
  if (format === 'json') return `${JSON.stringify(analyzeResult.parse(result))}\n`;
  if (format === 'html') return page(result).text;
  return csvOf([
    ['kind', 'name', 'cell', 'fit'],
    ['total', result.name, '', result.fit],
    ...result.modules.slice(1).map(({ name, module = '', fit }) => ['module', name, module, fit]),
    ...result.gates.map(({ name, cell, fit }) => ['gate', name, cell, fit]),
    ...result.endpoints.map(({ name, fit }) => ['endpoint', name, '', fit]),
  ]);
}

const facts = (title: string, rows: string[][]): Markup =>
  markup`<section><h2>${title}</h2><table>${rows.map(([label, value]) => markup`<tr><th scope="row">${label}</th><td>${value}</td></tr>`)}</table></section>`;

function ranking(title: string, headings: string[], rows: string[][], count: number): Markup {
  const body = rows.map((row) => markup`<tr>${row.map((text) => markup`<td>${text}</td>`)}</tr>\n`);
  const more =
    count > rows.length ? markup`<p class="muted">The CSV and JSON reports have all ${count}.</p>` : [];
  return markup`<section><h2>${title}</h2><table><tr>${headings.map((text) => markup`<th scope="col">${text}</th>`)}</tr>${body}</table>${more}</section>`;
}

function page(result: AnalyzeResult): Markup {
  const { name, fit, interval, settings, masking, gates, endpoints, modules } = result;
  const run = [
    ['Library', result.library],
    ['Library hash', result.libraryHash],
    ['Method', result.method],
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
  const moduleRows = modules
    .slice(0, MAX_ROWS)
    .map((each) => [
      each.name,
      each.module ?? '',
      String(each.gates),
      significant(each.fit),
      percent(each.fit / (fit || 1)),
    ]);
  const endpointRows = endpoints.slice(0, MAX_ROWS).map((each) => [each.name, significant(each.fit)]);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Soft error rate of ${name}</title><style>${STYLE}</style></head>
<body><main><h1>Soft error rate of ${name}</h1>
<p class="fit">${significant(fit)} FIT</p>
<p>${interval ? `95% interval ${interval.map(significant).join(' to ')}` : 'An estimate by table, with no interval'}</p>
<p class="muted">${CERTAINTY_NOTE}</p>
${result.warnings.map((warning) => markup`<p>Warning: ${warning}</p>`)}
<div class="columns">${overviewPlots(result).map((plot) => plotsSvg([plot], PLOT_SIZE))}${dieSvg(result)}</div>
<div class="columns">${facts('Run', run)}${facts('Settings', stated)}
${modules.length > 1 ? ranking('Modules', ['Instance', 'Module', 'Gates', 'FIT', 'Share'], moduleRows, modules.length) : []}
${ranking('Gates', ['Gate', 'Cell', 'FIT', 'Share'], gateRows, gates.length)}
${ranking('Endpoints', ['Endpoint', 'FIT'], endpointRows, endpoints.length)}</div>
</main></body></html>
`;
}
