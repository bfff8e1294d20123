/**
 * Measures how long an edge takes through a cell, and how sharp it comes out, for each load and each slew of its
 * input. The tables have the form of Liberty's, and come from our own transient simulator. One pin moves at a time,
 * and the load is a plain capacitor.
 */
import { defineTask, range } from '../base/index.ts';
import { type Arc, arcsOf, type LogicCell } from '../model/library/cell.ts';
import type { CellTiming } from '../simulate/timing/delay-table.ts';
import type { Waveform } from '../simulate/transient/waveform.ts';
import { type BenchInput, CellBench } from './cell-bench.ts';
import { benchLoadsFf, type ShapedBench } from './pulses/cell-pulses.ts';
import type { PulseShapes } from './pulses/pulse-grid.ts';

/** The slews of the input. A slew is the time from 20% to 80% of the swing. */
const SLEWS_PS = [2, 5, 12, 30, 75, 190, 480, 1200];
/** An edge follows 3x^2 - 2x^3, which takes this share of its time from 20% to 80%. */
const SLEW_SHARE = 0.4257;
const SAMPLES_PER_EDGE = 24;
const MAX_HOLD_PS = 50_000;

/** The form in the cache. Both tables are [arc][load][slew], with the arcs in the order of `arcsOf`. */
type CellDelays = Record<'loadsFf' | 'delaysPs' | 'slewsPs', Float32Array>;

/** Makes the timer's tables as views of the measured ones. */
export function simulatedTiming(cell: LogicCell, delays: CellDelays, pinFf: Float32Array): CellTiming {
  const size = delays.loadsFf.length * SLEWS_PS.length;
  const arcs = arcsOf(cell).map(({ state, pin }, i) => ({
    pin,
    from: 1 - ((state >> pin) & 1),
    to: 1 - cell.truth[state],
    state,
    delaysPs: delays.delaysPs.subarray(i * size, (i + 1) * size),
    slewsPs: delays.slewsPs.subarray(i * size, (i + 1) * size),
  }));
  return { pinFf, loadsFf: delays.loadsFf, slewsPs: Float32Array.from(SLEWS_PS), arcs };
}

export function measureCellDelays(input: BenchInput, shapes: PulseShapes): CellDelays {
  const { cell, vdd } = input;
  const bench = new CellBench(input);
  const arcs = arcsOf(cell);
  const loadsFf = benchLoadsFf(input, shapes);
  const [delaysPs, slewsPs] = range(2).map(
    () => new Float32Array(arcs.length * loadsFf.length * SLEWS_PS.length),
  );
  const measure = ({ state, pin }: Arc, slewPs: number): number[] => {
    const edgePs = slewPs / SLEW_SHARE;
    const stepPs = edgePs / SAMPLES_PER_EDGE;
    // A stimulus must end at rest, so the input is held for longer each time until the output has followed it.
    for (let holdPs = edgePs + 100; holdPs < MAX_HOLD_PS; holdPs *= 3) {
      const last = 2 * SAMPLES_PER_EDGE + Math.ceil(holdPs / stepPs);
      const volts = new Float32Array(last + 1).map((_, i) => {
        const x = Math.min(1, i / SAMPLES_PER_EDGE, (last - i) / SAMPLES_PER_EDGE);
        return vdd * Math.abs(((state >> pin) & 1) - x * x * (3 - 2 * x));
      });
      const [output] = bench.drive(state, pin, stepPs, volts);
      const [early, middle, late] = [0.2, 0.5, 0.8].map((share) =>
        firstCrossingPs(output, vdd * Math.abs(cell.truth[state] - share)),
      );
      if (late < edgePs + holdPs) return [middle - edgePs / 2, late - early];
    }
    // A tri-state output that lets go of its net makes no edge.
    return [NaN, NaN];
  };
  for (const [load, loadFf] of loadsFf.entries()) {
    bench.setLoad(loadFf);
    for (const [i, arc] of arcs.entries())
      for (const [slew, slewPs] of SLEWS_PS.entries()) {
        const at = (i * loadsFf.length + load) * SLEWS_PS.length + slew;
        [delaysPs[at], slewsPs[at]] = cell.released?.includes(arc.state ^ (1 << arc.pin))
          ? [NaN, NaN]
          : measure(arc, slewPs);
      }
  }
  return { loadsFf, delaysPs, slewsPs };
}

function firstCrossingPs({ timesPs, volts }: Waveform, levelV: number): number {
  for (let i = 1; i < volts.length; i++)
    if (volts[i] > levelV !== volts[0] > levelV)
      return (
        timesPs[i - 1] + ((timesPs[i] - timesPs[i - 1]) * (levelV - volts[i - 1])) / (volts[i] - volts[i - 1])
      );
  return NaN;
}

export const cellDelaysTask = defineTask('cellDelays', ({ bench, shapes }: ShapedBench) =>
  measureCellDelays(bench, shapes),
);
