/** This module draws plots as SVG, for files that must stand alone. */
import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from 'd3-scale';
import type { XyPlot } from '../../api/plots.ts';
import { barBase, type BarPlot, PALETTE, type Plot } from '../plots.ts';
import { shortName, tickText } from '../wording.ts';
import { type Markup, markup } from './markup.ts';

export interface Size {
  width: number;
  height: number;
}

type Scale = ScaleContinuousNumeric<number, number>;

const MARGIN = { top: 30, bottom: 38, left: 66, right: 16 };
const BAR_MARGIN = { left: 130, right: 64 };
const LEGEND = { width: 180, pitch: 15 };
const GRID = '#d9dde4';
const MUTED = '#5d6878';

/** Plots of one size, one below the other. */
export function plotsSvg(plots: Plot[], size: Size): Markup {
  const drawn = plots.map(
    (plot, i) => markup`<g transform="translate(0 ${i * size.height})">
      <text x="8" y="16" font-size="12" font-weight="600">${plot.title}</text>
      ${'bars' in plot ? bars(plot, size) : curves(plot, size)}</g>`,
  );
  const width = size.width;
  const height = plots.length * size.height;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"
    role="img" aria-label="${plots.map(({ title }) => title).join('; ')}" font-family="Arial, DejaVu Sans, sans-serif" font-size="10.5" fill="#1b2330">
    <rect width="100%" height="100%" fill="#ffffff"/>${drawn}</svg>`;
}

function scaleOf(values: number[], isLog: boolean | undefined, pixels: [number, number]): Scale {
  const low = values.reduce((a, b) => Math.min(a, b), isLog ? Infinity : 0);
  const high = values.reduce((a, b) => Math.max(a, b), low);
  return isLog ? scaleLog([low, high], pixels) : scaleLinear([low, high > low ? high : low + 1], pixels);
}

function ticksOf(scale: Scale, count: number): number[] {
  const format = scale.tickFormat(count);
  return scale.ticks(count).filter((tick) => format(tick) !== '');
}

function xAxis(x: Scale, label: string, { height }: Size): Markup {
  const [left, right] = x.range();
  const bottom = height - MARGIN.bottom;
  const ticks = ticksOf(x, (right - left) / 70).map(
    (tick) => markup`<path d="M${x(tick)} ${MARGIN.top}V${bottom + 4}" stroke="${GRID}"/>
      <text x="${x(tick)}" y="${bottom + 15}">${tickText(tick)}</text>`,
  );
  return markup`<g text-anchor="middle" fill="${MUTED}">${ticks}
    <text x="${(left + right) / 2}" y="${height - 8}">${label}</text></g>`;
}

function bars(plot: BarPlot, size: Size): Markup {
  const base = barBase(plot);
  const ends = [base, ...plot.bars.map(({ value }) => Math.max(base, value))];
  const x = scaleOf(ends, plot.x.log, [BAR_MARGIN.left, size.width - BAR_MARGIN.right]);
  const pitch = Math.min(32, (size.height - MARGIN.top - MARGIN.bottom) / plot.bars.length);
  const rows = plot.bars.map(({ label, value, from, note }, i) => {
    const [start, end] = [from ?? base, value].map((at) => x(Math.max(base, at)));
    const middle = MARGIN.top + (i + 0.5) * pitch;
    return markup`<text x="${BAR_MARGIN.left - 6}" y="${middle + 4}" text-anchor="end">${shortName(label, 20)}</text>
      <rect x="${start}" y="${middle - 0.35 * pitch}" width="${Math.max(1, end - start)}" height="${0.7 * pitch}"
        fill="${PALETTE[from === undefined ? 0 : 1]}"/><text x="${end + 5}" y="${middle + 4}">${note}</text>`;
  });
  return markup`${xAxis(x, plot.x.label, size)}${rows}`;
}

const dashesOf = (style?: string): string => (style === 'dashed' ? '5 3' : 'none');

function curves(plot: XyPlot, size: Size): Markup {
  const { hasLegend = plot.series.length > 1 } = plot;
  const right = size.width - (hasLegend ? LEGEND.width : MARGIN.right);
  const bottom = size.height - MARGIN.bottom;
  const xs = plot.series.flatMap(({ x, style }) =>
    style === 'columns' ? [...x, x[x.length - 1] + x[0]] : x,
  );
  const x = scaleOf(xs, plot.x.log, [MARGIN.left, right]);
  const y = scaleOf(
    plot.series.flatMap((series) => series.y),
    plot.y.log,
    [bottom, MARGIN.top],
  );
  const ticks = ticksOf(y, (bottom - MARGIN.top) / 32).map(
    (tick) => markup`<path d="M${MARGIN.left - 4} ${y(tick)}H${right}" stroke="${GRID}"/>
      <text x="${MARGIN.left - 7}" y="${y(tick) + 3}" text-anchor="end">${tickText(tick)}</text>`,
  );
  const colours = plot.series.map(({ colour }, i) => PALETTE[(colour ?? i) % PALETTE.length]);
  const drawn = plot.series.map(({ style, ...series }, i) => {
    const points = series.x.map((at, point) => [x(at), y(series.y[point])]);
    if (style === 'columns') {
      const half = 0.9 * (points[0][0] - x(0));
      const columns = points.map(
        ([at, top]) => markup`M${at - half} ${bottom}V${top}h${2 * half}V${bottom}Z`,
      );
      return markup`<path d="${columns}" fill="${colours[i]}"/>`;
    }
    const dots = points.map(
      ([cx, cy]) => markup`<circle cx="${cx}" cy="${cy}" r="2.5" fill="${colours[i]}"/>`,
    );
    if (style === 'dots') return markup`<g opacity="0.5">${dots}</g>`;
    return markup`<polyline points="${points.map(([px, py]) => markup`${px},${py} `)}" fill="none" stroke="${colours[i]}"
      stroke-width="1.5" stroke-dasharray="${dashesOf(style)}"/>${style === 'points' || style === 'mark' ? dots : []}`;
  });
  const legend = plot.series.map(
    (
      { name, style },
      i,
    ) => markup`<g transform="translate(${right + 16} ${MARGIN.top + (i + 0.5) * LEGEND.pitch})">
      <path d="M0 0h16" stroke="${colours[i]}" stroke-width="1.5" stroke-dasharray="${dashesOf(style)}"/>
      <text x="21" y="4">${shortName(name, 24)}</text></g>`,
  );
  return markup`${xAxis(x, plot.x.label, size)}<g fill="${MUTED}">${ticks}
    <text transform="translate(13 ${(MARGIN.top + bottom) / 2}) rotate(-90)" text-anchor="middle">${plot.y.label}</text></g>
    ${drawn}${hasLegend ? legend : []}`;
}
