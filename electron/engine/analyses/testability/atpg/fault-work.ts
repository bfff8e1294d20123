/**
 * The work on a few faults that one thread does: grading sequences against them, or searching for their tests and
 * proofs. The cheap attempts come first, and each has a share of the fault's time.
 */
import type { FaultStatus, InputPort } from '../../../../api/atpg.ts';
import { defineTask, Random } from '../../../base/index.ts';
import { loadSolver } from '../../../simulate/sat/solver.ts';
import type { Injection } from './faults.ts';
import { type Frame, frameOf } from './frame.ts';
import { isUndetectable } from './proof.ts';
import { bestReset } from './random-sequences.ts';
import { type MarkedDesign, RtlMachine } from './rtl-machine.ts';
import { confirmedLengths, searchTest } from './search.ts';
import { Grader, type Sequence } from './simulation.ts';

export interface FaultWork {
  design: MarkedDesign;
  ports: InputPort[];
  injections: Injection[];
  sequences: Sequence[];
  frames: number;
  timeoutS: number;
  seed: number;
}

export interface SearchResult {
  status: FaultStatus;
  /** Missing where the test is one that was found for another fault. */
  test?: Sequence;
}

const CONFIRMED_PER_FAULT = 6;
/** Of a fault's time, the shares after which each attempt gives up. */
const SHARES = { pool: 0.1, easyProof: 0.2, shortSearch: 0.3, proof: 0.6 };
const SHORT_FRAMES = 9;

const frameWith = ({ design, ports }: FaultWork, injection?: Injection): Frame =>
  frameOf(new RtlMachine(design, injection), ports);

/** Gives, for each fault and sequence, the frames that it takes to detect the fault, or 0. `isExact` adds SAT to simulation. */
async function gradeFaults(work: FaultWork & { isExact: boolean }): Promise<number[][]> {
  const good = frameWith(work);
  const solve = work.isExact ? await loadSolver() : undefined;
  const grader = new Grader(good, work.sequences);
  return work.injections.map((injection) => {
    const faulty = frameWith(work, injection);
    if (!solve) return grader.lengthsFor(faulty);
    const miter = { good, faulty, solve, random: new Random(work.seed, injection.tag) };
    return confirmedLengths(miter, grader, CONFIRMED_PER_FAULT, performance.now() + 1000 * work.timeoutS);
  });
}

/** Searches for the tests of faults that simulation of `sequences` has not found. */
async function searchTests(work: FaultWork): Promise<SearchResult[]> {
  const good = frameWith(work);
  const solve = await loadSolver();
  const found: Sequence[] = [];
  const pool = new Grader(good, work.sequences);
  const reset = bestReset(good, work.sequences);
  // A fault on an edge may need a clock to rest at either level, which a frame with a whole cycle does not allow.
  const unclocked = {
    ...work,
    ports: work.ports.map((port): InputPort => ({
      ...port,
      role: port.role === 'data' ? 'data' : 'control',
    })),
  };
  return work.injections.map((injection): SearchResult => {
    const startMs = performance.now();
    const deadlineAt = (share: number): number => startMs + 1000 * share * work.timeoutS;
    const miter = {
      good,
      faulty: frameWith(work, injection),
      solve,
      random: new Random(work.seed, injection.tag),
    };
    if (new Grader(good, found).lengthsFor(miter.faulty).some((length) => length > 0))
      return { status: 'detected' };
    const lengths = confirmedLengths(miter, pool, 2, deadlineAt(SHARES.pool));
    const place = lengths.findIndex((length) => length > 0);
    if (place >= 0) return { status: 'detected', test: work.sequences[place].slice(0, lengths[place]) };

    const proved = injection.edges
      ? { ...miter, good: frameWith(unclocked), faulty: frameWith(unclocked, injection) }
      : miter;
    if (isUndetectable(proved, reset, true, deadlineAt(SHARES.easyProof))) return { status: 'undetectable' };
    let test = searchTest(miter, Math.min(work.frames, SHORT_FRAMES), deadlineAt(SHARES.shortSearch));
    if (typeof test === 'string') {
      if (isUndetectable(proved, reset, false, deadlineAt(SHARES.proof))) return { status: 'undetectable' };
      test = searchTest(miter, work.frames, deadlineAt(1));
    }
    if (typeof test === 'string') return { status: test };
    found.push(test);
    return { status: 'detected', test };
  });
}

export const gradeFaultsTask = defineTask('gradeFaults', gradeFaults);

export const searchTestsTask = defineTask('searchTests', searchTests);
