/** The timing that `mepp` works with: one delay and one edge for each gate, whatever the pin and the direction. */
import { mean, sharedFloats, sharedInts } from '../../../base/index.ts';
import { narrowedPs } from '../../../model/attenuation.ts';
import { type Circuit, gateCount } from '../../../model/circuit/circuit.ts';
import { type CellTiming, delayAt } from '../../../simulate/timing/delay-table.ts';

export interface GateDelays {
  /** These are whole picoseconds, so that events at one time compare equal. */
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

/** A gate's delay and edge are means over its cell's arcs, at the gate's load. */
export function gateDelaysOf(circuit: Circuit, delays: CellTiming[], loadsFf: Float32Array): GateDelays {
  const timed = {
    delayPs: sharedInts(gateCount(circuit)),
    edgePs: sharedFloats(gateCount(circuit)),
  };
  for (const [gate, cell] of circuit.gateCell.entries()) {
    const edges = delays[cell].arcs
      .map((arc) => delayAt(delays[cell], arc, loadsFf[gate], INPUT_SLEW_PS))
      .filter(({ delayPs }) => !Number.isNaN(delayPs));
    const meanOf = (key: 'delayPs' | 'slewPs'): number => mean(edges.map((edge) => edge[key]));
    timed.delayPs[gate] = Math.max(1, Math.round(meanOf('delayPs')));
    timed.edgePs[gate] = meanOf('slewPs') / SLEW_OVER_EDGE;
  }
  return timed;
}

export const attenuatedPs = ({ delayPs, edgePs }: GateDelays, gate: number, widthPs: number): number =>
  Math.max(0, Math.round(narrowedPs(widthPs, delayPs[gate], edgePs[gate])));
