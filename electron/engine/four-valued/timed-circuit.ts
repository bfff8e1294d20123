/** A circuit at logic level, with one delay and one edge for each gate. Times are whole picoseconds. */
import { range, sharedFloats, sharedInts, sum } from '../arrays.ts';
import { type Circuit, gateCount, readersOf } from '../circuit/circuit.ts';
import { arcsOf } from '../pulses/cell-pulses.ts';
import { type CellDelays, delayAt } from '../timing/cell-delays.ts';

export interface TimedCircuit {
  circuit: Circuit;
  delayPs: Int32Array;
  /** The time of a full swing of the output. */
  edgePs: Float32Array;
}

/** A gate whose output is flipped from time 0 on. */
export interface Flip {
  gate: number;
  widthPs: number;
}

const INPUT_SLEW_PS = 15;
const SLEW_OVER_EDGE = 0.6;
/** A pulse of this many edges reaches the far rail. */
const FULL_HEIGHT_EDGES = 1.25;

/** Both are means over the cell's arcs, at the gate's load. */
export function timeCircuit(circuit: Circuit, delays: CellDelays[], loadsFf: Float32Array): TimedCircuit {
  const timed = {
    circuit,
    delayPs: sharedInts(gateCount(circuit)),
    edgePs: sharedFloats(gateCount(circuit)),
  };
  const arcs = circuit.cells.map((cell) => range(arcsOf(cell).length));
  for (const [gate, cell] of circuit.gateCell.entries()) {
    const edges = arcs[cell]
      .map((arc) => delayAt(delays[cell], arc, loadsFf[gate], INPUT_SLEW_PS))
      .filter(({ delayPs }) => !Number.isNaN(delayPs));
    const meanOf = (key: 'delayPs' | 'slewPs'): number =>
      sum(edges.map((edge) => edge[key])) / (edges.length || 1);
    timed.delayPs[gate] = Math.max(1, Math.round(meanOf('delayPs')));
    timed.edgePs[gate] = meanOf('slewPs') / SLEW_OVER_EDGE;
  }
  return timed;
}

/** After Chinta and Dannina: a pulse too short to reach the rail ends early, and one that stays under VDD / 2 is lost. */
export function attenuatedPs({ delayPs, edgePs }: TimedCircuit, gate: number, widthPs: number): number {
  const overHalf = Math.min(1, (2 * widthPs) / (FULL_HEIGHT_EDGES * edgePs[gate]) - 1);
  return overHalf < 0 ? 0 : Math.max(0, Math.round(widthPs - delayPs[gate] * (1 - overHalf)));
}

/** Visits the struck gates, and in topological order the readers of each gate for which `visit` gives true. */
export function walkCone(circuit: Circuit, flips: Flip[], visit: (gate: number) => boolean): void {
  // Descending, so that the next gate comes off the end.
  const due = flips.map(({ gate }) => gate).sort((a, b) => b - a);
  for (let gate = due.pop(); gate !== undefined; gate = due.pop()) {
    if (!visit(gate)) continue;
    for (const reader of readersOf(circuit, circuit.sourceCount + gate)) {
      let [low, high] = [0, due.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (due[middle] > reader) low = middle + 1;
        else high = middle;
      }
      if (due[low] !== reader) due.splice(low, 0, reader);
    }
  }
}
