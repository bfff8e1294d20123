/**
 * This module collects garbage on demand. V8 does not see the kernels' memory, and an idle thread never
 * collects, which wastes hundreds of MB at a million gates.
 */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { type Circuit, gateCount } from '../engine/model/circuit/circuit.ts';

const MANY_GATES = 200_000;

let collect: ((options: object) => void) | undefined;

function release(): void {
  setFlagsFromString('--expose-gc');
  collect ??= runInNewContext('gc') as (options: object) => void;
  collect({ type: 'major', execution: 'sync', flavor: 'last-resort' });
}

/** Call it after long work on a circuit. If that is large, this thread's garbage goes back to the system. */
export function releaseGarbageOf(circuit: Circuit): void {
  if (gateCount(circuit) > MANY_GATES) setImmediate(release);
}
