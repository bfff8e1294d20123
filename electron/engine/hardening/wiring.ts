/** The choices in force, by gate and by net. The timers and the FIT model read them. */
import type { Filter } from '../../api/changes.ts';
import { range } from '../base/arrays.ts';
import { gateCount, netCount } from '../model/circuit/circuit.ts';
import type { Launch } from '../simulate/timing/path-ends.ts';
import type { Problem, Variant } from './problem.ts';

export class Wiring {
  readonly variants: Variant[];
  readonly isDormant: Uint8Array;
  readonly filters: (Filter | undefined)[];
  /** A net that has one is driven by an input or a register, whatever gate the circuit has before it. */
  readonly launches: (Launch | undefined)[];
  readonly fixedFf: Float64Array;
  /** Beside the circuit's `readerGate`: the reader's place in `pinNet`, which is called its slot. */
  readonly readerSlot: Int32Array;

  constructor({ circuit, variants, launches, fixedFf }: Problem) {
    const nets = range(netCount(circuit));
    this.variants = Array.from(circuit.gateCell, (cell) => variants[cell][0]);
    this.isDormant = new Uint8Array(gateCount(circuit));
    this.filters = nets.map(() => undefined);
    this.launches = nets.map((net) => launches.at(net));
    this.fixedFf = Float64Array.from(fixedFf);
    this.readerSlot = new Int32Array(circuit.pinNet.length);
    const next = circuit.readerStart.slice();
    for (const [slot, net] of circuit.pinNet.entries()) this.readerSlot[next[net]++] = slot;
  }
}
