/**
 * Triple modular redundancy of registers, as data. A netlist that is written and read again has only its names to
 * tell replicas and voters from other instances. This file alone makes those names, and recognises them as a netlist
 * is bound. The convention is our own: triplication that another tool has made is not recognised.
 */
import { getOrInsert } from '../../base/index.ts';
import type { Instance } from '../netlist/instance.ts';
import type { Netlist } from '../netlist/netlist.ts';

/** What triplication has added to one register. */
export interface Triplication {
  /** The names of the two further flip-flops. */
  replicas: string[];
  /** The names of the replicas and of all the voters' cells. */
  instances: string[];
  /** All the gates of the voters, in topological order. */
  voterGates: number[];
  /** The last gate of each voter, and the index of the register's output that it stands for. */
  votes: { gate: number; output: number }[];
}

export const replicaName = (register: string, copy: number): string => `${register}_tmr${copy}`;

/** `output` indexes the register's outputs. Mapping appends `$` and a number for the voter's inner gates. */
export const voterName = (register: string, output: number): string => `${register}_tmr_vote${output}`;

const ADDED_NAME = /^(.*)_tmr(?:[12]|_vote(\d)(\$\d+)?)$/;

const isReplica = (name: string): boolean => name.endsWith('_tmr1') || name.endsWith('_tmr2');

/** Returns them by the name of the original register. `others` are the instances that have no gates. */
export function findTriplications(
  gateNames: string[],
  others: { name: string }[],
): Map<string, Triplication> {
  const found = new Map<string, Triplication>();
  const add = (name: string, gate?: number): void => {
    const match = name.includes('_tmr') && ADDED_NAME.exec(name);
    if (!match) return;
    const [, register, output, innerGate] = match;
    const own = getOrInsert(found, register, () => ({
      replicas: [],
      instances: [],
      voterGates: [],
      votes: [],
    }));
    own.instances.push(name);
    if (gate !== undefined) own.voterGates.push(gate);
    else if (!output) own.replicas.push(name);
    if (gate !== undefined && output && !innerGate) own.votes.push({ gate, output: Number(output) });
  };
  gateNames.forEach(add);
  for (const { name } of others) add(name);
  return found;
}

/** Gives flip-flops that are wired alike one bit of the vector, if a replica is among them. */
export class SharedBits {
  private readonly hasReplicas: boolean;
  private readonly bits = new Map<string, { bit: number; isReplica: boolean }>();

  constructor({ instanceNames }: Netlist) {
    this.hasReplicas = instanceNames.some(isReplica);
  }

  /** Returns `own`, unless the flip-flop shares the bit of an earlier one. */
  bitOf(instance: Instance, inputs: unknown[], own: number): number {
    if (!this.hasReplicas) return own;
    const key = JSON.stringify([instance.kind === 'cell' && instance.cell, inputs]);
    const known = this.bits.get(key);
    if (known && (known.isReplica || isReplica(instance.name))) return known.bit;
    this.bits.set(key, { bit: own, isReplica: isReplica(instance.name) });
    return own;
  }
}
