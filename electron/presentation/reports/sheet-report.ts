/** This module writes sheets as HTML, and the page around any report. */
import type { Sheet, SheetTable } from '../sheets/sheet.ts';
import { Markup, markup } from './markup.ts';
import { plotsSvg } from './svg-plot.ts';

export const PLOT_SIZE = { width: 480, height: 260 };
export const MAX_ROWS = 100;
const STYLE = new Markup(`
body { max-width: 1000px; margin: 32px auto; padding: 0 16px; font: 14px/1.45 system-ui, sans-serif; color: #1b2330; background: #fff }
h1, td { overflow-wrap: anywhere }
h1 { font-size: 20px } h2 { margin-top: 28px; font-size: 15px } .study { margin-top: 44px; font-size: 18px }
.fit { margin: 0; font-size: 32px; font-weight: 600 } .muted, th { color: #5d6878 }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(420px, 1fr)); gap: 8px 32px; align-items: start }
svg { max-width: 100%; height: auto; break-inside: avoid }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 3px 12px 3px 0; border-bottom: 1px solid #d9dde4; text-align: left } th { font-weight: 400; white-space: nowrap }`);

export const pageOf = (title: string, body: Markup | Markup[]): string =>
  markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head>
<body><main><h1>${title}</h1>
${body}
</main></body></html>
`.text;

/** `rowCount` is for a table that is given only its first rows. */
export function tableHtml({
  title,
  headings,
  rows,
  rowCount = rows.length,
}: Omit<SheetTable, 'alignment'> & { rowCount?: number }): Markup {
  const body = rows
    .slice(0, MAX_ROWS)
    .map((row) => markup`<tr>${row.map((text) => markup`<td>${text}</td>`)}</tr>\n`);
  const more = rowCount > MAX_ROWS ? markup`<p class="muted">The JSON report has all ${rowCount}.</p>` : [];
  return markup`<section><h2>${title}</h2><table><tr>${headings.map((text) => markup`<th scope="col">${text}</th>`)}</tr>${body}</table>${more}</section>`;
}

export const sheetHtml = ({ note, figures, plots, tables }: Sheet): Markup =>
  markup`${figures.map(({ label, value, unit }) => markup`<p>${label}: <b>${value}</b> ${unit}</p>`)}<p class="muted">${note}</p>
<div class="columns">${plots.map((plot) => plotsSvg([plot], PLOT_SIZE))}</div>${tables.map(tableHtml)}`;
