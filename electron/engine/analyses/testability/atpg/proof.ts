/**
 * Proves that a fault has no test of any length, which is our own design. One pair of states from which the good and
 * the faulty machine always agree is enough, since a test must work from every pair. The pair is where a sequence
 * that resets them leaves them. Where no proof is found, that does not show that there is a test.
 */
import { range } from '../../../base/index.ts';
import { Aig, FALSE } from '../../../simulate/sat/aig.ts';
import { Reachability, type StateBit } from '../../../simulate/sat/reachability.ts';
import type { Frame } from './frame.ts';
import type { Miter } from './search.ts';
import type { Sequence } from './simulation.ts';
import { constantsOf, differs, Unrolling } from './unrolling.ts';

const MAX_LEVELS = 100;

function stateAfter(frame: Frame, sequence: Sequence): number[] {
  const unrolling = new Unrolling(
    new Aig(),
    frame,
    frame.next.map(() => FALSE),
    true,
  );
  for (const inputs of sequence) unrolling.step(constantsOf(inputs));
  return unrolling.state.filter((_, i) => i % 2 === 0);
}

/** With `staysEqual` it proves that the states never part either, which is far easier and usually so. */
export function isUndetectable(
  { good, faulty, solve }: Miter,
  reset: Sequence,
  staysEqual: boolean,
  deadlineMs: number,
): boolean {
  const aig = new Aig();
  const inputs = range(good.inputBitCount).map(() => aig.variable());
  const bits: StateBit[] = [];
  const shared = new Map<number, StateBit>();
  const parting: number[] = [];
  const [expected, observed] = [good, faulty].map((frame) => {
    const start = frame.stateBits.map((bit) => shared.get(bit)?.variable ?? aig.variable());
    const unrolling = new Unrolling(aig, frame, start, true);
    const outputs = unrolling.step(inputs);
    for (const [i, first] of stateAfter(frame, reset).entries()) {
      const own = { variable: start[i], next: unrolling.state[2 * i], first };
      const twin = shared.get(frame.stateBits[i]);
      if (twin) parting.push(aig.xor(own.next, twin.next));
      else bits.push(own);
      if (staysEqual) shared.set(frame.stateBits[i], own);
    }
    return outputs;
  });
  const bad = aig.any([differs(aig, expected, observed), ...parting]);
  return (
    bad === FALSE ||
    solve(aig, deadlineMs, (solver) =>
      new Reachability(aig, solver, bits, bad).isNeverReached(MAX_LEVELS),
    ) === true
  );
}
