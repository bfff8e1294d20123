/** This module prints plots as tables, and writes them as files. */
import { numbersOf, type Plot } from '../presentation/plots.ts';
import { table } from './table.ts';

export const PLOT_FORMATS = { svg: 'svg', png: 'png', csv: 'csv' } as const;

const PLOT_SIZE = { width: 860, height: 280 };
const PNG_SCALE = 2;

export function describePlot(plot: Plot): string[] {
  const rows = numbersOf(plot);
  return ['', plot.title, ...table('l'.padEnd(rows[0].length, 'r'), rows)];
}

export async function plotsFile(plots: Plot[], format: keyof typeof PLOT_FORMATS): Promise<string | Buffer> {
  if (format === 'csv') {
    const { csvOf } = await import('../presentation/reports/csv.ts');
    return csvOf(
      plots.flatMap((plot) => numbersOf(plot, (value) => value).map((row) => [plot.title, ...row])),
    );
  }
  const { plotsSvg } = await import('../presentation/reports/svg-plot.ts');
  const { text } = plotsSvg(plots, PLOT_SIZE);
  return format === 'svg' ? text : pngOf(text);
}

export async function pngOf(svg: string): Promise<Buffer> {
  const { Resvg } = await import('@resvg/resvg-js');
  return new Resvg(svg, { fitTo: { mode: 'zoom', value: PNG_SCALE } }).render().asPng();
}
