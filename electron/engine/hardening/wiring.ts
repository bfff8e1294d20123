/** A solution's choices, laid out by gate and by net as the timers and the FIT model read them. */
import type { Filter } from '../../api/changes.ts';
import { range } from '../base/arrays.ts';
import { gateCount, netCount } from '../model/circuit/circuit.ts';
import { readerSlots } from '../simulate/timing/net-loads.ts';
import type { Launch } from '../simulate/timing/path-ends.ts';
import type { Problem, Variant } from './problem.ts';

export class Wiring {
  readonly variants: Variant[];
  /** For each gate, 1 if it is a voter of a register that is not triplicated, and so not in the netlist. */
  readonly isDormant: Uint8Array;
  /** For each net, the filter that was chosen for its endpoints. */
  readonly filters: (Filter | undefined)[];
  /** A net that has one is driven by an input or a register, whatever gate the circuit has before it. */
  readonly launches: (Launch | undefined)[];
  readonly fixedFf: Float64Array;
  /** For each entry in the circuit's `readerGate`, the place of that pin in `pinNet`. */
  readonly readerSlot: Int32Array;

  constructor({ circuit, variants, ends, fixedFf }: Problem) {
    const nets = range(netCount(circuit));
    this.variants = Array.from(circuit.gateCell, (cell) => variants[cell][0]);
    this.isDormant = new Uint8Array(gateCount(circuit));
    this.filters = nets.map(() => undefined);
    this.launches = nets.map((net) => ends.launches.at(net));
    this.fixedFf = Float64Array.from(fixedFf);
    this.readerSlot = readerSlots(circuit);
  }
}
