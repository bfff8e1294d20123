/** This module makes the plots and sentences that the overview and the reports give for a result. */
import type { AnalyzeResult } from '../api/analysis.ts';
import type { XyPlot } from '../api/plots.ts';
import type { BarPlot, Plot } from './plots.ts';
import type { SheetTable } from './sheets/sheet.ts';
import { percent, signed, significant } from './wording.ts';

const MAX_BARS = 8;
const HOURS_PER_YEAR = 8766;

export const meanTimeBetweenFailures = (fit: number): string =>
  fit > 0 ? `${significant(1e9 / fit / HOURS_PER_YEAR)} years` : 'no failure seen';

export const overviewPlots = (result: AnalyzeResult): Plot[] => [
  waterfallPlot(result),
  ...(result.modules.length > 1
    ? [
        rankingPlot(
          'FIT by module',
          result.modules.slice(1).map(({ name, totalFit }) => ({ name, fit: totalFit })),
        ),
      ]
    : []),
  rankingPlot('FIT by cell type', byCellType(result)),
  rankingPlot('FIT by endpoint', result.endpoints),
  widthsPlot(result),
  sweepPlot(
    'FIT against clock period',
    { label: 'Clock period (ps)', log: true },
    result.byClock.map(({ clockPs, fit }) => [clockPs, fit]),
  ),
  ...(result.bySupply ? [supplyPlot(result.bySupply)] : []),
];

/** It has the figures that a safety analysis needs for each block. */
export const modulesTable = ({ modules }: AnalyzeResult): SheetTable => ({
  title: 'Modules',
  alignment: 'llrrrrrr',
  headings: [
    'Instance',
    'Module',
    'Gates',
    'Logic FIT',
    'Flip-flop FIT',
    'Raw FIT',
    'Derated FIT',
    'Safe fraction',
  ],
  rows: modules.map((each) => [
    each.name,
    each.module ?? '',
    String(each.gates),
    ...[each.fit, each.flipFlopFit, each.rawFit, each.totalFit].map(significant),
    `${(100 * each.safeFraction).toFixed(2)}%`,
  ]),
});

/** This line stands under a FIT, and says how certain it is. */
export function certaintyText({ interval, method, bdd }: AnalyzeResult): string {
  if (interval) return `95% interval ${interval.map(significant).join(' to ')}`;
  if (bdd)
    return bdd.parts === 1
      ? 'Over all vectors, with no partitions'
      : `An estimate in ${bdd.parts} parts, with no interval`;
  return `An estimate by ${method === 'mepp' ? 'formula' : 'table'}, with no interval`;
}

/** Labels and values that only some methods have. */
export const methodFacts = ({ susceptibility, bdd }: AnalyzeResult): [string, string][] =>
  Object.entries({
    'Mean error susceptibility': susceptibility === undefined ? undefined : significant(susceptibility),
    'BDD parts': bdd?.parts.toString(),
    'BDD nodes': bdd && `${bdd.peakNodes.toLocaleString('en')} of ${bdd.nodeBudget.toLocaleString('en')}`,
    'Pruning threshold': bdd && bdd.parts > 1 ? String(bdd.prune) : undefined,
  }).filter((fact): fact is [string, string] => fact[1] !== undefined);

export const flipFlopText = ({ flipFlopFit, totalFit }: AnalyzeResult): string =>
  `Flip-flops: ${significant(flipFlopFit)} FIT. Total: ${significant(totalFit)} FIT.`;

export const supplyPlot = (points: { vdd: number; fit: number }[]): XyPlot =>
  sweepPlot(
    'FIT against supply voltage',
    { label: 'Supply (V)' },
    points.map(({ vdd, fit }) => [vdd, fit]),
  );

function waterfallPlot({ waterfall }: AnalyzeResult): BarPlot {
  const { strikes, flipping, reaching, wrong, captured } = waterfall;
  // Hazards can make more endpoints wrong than static logic allows, so a step may add.
  const step = (label: string, before: number, after: number): BarPlot['bars'][number] => ({
    label,
    value: Math.max(before, after),
    from: Math.min(before, after),
    note: signed((after - before) / (before || 1), percent),
  });
  return {
    title: 'From strikes to errors',
    x: { label: 'FIT', log: strikes > 0 },
    bars: [
      { label: 'All strikes', value: strikes, note: significant(strikes) },
      step('Electrical: no flip', strikes, flipping),
      step('Logical', flipping, reaching),
      step('Electrical: dies', reaching, wrong),
      step('Latch window', wrong, captured),
      { label: 'Captured', value: captured, note: significant(captured) },
    ],
  };
}

function byCellType({ gates }: AnalyzeResult): { name: string; fit: number }[] {
  const totals = new Map<string, { name: string; fit: number }>();
  for (const { cell, fit } of gates) {
    const total = totals.get(cell);
    if (total) total.fit += fit;
    else totals.set(cell, { name: cell, fit });
  }
  return [...totals.values()].sort((a, b) => b.fit - a.fit);
}

/** `rows` are highest first. */
function rankingPlot(title: string, rows: { name: string; fit: number }[]): BarPlot {
  return {
    title:
      rows.length > MAX_BARS ? `${title}, top ${MAX_BARS} of ${rows.length.toLocaleString('en')}` : title,
    x: { label: 'FIT' },
    bars: rows
      .slice(0, MAX_BARS)
      .map(({ name, fit }) => ({ label: name, value: fit, note: significant(fit) })),
  };
}

function widthsPlot({ widths: { binPs, fit } }: AnalyzeResult): XyPlot {
  return {
    title: 'Pulse widths at the endpoints',
    x: { label: 'Width (ps)' },
    y: { label: 'Pulses in 10⁹ hours' },
    series: [{ name: 'Pulses', style: 'columns', x: fit.map((_, bin) => (bin + 0.5) * binPs), y: fit }],
  };
}

const sweepPlot = (title: string, x: XyPlot['x'], points: number[][]): XyPlot => ({
  title,
  x,
  y: { label: 'FIT', log: points.every(([, fit]) => fit > 0) },
  series: [{ name: 'FIT', style: 'points', x: points.map(([at]) => at), y: points.map(([, fit]) => fit) }],
});
