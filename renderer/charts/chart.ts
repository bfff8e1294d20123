/** This module registers the parts of Chart.js that we use, and reads the theme's colours for it. */
import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  type ChartConfiguration,
  type ChartDataset,
  Filler,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
} from 'chart.js';
import annotationPlugin, { type AnnotationOptions } from 'chartjs-plugin-annotation';
import zoomPlugin from 'chartjs-plugin-zoom';
import { MediaQuery } from 'svelte/reactivity';
import type { Curve } from '../../electron/api/inspection.ts';
import { PALETTE } from '../../electron/presentation/plots.ts';

Chart.register(LineController, LineElement, PointElement, LinearScale, Filler, annotationPlugin, zoomPlugin);
Chart.register(BarController, BarElement, CategoryScale, LogarithmicScale, Legend, Tooltip);
Chart.defaults.plugins.legend.display = false;
Chart.defaults.plugins.tooltip.enabled = false;
Chart.defaults.font = { ...Chart.defaults.font, family: 'system-ui, sans-serif', size: 10.5 };
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;

export type ChartConfig = Pick<ChartConfiguration<'line' | 'bar'>, 'data' | 'options'>;

const COLOUR_NAMES = ['canvas', 'text', 'muted', 'line', 'wire', 'accent', 'pulse', 'spice'] as const;
export type Colours = Record<(typeof COLOUR_NAMES)[number], string> & { palette: string[] };

const darkScheme = new MediaQuery('prefers-color-scheme: dark');

/** A canvas cannot use the style sheet's variables. What reads these is run again when the system's theme changes. */
export function themeColours(): Colours {
  const style = getComputedStyle(document.documentElement);
  const colours = Object.fromEntries(
    COLOUR_NAMES.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]),
  );
  // On a dark ground the lighter blue and orange come first.
  const palette = darkScheme.current ? [5, 4, 2, 3, 1, 0, 6].map((i) => PALETTE[i]) : PALETTE;
  return { ...colours, palette } as Colours;
}

/** `colour` is #rrggbb. */
export const faint = (colour: string): string => `${colour}26`;

export function lineOf(
  { timesPs, values }: Curve,
  style: Partial<ChartDataset<'line'>>,
): ChartDataset<'line'> {
  return {
    pointRadius: 0,
    borderWidth: 1.75,
    parsing: false,
    normalized: true,
    spanGaps: true,
    ...style,
    data: timesPs.map((x, i) => ({ x, y: values[i] })),
  };
}

export const thresholdLine = (vdd: number, scaleID: string, colours: Colours): AnnotationOptions => ({
  type: 'line',
  scaleID,
  value: vdd / 2,
  drawTime: 'beforeDatasetsDraw',
  borderColor: colours.wire,
  borderWidth: 1,
  borderDash: [2, 3],
});
