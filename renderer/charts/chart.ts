/** Chart.js with the parts that we use, and the theme's colours for it. */
import {
  Chart,
  type ChartDataset,
  Filler,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
} from 'chart.js';
import annotationPlugin, { type AnnotationOptions } from 'chartjs-plugin-annotation';
import zoomPlugin from 'chartjs-plugin-zoom';
import { MediaQuery } from 'svelte/reactivity';
import type { Curve } from '../../electron/api/inspection.ts';

Chart.register(LineController, LineElement, PointElement, LinearScale, Filler, annotationPlugin, zoomPlugin);
Chart.defaults.font = { ...Chart.defaults.font, family: 'system-ui, sans-serif', size: 10.5 };
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;

const COLOUR_NAMES = ['text', 'muted', 'line', 'wire', 'accent', 'pulse', 'spice'] as const;
export type Colours = Record<(typeof COLOUR_NAMES)[number], string> & { isDark: boolean };

const darkScheme = new MediaQuery('prefers-color-scheme: dark');

/** A canvas cannot use the style sheet's variables. What reads these is run again when the system's theme changes. */
export function themeColours(): Colours {
  const style = getComputedStyle(document.documentElement);
  const colours = Object.fromEntries(
    COLOUR_NAMES.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]),
  );
  return { ...colours, isDark: darkScheme.current } as Colours;
}

/** `colour` is #rrggbb. */
export const faint = (colour: string): string => `${colour}26`;

export function lineOf(
  { timesPs, values }: Curve,
  style: Partial<ChartDataset<'line'>>,
): ChartDataset<'line'> {
  return { pointRadius: 0, borderWidth: 1.75, ...style, data: timesPs.map((x, i) => ({ x, y: values[i] })) };
}

export const thresholdLine = (vdd: number, scaleID: string, colours: Colours): AnnotationOptions => ({
  ...{ type: 'line', scaleID, value: vdd / 2, drawTime: 'beforeDatasetsDraw' },
  ...{ borderColor: colours.wire, borderWidth: 1, borderDash: [2, 3] },
});
