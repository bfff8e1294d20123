/** By their names, a triplicated flip-flop and its replicas are known to hold one bit when their netlist is read again. */
import { isReplica } from '../../../api/part-names.ts';
import type { Instance } from '../netlist/instance.ts';
import type { Netlist } from '../netlist/netlist.ts';

/** Hands out one bit to flip-flops that are wired alike, if a replica is among them. */
export class SharedBits {
  private readonly isUsed: boolean;
  private readonly bits = new Map<string, { bit: number; hasReplica: boolean }>();

  constructor({ instanceNames }: Netlist) {
    this.isUsed = instanceNames.some(isReplica);
  }

  bitOf(instance: Instance, inputs: unknown[], own: number): number {
    if (!this.isUsed) return own;
    const key = JSON.stringify([instance.kind === 'cell' && instance.cell, inputs]);
    const known = this.bits.get(key);
    if (known && (known.hasReplica || isReplica(instance.name))) return known.bit;
    this.bits.set(key, { bit: own, hasReplica: isReplica(instance.name) });
    return own;
  }
}
