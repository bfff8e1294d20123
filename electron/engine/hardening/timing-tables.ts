/** Simulated delays and Liberty's, in one form for the optimiser's timers. */
import { arcsOf, type LogicCell } from '../model/library/cell.ts';
import type { Library } from '../model/library/library.ts';
import { type CellDelays, SLEWS_PS } from '../simulate/timing/delay-table.ts';

/** `from` and `to` are the values that the edges leave. Both tables are [load][slew]. */
interface TimingArc {
  pin: number;
  from: number;
  to: number;
  /** The cell's state before the edge, or -1 for any. */
  state: number;
  delaysPs: Float32Array;
  slewsPs: Float32Array;
}

export interface CellTiming {
  pinFf: Float32Array;
  loadsFf: Float32Array;
  slewsPs: Float32Array;
  arcs: TimingArc[];
}

export interface TimingTables {
  cells: CellTiming[];
  /** As sign-off timers do, in place of the slew of the latest edge. */
  keepsWorstSlew: boolean;
  /** For each net, what it has more than the design's fixed load. */
  moreFf?: Float32Array;
}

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
