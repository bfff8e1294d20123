/**
 * A cell's delays and output slews as tables over its load and its input slew, which is Liberty's non-linear delay
 * model. Simulated tables and Liberty's have this one form. A lookup is bilinear, and goes on in a straight line
 * beyond the ends of a table. A load is one lumped capacitance: wires have no resistance.
 */
import { intervalOf, mix } from '../../base/index.ts';
import type { LogicCell } from '../../model/library/cell.ts';
import type { Library } from '../../model/library/library.ts';

/** What a ps of slew adds to the next gate's delay. It enters estimates only, and never an arrival time. */
export const DELAY_PER_SLEW = 0.25;

/** One way for an edge to go from an input pin to the output. */
export interface TimingArc {
  pin: number;
  /** The values at which the edges leave the input and the output. */
  from: number;
  to: number;
  /** The cell's input state before the edge, or -1 if the arc holds in any. */
  state: number;
  /** Both are [load][slew], and NaN where the output makes no edge. A delay is between the crossings of VDD / 2. */
  delaysPs: Float32Array;
  slewsPs: Float32Array;
}

export interface CellTiming {
  pinFf: Float32Array;
  /** The two axes, ascending, which all the arcs share. */
  loadsFf: Float32Array;
  slewsPs: Float32Array;
  arcs: TimingArc[];
}

export interface ArcDelay {
  delayPs: number;
  slewPs: number;
  /** How much later the edge gets, its slew counted in, for each fF more on the output. */
  psPerFf: number;
  isExtrapolated: boolean;
}

/** A caller that reads many arcs at one load can find `load`, its interval on the axis, once. */
export function delayAt(
  { loadsFf, slewsPs }: CellTiming,
  arc: TimingArc,
  loadFf: number,
  inputSlewPs: number,
  load: number = intervalOf(loadsFf, loadFf),
): ArcDelay {
  // This is the timer's inner loop, and on so short an axis a scan beats a bisection.
  let slew = 0;
  while (slew < slewsPs.length - 2 && slewsPs[slew + 1] <= inputSlewPs) slew++;
  const stepFf = loadsFf[load + 1] - loadsFf[load] || 1;
  const byLoad = (loadFf - loadsFf[load]) / stepFf;
  const bySlew = (inputSlewPs - slewsPs[slew]) / (slewsPs[slew + 1] - slewsPs[slew]);
  const light = load * slewsPs.length + slew;
  const delayPs = between(arc.delaysPs, light, bySlew);
  const moreDelayPs = between(arc.delaysPs, light + slewsPs.length, bySlew) - delayPs;
  const slewPs = between(arc.slewsPs, light, bySlew);
  const moreSlewPs = between(arc.slewsPs, light + slewsPs.length, bySlew) - slewPs;
  return {
    delayPs: delayPs + byLoad * moreDelayPs,
    slewPs: Math.max(0, slewPs + byLoad * moreSlewPs),
    psPerFf: (moreDelayPs + DELAY_PER_SLEW * moreSlewPs) / stepFf,
    isExtrapolated: byLoad < 0 || byLoad > 1 || bySlew < 0 || bySlew > 1,
  };
}

const between = (table: Float32Array, at: number, fraction: number): number =>
  mix(table[at], table[at + 1], fraction);

/** Returns undefined if Liberty has no tables for the cell, or has some for a pin that the cell lacks. */
export function libertyTiming(cell: LogicCell, { libertyCells }: Library): CellTiming | undefined {
  const { pins = [], delays } = libertyCells.get(cell.name.toLowerCase()) ?? {};
  const placeOf = (name: string): number =>
    cell.inputs.findIndex((pin) => pin.toLowerCase() === name.toLowerCase());
  if (!delays || delays.arcs.some(({ pin }) => placeOf(pin) < 0)) return undefined;
  return {
    pinFf: Float32Array.from(
      cell.inputs,
      (_, pin) => pins.find(({ name }) => placeOf(name) === pin)?.capacitanceFf ?? 0,
    ),
    loadsFf: Float32Array.from(delays.loadsFf),
    slewsPs: Float32Array.from(delays.slewsPs),
    arcs: delays.arcs.map(({ pin, from, to, delaysPs, slewsPs }) => ({
      pin: placeOf(pin),
      from,
      to,
      state: -1,
      delaysPs: Float32Array.from(delaysPs),
      slewsPs: Float32Array.from(slewsPs),
    })),
  };
}
