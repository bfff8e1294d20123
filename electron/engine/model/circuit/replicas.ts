/** By their names, a triplicated flip-flop and its replicas are known to hold one bit when their netlist is read again. */
import { isReplica } from '../../../api/part-names.ts';
import type { Instance } from '../netlist/instance.ts';
import type { Netlist } from '../netlist/netlist.ts';

/** Hands out one digit to flip-flops that are wired alike, if a replica is among them. */
export class SharedDigits {
  private readonly isUsed: boolean;
  private readonly digits = new Map<string, { digit: number; hasReplica: boolean }>();

  constructor({ instanceNames }: Netlist) {
    this.isUsed = instanceNames.some(isReplica);
  }

  digitOf(instance: Instance, inputs: unknown[], own: number): number {
    if (!this.isUsed) return own;
    const key = JSON.stringify([instance.kind === 'cell' && instance.cell, inputs]);
    const known = this.digits.get(key);
    if (known && (known.hasReplica || isReplica(instance.name))) return known.digit;
    this.digits.set(key, { digit: own, hasReplica: isReplica(instance.name) });
    return own;
  }
}
