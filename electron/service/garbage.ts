/** V8 does not see the kernels' memory, and an idle thread never collects. With a million gates that wastes hundreds of MB. */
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

/** For the end of long work on a circuit. If that is large, this thread's garbage goes back to the system. */
export function releaseGarbageOf(circuit: Circuit): void {
  if (gateCount(circuit) > MANY_GATES) setImmediate(release);
}
