/** This module describes plots as plain data. The window draws them with Chart.js, and reports as SVG. */
import type { Series, XyPlot } from '../api/plots.ts';
import { significant } from './wording.ts';

/** Horizontal bars. One with `from` floats, as a step of a waterfall does. */
export interface BarPlot {
  title: string;
  x: XyPlot['x'];
  bars: { label: string; value: number; from?: number; note: string }[];
}

export type Plot = XyPlot | BarPlot;

/** Okabe and Ito's colours, without the yellow that a white ground swallows. */
export const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7c8798'];

/** Where the bars of a plot start: at zero, or on a logarithmic axis well below the shortest. */
export function barBase({ x, bars }: BarPlot): number {
  const ends = bars.flatMap(({ value, from = 0 }) => [value, from]).filter((end) => end > 0);
  return x.log ? 10 ** Math.floor(Math.log10(Math.min(1e30, ...ends) / 2)) : 0;
}

/** A plot as a table, headings first. */
export const numbersOf = <Value = string>(
  plot: Plot,
  format = significant as (value: number) => Value,
): (string | Value)[][] =>
  'bars' in plot
    ? [['Name', plot.x.label], ...plot.bars.map(({ label, note }) => [label, note])]
    : [
        ['Curve', plot.x.label, plot.y.label],
        ...plot.series.flatMap(({ name, x, y }) => x.map((at, i) => [name, format(at), format(y[i])])),
      ];

/** The other plot's curves are dashed, each in the colour of its namesake. */
export function overlaid(plot: XyPlot, other?: XyPlot): XyPlot {
  const theirs = (other?.series ?? []).map((each, place): Series => {
    const namesake = plot.series.findIndex(({ name }) => name === each.name);
    const colour = namesake < 0 ? plot.series.length + place : namesake;
    return { ...each, name: `${each.name} (other)`, style: 'dashed', colour };
  });
  return { ...plot, series: [...plot.series, ...theirs] };
}
