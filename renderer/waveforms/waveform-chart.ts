/** The strike's current and each trace in lanes of equal height, over one time axis. */
import type { ChartConfiguration, ScaleOptions } from 'chart.js';
import type { Result } from '../../electron/api/contract.ts';
import { type Colours, faint, lineOf, thresholdLine } from '../charts/chart.ts';

export const TIME_AXIS_HEIGHT = 26;
const VALUE_AXIS_WIDTH = 56;

export type TimeRange = [number, number];

interface View {
  table: Result<'waveforms'>;
  spice?: Result<'waveforms'>;
  showFits: boolean;
  rangePs: TimeRange;
  onRange: (rangePs: TimeRange) => void;
}

export function waveformChart(
  view: View,
  colours: Colours,
): Pick<ChartConfiguration<'line'>, 'data' | 'options'> {
  const { table, spice, showFits, rangePs, onRange } = view;
  const { vdd, traces, currentMa } = table;
  const lane = (
    index: number,
    values: number[],
    top: number,
    unit: string,
  ): ScaleOptions<'linear'> & { type: 'linear' } => ({
    ...{ type: 'linear', axis: 'y', position: 'left', stack: 'lanes', weight: -index },
    min: values.reduce((least, value) => Math.min(least, value), 0) - 0.25 * top,
    max: values.reduce((most, value) => Math.max(most, value), top) + 0.25 * top,
    afterBuildTicks: (scale) => void (scale.ticks = [{ value: 0 }, { value: top }]),
    afterFit: (scale) => void (scale.width = VALUE_AXIS_WIDTH),
    ticks: {
      color: colours.muted,
      autoSkip: false,
      callback: (value) => (value === 0 ? '0' : `${value} ${unit}`),
      padding: 0,
    },
    grid: { color: colours.line, tickLength: 4 },
    border: { display: false },
  });
  const peakMa = Number(Math.max(...currentMa.values).toPrecision(2)) || 1;
  const fill = { target: 'origin', above: faint(colours.wire) };
  const datasets = traces.flatMap(({ volts, weibull }, i) => {
    const yAxisID = `y${i}`;
    const fromSpice = spice?.traces.at(i)?.volts;
    return [
      ...(fromSpice
        ? [lineOf(fromSpice, { yAxisID, borderColor: colours.spice, borderWidth: 2.5, borderDash: [2, 4] })]
        : []),
      ...(weibull && showFits
        ? [
            lineOf(weibull.volts, {
              yAxisID,
              borderColor: colours.accent,
              borderWidth: 1.25,
              borderDash: [5, 3],
            }),
          ]
        : []),
      lineOf(volts, { yAxisID, borderColor: colours.pulse }),
    ];
  });
  const report = ({ chart }: { chart: { scales: Record<string, { min: number; max: number }> } }): void =>
    onRange([chart.scales.x.min, chart.scales.x.max]);
  return {
    data: {
      datasets: [lineOf(currentMa, { yAxisID: 'yCurrent', borderColor: colours.wire, fill }), ...datasets],
    },
    options: {
      layout: { autoPadding: false, padding: { right: 12 } },
      scales: {
        x: {
          ...{ type: 'linear', min: rangePs[0], max: rangePs[1] },
          afterFit: (scale) => void (scale.height = TIME_AXIS_HEIGHT),
          ticks: {
            color: colours.muted,
            includeBounds: false,
            maxRotation: 0,
            callback: (ps) => `${Number(Number(ps).toFixed(2))} ps`,
          },
          grid: { color: colours.line, tickLength: 4 },
          border: { color: colours.line },
        },
        yCurrent: lane(-1, currentMa.values, peakMa, 'mA'),
        ...Object.fromEntries(traces.map(({ volts }, i) => [`y${i}`, lane(i, volts.values, vdd, 'V')])),
      },
      plugins: {
        annotation: { annotations: traces.map((_, i) => thresholdLine(vdd, `y${i}`, colours)) },
        zoom: {
          limits: { x: { min: 0, max: table.endPs, minRange: 1 } },
          pan: { enabled: true, mode: 'x', onPanComplete: report },
          zoom: { wheel: { enabled: true, modifierKey: 'ctrl' }, mode: 'x', onZoom: report },
        },
      },
    },
  };
}
