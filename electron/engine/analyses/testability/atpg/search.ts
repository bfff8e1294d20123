/**
 * Searches for a fault's test by SAT, over unrolled time frames; the design is our own. A test must work whatever
 * state the faulty machine powers up in, and a solver that is free to choose the state picks a lucky one. So each
 * candidate is checked for a state that escapes it, and the next one must catch that state too. The search ends at a
 * limit of frames or of time.
 */
import { type Random, range } from '../../../base/index.ts';
import { Aig, FALSE, TRUE } from '../../../simulate/sat/aig.ts';
import type { Solve } from '../../../simulate/sat/solver.ts';
import type { Frame } from './frame.ts';
import type { Grader, Sequence } from './simulation.ts';
import { constantsOf, differs, Unrolling } from './unrolling.ts';

export interface Miter {
  good: Frame;
  faulty: Frame;
  solve: Solve;
  random: Random;
}

const SAMPLED_STATES = 6;
/** After so many fresh starts, a candidate is made longer instead. That catches most of the other states too. */
const FRESH_STARTS = 2;

/** Gives the frames of the sequence that it takes to detect the fault from every state, or a state that escapes them all. */
function confirm(
  { good, faulty, solve }: Miter,
  sequence: Sequence,
  deadlineMs: number,
): number | { escape: number[] } | 'timedOut' {
  const aig = new Aig();
  const start = faulty.next.map(() => aig.variable());
  const expected = new Unrolling(aig, good);
  const observed = new Unrolling(aig, faulty, start);
  return solve(aig, deadlineMs, (solver) => {
    let isCaught = FALSE;
    let escape = start.map(() => FALSE);
    for (const [time, bits] of sequence.map(constantsOf).entries()) {
      const before = isCaught;
      isCaught = aig.or(isCaught, differs(aig, expected.step(bits), observed.step(bits)));
      if (isCaught === before) continue;
      if (isCaught === TRUE || !solver.canHold([isCaught ^ 1])) return time + 1;
      escape = start.map((variable) => solver.valueOf(variable) ?? FALSE);
    }
    return { escape };
  });
}

/** This is like `Grader.lengthsFor`, for a fault that no one output shows from all states. It confirms the first `most` that look likely. */
export function confirmedLengths(miter: Miter, grader: Grader, most: number, deadlineMs: number): number[] {
  const { faulty, random } = miter;
  const sampled = range(SAMPLED_STATES).map((i) =>
    grader.lengthsFor(
      faulty,
      faulty.next.map(() => (i < 2 ? -i : random.word())),
    ),
  );
  let left = most;
  return grader.sequences.map((sequence, place) => {
    if (sampled.some((lengths) => lengths[place] === 0) || left-- <= 0) return 0;
    const length = confirm(miter, sequence, deadlineMs);
    return typeof length === 'number' ? length : 0;
  });
}

/** `noneFound` is a proof that there is no test of `mostFrames` frames. */
export function searchTest(
  miter: Miter,
  mostFrames: number,
  deadlineMs: number,
): Sequence | 'noneFound' | 'timedOut' {
  const { good, faulty, solve, random } = miter;
  const aig = new Aig();
  const reference = new Unrolling(aig, good);
  const bits: number[][] = [];
  const expected: number[][] = [];
  const copyFrom = (start: number[]): { unrolling: Unrolling; caughtBy: number[] } => ({
    unrolling: new Unrolling(aig, faulty, start),
    caughtBy: [FALSE],
  });
  const copies = [copyFrom(faulty.next.map(() => FALSE))];
  const allCaughtBy = (length: number): number[] => {
    while (bits.length < length) {
      bits.push(range(good.inputBitCount).map(() => aig.variable()));
      expected.push(reference.step(bits[bits.length - 1]));
    }
    return copies.map(({ unrolling, caughtBy }) => {
      for (let time = caughtBy.length - 1; time < length; time++)
        caughtBy.push(aig.or(caughtBy[time], differs(aig, expected[time], unrolling.step(bits[time]))));
      return caughtBy[length];
    });
  };
  return solve(aig, deadlineMs, (solver) => {
    let shortest = 1;
    const extended = (prefix: Sequence): Sequence | undefined => {
      const kept = prefix.flatMap((own, time) =>
        constantsOf(own).map((value, bit) => bits[time][bit] ^ value ^ 1),
      );
      for (let length = Math.max(shortest, prefix.length + 1); length <= mostFrames;) {
        if (solver.canHold([...kept, ...allCaughtBy(length)]))
          return bits
            .slice(0, length)
            .map((own) => own.map((bit) => solver.valueOf(bit) ?? random.word() & 1).join(''));
        length = Math.max(length + 1, Math.min(mostFrames, Math.floor(1.5 * length)));
        if (prefix.length === 0) shortest = length;
      }
      return undefined;
    };
    for (let sequence = extended([]); sequence;) {
      const outcome = confirm(miter, sequence, deadlineMs);
      if (typeof outcome !== 'object') return outcome === 'timedOut' ? outcome : sequence.slice(0, outcome);
      copies.push(copyFrom(outcome.escape));
      sequence = (copies.length > FRESH_STARTS ? extended(sequence) : undefined) ?? extended([]);
    }
    return 'noneFound';
  });
}
