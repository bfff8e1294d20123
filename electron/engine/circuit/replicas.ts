/** The names of what triplication adds to a flip-flop. By them, a netlist that is read again is known to hold one bit in the three. */
import type { Instance, Netlist } from './netlist.ts';

export const replicaName = (register: string, copy: number): string => `${register}_tmr${copy}`;
/** `output` counts the flip-flop's outputs. The voter's inner gates have `$` and a number after it. */
export const voterName = (register: string, output: number): string => `${register}_tmr_vote${output}`;

export const isReplica = (name: string): boolean => name.endsWith('_tmr1') || name.endsWith('_tmr2');

/** The flip-flop that a replica or a voter's gate belongs to. */
export const hostOf = (name: string): string | undefined =>
  /^(.*)_tmr([12]|_vote\d(\$\d+)?)$/.exec(name)?.[1];

/** For a voter's last gate. */
export function votedOutput(gate: string): { register: string; output: number } | undefined {
  const match = /^(.*)_tmr_vote(\d)$/.exec(gate);
  return match ? { register: match[1], output: Number(match[2]) } : undefined;
}

/** Hands out one digit to flip-flops that are wired alike, if a replica is among them. */
export class SharedDigits {
  private readonly isUsed: boolean;
  private readonly digits = new Map<string, { digit: number; hasReplica: boolean }>();

  constructor({ instances }: Netlist) {
    this.isUsed = instances.some(({ name }) => isReplica(name));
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
