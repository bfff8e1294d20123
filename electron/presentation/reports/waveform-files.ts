/** This module writes a strike's waveforms as files for other tools. */
import type { Curve, Waveforms } from '../../api/inspection.ts';
import type { Series, XyPlot } from '../../api/plots.ts';
import { positionOn, valueAt } from '../../engine/base/arrays.ts';
import { significant, widthText } from '../wording.ts';
import { csvOf } from './csv.ts';
import { plotsSvg } from './svg-plot.ts';

const LANE_SIZE = { width: 860, height: 150 };

/** A row for each of the simulator's steps: ps, mA, and each trace's volts. The traces share their times. */
function rowsOf({ traces, currentMa }: Waveforms): number[][] {
  return traces[0].volts.timesPs.map((timePs, step) => [
    timePs,
    valueAt(currentMa.values, positionOn(currentMa.timesPs, timePs)),
    ...traces.map(({ volts }) => volts.values[step]),
  ]);
}

export const waveformsCsv = (waveforms: Waveforms): string =>
  csvOf([
    ['time (ps)', 'strike (mA)', ...waveforms.traces.map(({ name }) => `${name} (V)`)],
    ...rowsOf(waveforms).map((row) => row.map((value) => Number(value.toPrecision(7)))),
  ]);

/** SPICE's ASCII raw format, whose names can hold neither spaces nor brackets. */
export function waveformsRaw(waveforms: Waveforms): string {
  const rows = rowsOf(waveforms);
  const voltages = waveforms.traces.map(({ name }) => `v(${name.replace(/[^\w./]/g, '_')})\tvoltage`);
  const variables = ['time\ttime', 'i(strike)\tcurrent', ...voltages];
  const points = rows.map(([timePs, currentMa, ...volts], i) =>
    [i, ...[timePs * 1e-12, currentMa * 1e-3, ...volts].map((value) => `\t${value.toExponential(7)}\n`)].join(
      '',
    ),
  );
  return [
    'Title: A particle strike, from SETscope',
    `Date: ${new Date().toUTCString()}`,
    'Plotname: Transient Analysis',
    'Flags: real',
    `No. Variables: ${variables.length}`,
    `No. Points: ${rows.length}`,
    'Variables:',
    ...variables.map((variable, i) => `\t${i}\t${variable}`),
    'Values:',
    ...points,
  ].join('\n');
}

export function waveformsSvg({ traces, currentMa, furtherCurrentsMa, vdd, endPs }: Waveforms): string {
  const seriesOf = (name: string, { timesPs, values }: Curve, look: Partial<Series>): Series => {
    const x = [...timesPs.filter((timePs) => timePs < endPs), endPs];
    return { name, x, y: x.map((timePs) => valueAt(values, positionOn(timesPs, timePs))), ...look };
  };
  const x = { label: 'Time (ps)' };
  const lanes = traces.map((trace): XyPlot => ({
    title: `${trace.name}: ${widthText(trace)}, ${significant(trace.heightV)} V high`,
    x,
    y: { label: 'V' },
    series: [
      seriesOf('Simulated', trace.volts, { colour: 1 }),
      ...(trace.weibull
        ? [seriesOf('Weibull fit', trace.weibull.volts, { colour: 0, style: 'dashed' })]
        : []),
      { name: 'VDD/2', x: [0, endPs], y: [vdd / 2, vdd / 2], colour: 6, style: 'dashed' },
    ],
  }));
  const current = {
    title: 'Strike current',
    x,
    y: { label: 'mA' },
    series: [
      seriesOf('Current', currentMa, { colour: 6 }),
      ...furtherCurrentsMa.map((each, i) =>
        seriesOf(`Strike ${i + 2}`, each, { colour: 6, style: 'dashed' }),
      ),
    ],
  };
  return plotsSvg([current, ...lanes], LANE_SIZE).text;
}
