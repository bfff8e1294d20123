/** This module configures a chart of waveforms in lanes, one above the other, over one time axis. */
import type { ChartDataset, ScaleOptions } from 'chart.js';
import type { AnnotationOptions } from 'chartjs-plugin-annotation';
import type { Curve } from '../../electron/api/inspection.ts';
import { type ChartConfig, type Colours, lineOf } from './chart.ts';

export const TIME_AXIS_HEIGHT = 26;
const VALUE_AXIS_WIDTH = 56;

export interface Lane {
  /** The upper tick. A lane in volts has the VDD / 2 line. */
  top: number;
  unit: 'V' | 'mA' | '';
  /** How many rows of labels it spans. */
  rows?: number;
  /** The first is drawn on top. */
  lines: [Curve, Partial<ChartDataset<'line'>>][];
}

export interface LaneView {
  lanes: Lane[];
  rangePs: [number, number];
  annotations?: AnnotationOptions[];
  zoom?: { endPs: number; onRange: (rangePs: [number, number]) => void };
}

export const spiceLook = ({ spice }: Colours): Partial<ChartDataset<'line'>> => ({
  borderColor: spice,
  borderWidth: 2.5,
  borderDash: [2, 4],
});
export const dashedLook = (borderColor: string): Partial<ChartDataset<'line'>> => ({
  borderColor,
  borderWidth: 1.25,
  borderDash: [5, 3],
});

export function laneChart(
  { lanes, rangePs, annotations = [], zoom }: LaneView,
  colours: Colours,
): ChartConfig {
  const grid = { color: colours.line, tickLength: 4 };
  const scaleOf = (
    { top, unit, rows = 1, lines }: Lane,
    index: number,
  ): ScaleOptions<'linear'> & { type: 'linear' } => {
    const values = lines.flatMap(([curve]) => curve.values);
    const margin = (0.25 * top) / rows;
    return {
      type: 'linear',
      axis: 'y',
      position: 'left',
      stack: 'lanes',
      stackWeight: rows,
      weight: -index,
      min: values.reduce((least, value) => Math.min(least, value), 0) - margin,
      max: values.reduce((most, value) => Math.max(most, value), top) + margin,
      // VDD / 2 is a grid line, which redraws far faster than an annotation.
      afterBuildTicks: (scale) =>
        void (scale.ticks = [0, top, ...(unit === 'V' ? [top / 2] : [])].map((value) => ({ value }))),
      afterFit: (scale) => void (scale.width = VALUE_AXIS_WIDTH),
      ticks: {
        color: colours.muted,
        autoSkip: false,
        padding: 0,
        callback: (value) => (value === 0 ? '0' : value === top ? `${top} ${unit}` : ''),
      },
      grid: { ...grid, color: [colours.line, colours.line, colours.wire] },
      border: { display: false, dash: ({ index }) => (index === 2 ? [2, 3] : []) },
    };
  };
  const report = ({ chart }: { chart: { scales: Record<string, { min: number; max: number }> } }): void =>
    zoom?.onRange([chart.scales.x.min, chart.scales.x.max]);
  return {
    data: {
      datasets: lanes.flatMap(({ lines }, i) =>
        lines.map(([curve, look]) => lineOf(curve, { yAxisID: `y${i}`, ...look })),
      ),
    },
    options: {
      // The zoom plug-in has its own listeners, and nothing here reacts to hovering.
      events: [],
      layout: { autoPadding: false, padding: { right: 12 } },
      scales: {
        x: {
          type: 'linear',
          min: rangePs[0],
          max: rangePs[1],
          grid,
          border: { color: colours.line },
          afterFit: (scale) => void (scale.height = TIME_AXIS_HEIGHT),
          ticks: {
            color: colours.muted,
            includeBounds: false,
            maxRotation: 0,
            callback: (ps) => `${Number(Number(ps).toFixed(2))} ps`,
          },
        },
        ...Object.fromEntries(lanes.map((lane, i) => [`y${i}`, scaleOf(lane, i)])),
      },
      plugins: {
        annotation: { annotations },
        zoom: {
          limits: { x: { min: 0, max: zoom?.endPs, minRange: 1 } },
          pan: { enabled: zoom !== undefined, mode: 'x', onPanComplete: report },
          zoom: { wheel: { enabled: zoom !== undefined, modifierKey: 'ctrl' }, mode: 'x', onZoom: report },
        },
      },
    },
  };
}

/** An upright line across all lanes, with its text at the top. */
export const timeLine = (
  value: number,
  content: string,
  colour: string,
  { canvas }: Colours,
): AnnotationOptions => ({
  type: 'line',
  scaleID: 'x',
  value,
  borderColor: colour,
  borderWidth: 1.25,
  adjustScaleRange: false,
  label: {
    display: true,
    content,
    position: 'start',
    backgroundColor: colour,
    color: canvas,
    padding: 3,
    borderRadius: 3,
  },
});

/** A band across all lanes. */
export const timeBand = (xMin: number, xMax: number, backgroundColor: string): AnnotationOptions => ({
  type: 'box',
  xMin,
  xMax,
  backgroundColor,
  borderWidth: 0,
  adjustScaleRange: false,
  yScaleID: 'none',
  drawTime: 'beforeDatasetsDraw',
});
