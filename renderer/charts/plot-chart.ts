/** This module turns a plot into a configuration for Chart.js. */
import { Chart, type ChartDataset, type ScaleOptions } from 'chart.js';
import { toFont } from 'chart.js/helpers';
import type { Series, XyPlot } from '../../electron/api/plots.ts';
import { barBase, type BarPlot, type Plot } from '../../electron/presentation/plots.ts';
import { shortName, significant, tickText } from '../../electron/presentation/wording.ts';
import type { ChartConfig, Colours } from './chart.ts';

const MAX_LABEL_LENGTH = 20;
const MANY_DOTS = 60;
const LABEL_GAP_PX = 14;

export const plotChart = (plot: Plot, colours: Colours): ChartConfig =>
  'bars' in plot ? barChart(plot, colours) : xyChart(plot, colours);

function axisOf({ label, log }: XyPlot['x'], values: number[], colours: Colours): ScaleOptions<'linear'> {
  // A logarithmic axis is labelled at 1, 2 and 5, or at 1 alone if it is long, unless it spans too little for either.
  const span = Math.max(...values) / Math.min(...values);
  const isLabelled = (value: number): boolean =>
    span < 6 || (span > 300 ? /^1e/ : /^[125]e/).test(Number(value.toPrecision(3)).toExponential());
  return {
    type: log ? 'logarithmic' : 'linear',
    title: { display: true, text: label, color: colours.muted, padding: 2 },
    afterBuildTicks: (scale) =>
      void (scale.ticks = scale.ticks.filter(({ value }) => !log || isLabelled(value))),
    ticks: {
      color: colours.muted,
      maxRotation: 0,
      maxTicksLimit: log ? 12 : 7,
      callback: (value) => tickText(Number(value)),
    },
    grid: { color: colours.line, tickLength: 4 },
    border: { color: colours.line },
  } as ScaleOptions<'linear'>;
}

function barChart(plot: BarPlot, colours: Colours): ChartConfig {
  const { bars } = plot;
  const base = barBase(plot);
  const labelled = (
    labels: string[],
    position: 'left' | 'right',
  ): ScaleOptions<'category'> & { type: 'category' } => ({
    type: 'category',
    axis: 'y',
    position,
    labels,
    offset: true,
    grid: { display: false },
    border: { display: false },
    ticks: { color: colours.text, autoSkip: false },
    // Left to itself, Chart.js gives an axis a quarter of the width at most, and cuts the labels off.
    afterFit(scale): void {
      scale.ctx.font = toFont(Chart.defaults.font).string;
      scale.width = LABEL_GAP_PX + Math.max(...labels.map((label) => scale.ctx.measureText(label).width));
    },
  });
  const dataset: ChartDataset<'bar'> = {
    type: 'bar',
    indexAxis: 'y',
    maxBarThickness: 22,
    minBarLength: 1,
    data: bars.map(({ value, from = base }): [number, number] => [
      Math.max(base, from),
      Math.max(base, value),
    ]),
    backgroundColor: bars.map(({ from }) => (from === undefined ? colours.accent : colours.pulse)),
  };
  return {
    data: { datasets: [dataset] },
    options: {
      indexAxis: 'y',
      scales: {
        x: { ...axisOf(plot.x, [base, ...bars.map(({ value }) => value)], colours), min: base },
        y: labelled(
          bars.map(({ label }) => shortName(label, MAX_LABEL_LENGTH)),
          'left',
        ),
        yNotes: labelled(
          bars.map(({ note }) => note),
          'right',
        ),
      },
    },
  };
}

function xyChart(plot: XyPlot, colours: Colours): ChartConfig {
  const datasetOf = ({ name, x, y, style, colour }: Series, i: number): ChartDataset<'line' | 'bar'> => {
    const own = colours.palette[(colour ?? i) % colours.palette.length];
    const common = {
      label: name,
      data: x.map((at, point) => ({ x: at, y: y[point] })),
      borderColor: own,
      backgroundColor: own,
    };
    if (style === 'columns') return { ...common, type: 'bar', barPercentage: 0.9, categoryPercentage: 1 };
    if (style === 'dots')
      return {
        ...common,
        showLine: false,
        pointRadius: x.length < MANY_DOTS ? 3.5 : 2,
        pointBorderWidth: 0,
        backgroundColor: `${own}99`,
      };
    return {
      ...common,
      borderWidth: 1.75,
      pointRadius: style === 'points' ? 3 : style === 'mark' ? 6 : 0,
      order: style === 'mark' ? -1 : 0,
      borderDash: style === 'dashed' ? [5, 3] : [],
    };
  };
  const [x, y] = (['x', 'y'] as const).map((side) =>
    axisOf(
      plot[side],
      plot.series.flatMap((series) => series[side]),
      colours,
    ),
  );
  const datasets = plot.series.map(datasetOf);
  return {
    data: { datasets },
    options: {
      interaction: { mode: 'nearest', intersect: false },
      scales: {
        x: { ...x, bounds: plot.x.log ? 'data' : 'ticks', offset: false, grid: { ...x.grid, offset: false } },
        y: { ...y, beginAtZero: !plot.y.log },
      },
      plugins: {
        legend: {
          display: plot.hasLegend ?? plot.series.length > 1,
          position: 'bottom',
          labels: {
            color: colours.text,
            usePointStyle: true,
            pointStyle: 'line',
            padding: 8,
            // A dashed twin goes by the name of the curve whose colour it has.
            filter: ({ datasetIndex = 0 }) =>
              plot.series[datasetIndex].style !== 'dashed' ||
              datasets.findIndex(({ borderColor }) => borderColor === datasets[datasetIndex].borderColor) ===
                datasetIndex,
          },
        },
        tooltip: {
          enabled: true,
          callbacks: {
            title: ([{ parsed }]) => `${plot.x.label}: ${significant(parsed.x ?? 0)}`,
            label: ({ dataset, parsed }) => `${dataset.label ?? ''}: ${significant(parsed.y ?? 0)}`,
          },
        },
      },
    },
  };
}
