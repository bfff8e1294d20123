/**
 * Generates a compact set of tests for a list of behavioural faults. Random sequences come first, then SAT for the
 * faults that those miss, and then a cover of all that were detected. The faults are those of Lam (1989), but this
 * search is our own design. A fault for which it finds neither a test nor a proof is reported as such.
 */
import type { FaultStatus } from '../../../../api/atpg.ts';
import type { Statistic } from '../../../../api/statistics.ts';
import { countOutcomes, defineStatistic, type Job, reporting, slicesOf } from '../../../base/index.ts';
import { compact } from './compaction.ts';
import { type FaultWork, gradeFaultsTask, searchTestsTask } from './fault-work.ts';
import type { Injection } from './faults.ts';
import { randomSequences } from './random-sequences.ts';
import type { Sequence } from './simulation.ts';

export interface TestSet {
  /** Each starts from an unknown state, so they may run in any order. Those that detect the most a frame come first. */
  tests: Sequence[];
  outcomes: { status: FaultStatus; test?: number; frames?: number }[];
  statistics: Statistic[];
}

interface FaultProgress {
  injection: Injection;
  status: FaultStatus;
  /** For each sequence, the frames that it takes to detect the fault, or 0. */
  lengths: number[];
  /** The sequence that was found for it, or -1. */
  own: number;
}

/** They are fixed, so that the tests do not depend on the number of threads. */
const GRADED_PER_TASK = 64;
const SEARCHED_PER_TASK = 8;

const leftToSat = defineStatistic(
  'atpg.leftToSat',
  'Faults that the random sequences missed, and that were left to the SAT solver',
);
const UNSETTLED = {
  'atpg.timedOut': 'Faults on which the SAT solver ran out of time',
  'atpg.noneFound': 'Faults with no test within the limit of frames, and no proof that there is none',
};

const isFound = (lengths: number[]): boolean => lengths.some((length) => length > 0);

export async function generateTests(job: Job, given: Omit<FaultWork, 'sequences'>): Promise<TestSet> {
  const pool = randomSequences(given.ports, given.frames, given.seed);
  const faults = given.injections.map((injection): FaultProgress => ({
    injection,
    status: 'detected',
    lengths: [],
    own: -1,
  }));
  const workOn = (some: FaultProgress[], perTask: number, sequences: Sequence[]): FaultWork[] =>
    slicesOf(
      some.map(({ injection }) => injection),
      perTask,
    ).map((injections) => ({ ...given, injections, sequences }));
  const grade = async (
    stage: string,
    some: FaultProgress[],
    sequences: Sequence[],
    isExact = false,
  ): Promise<number[][]> => {
    if (sequences.length === 0) return some.map(() => []);
    const tasks = workOn(some, isExact ? SEARCHED_PER_TASK : GRADED_PER_TASK, sequences).map((work) =>
      job.run(gradeFaultsTask, { ...work, isExact }),
    );
    return (await reporting(job, stage, tasks)).flat();
  };

  for (const [i, lengths] of (await grade('Simulating random sequences', faults, pool)).entries())
    faults[i].lengths = lengths;
  const open = faults.filter(({ lengths }) => !isFound(lengths));
  const sequences = [...pool];
  const searches = workOn(open, SEARCHED_PER_TASK, pool).map((work) => job.run(searchTestsTask, work));
  for (const [i, { status, test }] of (await reporting(job, 'Searching by SAT', searches)).flat().entries())
    Object.assign(open[i], { status, own: test ? sequences.push(test) - 1 : -1 });

  const testable = faults.filter(({ status }) => status === 'detected' || status === 'timedOut');
  for (const [i, lengths] of (
    await grade('Simulating the tests', testable, sequences.slice(pool.length))
  ).entries())
    testable[i].lengths = [...testable[i].lengths, ...lengths];

  // Three-valued simulation misses a fault that shows differently from each state. SAT tries it on the likely tests.
  const stateDependent = testable.filter(({ lengths, own }) => own >= 0 && !isFound(lengths));
  const coverOf = (): number[] =>
    compact(
      testable.map(({ lengths }) => lengths),
      sequences.length,
    );
  const sure = coverOf();
  const likely = [
    ...new Set([
      ...[...sure.keys()].filter((place) => sure[place] > 0),
      ...stateDependent.map(({ own }) => own),
    ]),
  ];
  const confirmed = await grade(
    'Compacting',
    stateDependent,
    likely.map((place) => sequences[place].slice(0, sure[place] || undefined)),
    true,
  );
  for (const [i, { lengths, own }] of stateDependent.entries()) {
    for (const [j, place] of likely.entries()) lengths[place] = confirmed[i][j];
    lengths[own] ||= sequences[own].length;
  }
  const { tests, outcomes } = ordered(faults, sequences, coverOf());
  return {
    tests,
    outcomes,
    statistics: [
      leftToSat(open.length, faults.length),
      ...countOutcomes(
        UNSETTLED,
        outcomes.map(({ status }) => `atpg.${status}`),
      ),
    ],
  };
}

function ordered(
  faults: FaultProgress[],
  sequences: Sequence[],
  kept: number[],
): Omit<TestSet, 'statistics'> {
  const set: Omit<TestSet, 'statistics'> = { tests: [], outcomes: faults.map(({ status }) => ({ status })) };
  const newAt = (place: number): number[] =>
    [...faults.keys()].filter(
      (i) =>
        set.outcomes[i].test === undefined &&
        faults[i].lengths[place] > 0 &&
        faults[i].lengths[place] <= kept[place],
    );
  for (const left = [...kept.keys()].filter((place) => kept[place] > 0); left.length > 0;) {
    const worths = left.map((place) => newAt(place).length / kept[place]);
    const [place] = left.splice(worths.indexOf(Math.max(...worths)), 1);
    const test = set.tests.push(sequences[place].slice(0, kept[place])) - 1;
    for (const i of newAt(place))
      set.outcomes[i] = { status: 'detected', test, frames: faults[i].lengths[place] };
  }
  return set;
}
