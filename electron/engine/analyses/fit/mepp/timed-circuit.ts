/** A circuit at logic level, with one delay and one edge for each gate. Times are whole picoseconds. */
import { mean, range, sharedFloats, sharedInts } from '../../../base/arrays.ts';
import { RisingQueue } from '../../../base/rising-queue.ts';
import { narrowedPs } from '../../../model/attenuation.ts';
import { type Circuit, gateCount, readersOf } from '../../../model/circuit/circuit.ts';
import { arcsOf } from '../../../model/library/cell.ts';
import { type CellDelays, delayAt } from '../../../simulate/timing/delay-table.ts';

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
    const meanOf = (key: 'delayPs' | 'slewPs'): number => mean(edges.map((edge) => edge[key]));
    timed.delayPs[gate] = Math.max(1, Math.round(meanOf('delayPs')));
    timed.edgePs[gate] = meanOf('slewPs') / SLEW_OVER_EDGE;
  }
  return timed;
}

export const attenuatedPs = ({ delayPs, edgePs }: TimedCircuit, gate: number, widthPs: number): number =>
  Math.max(0, Math.round(narrowedPs(widthPs, delayPs[gate], edgePs[gate])));

/** A walk leaves its queue empty, and a new one for each would cost more than a small cone does. */
const queues = new WeakMap<Circuit, RisingQueue>();

/** Visits the struck gates, and in topological order the readers of each gate for which `visit` gives true. */
export function walkCone(circuit: Circuit, flips: Flip[], visit: (gate: number) => boolean): void {
  const queue = queues.get(circuit) ?? new RisingQueue(gateCount(circuit));
  queues.set(circuit, queue);
  for (const { gate } of flips) queue.add(gate);
  for (let gate = queue.take(); gate >= 0; gate = queue.take())
    if (visit(gate)) for (const reader of readersOf(circuit, circuit.sourceCount + gate)) queue.add(reader);
}
