/** How long an edge takes through a cell, and how sharp it comes out, for each load and each slew of its input. */
import { intervalOf, mix, range } from '../arrays.ts';
import { type BenchInput, CellBench } from '../pulses/cell-bench.ts';
import { type Arc, arcsOf, benchLoadsFf } from '../pulses/cell-pulses.ts';
import type { PulseShapes } from '../pulses/pulse-grid.ts';
import type { Waveform } from '../transient/strike-simulator.ts';

/** A slew is the time from 20% to 80% of the swing. */
export const SLEWS_PS = [2, 5, 12, 30, 75, 190, 480, 1200];

/** Both tables are [arc][load][slew], with the arcs in the order of `arcsOf`. A delay is between the crossings of VDD / 2. */
export type CellDelays = Record<'loadsFf' | 'delaysPs' | 'slewsPs', Float32Array>;

/** An edge follows 3x^2 - 2x^3, which takes this share of its time from 20% to 80%. */
const SLEW_SHARE = 0.4257;
const SAMPLES_PER_EDGE = 24;
const MAX_HOLD_PS = 50_000;

export function measureCellDelays(input: BenchInput, shapes: PulseShapes): CellDelays {
  const { cell, vdd } = input;
  const bench = new CellBench(input);
  const [arcs, loadsFf] = [arcsOf(cell), benchLoadsFf(input, shapes)];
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

/** The interval of an axis and the fraction along it, which goes on in a straight line beyond the ends. */
export function along(axis: ArrayLike<number>, value: number): [number, number] {
  const i = intervalOf(axis, value);
  return [i, fractionAlong(axis, i, value)];
}

const fractionAlong = (axis: ArrayLike<number>, i: number, value: number): number =>
  (value - axis[i]) / (axis[i + 1] - axis[i] || 1);

export function delayAt(
  delays: CellDelays,
  arc: number,
  loadFf: number,
  inputSlewPs: number,
): { delayPs: number; slewPs: number } {
  // It runs for every arc of every gate, and so makes no arrays.
  const { loadsFf, delaysPs, slewsPs } = delays;
  const load = intervalOf(loadsFf, loadFf);
  const slew = intervalOf(SLEWS_PS, inputSlewPs);
  const byLoad = fractionAlong(loadsFf, load, loadFf);
  const bySlew = fractionAlong(SLEWS_PS, slew, inputSlewPs);
  const light = (arc * loadsFf.length + load) * SLEWS_PS.length + slew;
  return {
    delayPs: between(delaysPs, light, byLoad, bySlew),
    slewPs: Math.max(0, between(slewsPs, light, byLoad, bySlew)),
  };
}

function between(table: Float32Array, light: number, byLoad: number, bySlew: number): number {
  const heavy = light + SLEWS_PS.length;
  return mix(
    mix(table[light], table[light + 1], bySlew),
    mix(table[heavy], table[heavy + 1], bySlew),
    byLoad,
  );
}
