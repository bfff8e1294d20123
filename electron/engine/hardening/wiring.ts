/** A solution's choices, laid out by gate and by net as the timers and the FIT model read them. */
import { range } from '../base/index.ts';
import { gateCount, netCount } from '../model/circuit/circuit.ts';
import { readerSlots } from '../simulate/timing/net-loads.ts';
import type { TimedWiring } from '../simulate/timing/timer.ts';
import type { Problem, Variant } from './problem.ts';

export interface Wiring extends TimedWiring {
  variants: Variant[];
  fixedFf: Float64Array;
  /** For each gate, 1 if it is a voter of a register that is not triplicated, and so not in the netlist. */
  isDormant: Uint8Array;
}

export const initialWiring = ({ circuit, variants, ends, fixedFf }: Problem): Wiring => ({
  variants: Array.from(circuit.gateCell, (cell) => variants[cell][0]),
  isDormant: new Uint8Array(gateCount(circuit)),
  filters: range(netCount(circuit)).map(() => undefined),
  launches: range(netCount(circuit)).map((net) => ends.launches.at(net)),
  fixedFf: Float64Array.from(fixedFf),
  readerSlot: readerSlots(circuit),
});
