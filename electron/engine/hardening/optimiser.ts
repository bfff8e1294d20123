/**
 * Lowers the FIT within budgets of area and delay. Resizing gates and choosing filters follow Rao et al. (2006), and
 * reordering a gate's inputs follows Rezaei et al. (2014); the search itself is our own.
 *
 * Each round finds the Lagrange multiplier, in FIT per unit of area, at which the candidate moves would just use up the
 * budget, and spends a part of the budget on those that save most for their area. A move that makes a path late is
 * tried together with others that win the time back. The best netlist after each round is a point of the curve.
 *
 * It is a heuristic, and does not prove that its result is the best. It never restructures logic, adds no buffers and
 * checks no hold times. The result depends on no clock and no thread.
 */
import type { Estimate, Limit } from '../../api/hardening.ts';
import type { Statistic } from '../../api/statistics.ts';
import { defineStatistic, defineTask, sum } from '../base/index.ts';
import {
  bestCandidate,
  type CandidateMove,
  findMultiplier,
  largestSavings,
  listCandidates,
  netSavingOf,
  savingBound,
} from './candidates.ts';
import { fitFilters, tryFiltersSingly, tryFiltersTogether } from './filter-choice.ts';
import { LocalSearch } from './local-search.ts';
import type { Problem, Step } from './problem.ts';
import { Solution } from './solution.ts';

interface HardeningBudget {
  /** Both are shares of the input's moves, and may be negative. */
  area: number;
  delay: number;
  targetFit?: number;
  /** The target and the results are in the scale in which the input has this FIT; by default in the model's. */
  startFit?: number;
}

interface Optimised {
  steps: Step[];
  /** The input first, and the best netlist last. Each is what the first `stepCount` steps give. */
  curve: (Estimate & { stepCount: number })[];
  /** What no choice of cells in the area budget gets below, to first order and with delay free. */
  floorFit: number;
  stoppedBy: Limit;
  unmet: Limit[];
  /** They count within the one search that gave this result, apart from the restarts. */
  statistics: Statistic[];
}

/** A round may spend the area budget divided by this. */
const SPENDING_ROUNDS = 6;
const MAX_ROUNDS = 40;
/** Under a large budget a round still adds at most this share of the input's area, or of the area added so far. */
const FIRST_STEP = 0.01;
const STEP_GROWTH = 0.5;
/** A round that saves less than this share of the FIT is idle. Two idle rounds in a row end the search. */
const LEAST_PROGRESS = 2e-3;
/** While area is left, an idle round instead lowers the multiplier by this factor, down to the least. */
const RELAXATION_STEP = 0.3;
const LEAST_RELAXATION = 0.02;
/** Area counts as left while more than this share of the budget is. */
const LEFT_OVER = 0.1;
/** Filters that saved too little together are tried again after so many rounds. */
const FILTER_PATIENCE = 4;
/** A sum of areas that just meets the budget might come out above it in another order. */
const ROUNDING = 1e-9;
/** Effort is counted in gates timed. These are a round's effort for each gate beside its timing, and the limit of all starts. */
const ROUND_EFFORT = 150;
const STARTS_EFFORT = 3_000_000;
const MAX_STARTS = 10;

const stoppedAtRoundLimit = defineStatistic(
  'hardening.stoppedAtRoundLimit',
  'Searches that were still gaining when they reached their limit of rounds',
);
const restartsSkipped = defineStatistic(
  'hardening.restartsSkipped',
  'Restarts from another first move that were left out, because the design is too large for them',
);

/**
 * In a small design one move can take most of the budget, and the first choice decides. The search is then repeated,
 * starting with each of the moves that save most. `progress` is on shared memory, and gets a share from 0 to 1.
 */
export function optimise({
  problem,
  budget,
  progress,
}: {
  problem: Problem;
  budget: HardeningBudget;
  progress?: Float32Array;
}): Optimised {
  const first = new Optimiser(problem, budget);
  let best = first.run(progress);
  const wanted = first.firstMoves.slice(0, MAX_STARTS - 1);
  const affordable = wanted.slice(0, Math.max(0, Math.floor(STARTS_EFFORT / first.effort) - 1));
  for (const firstMove of affordable) {
    const other = new Optimiser(problem, budget).run(undefined, firstMove);
    const [then, now] = [best, other].map(({ curve }) => curve[curve.length - 1]);
    const isBetter =
      best.stoppedBy === 'target' ? now.area < then.area : now.fit < then.fit * (1 - LEAST_PROGRESS);
    if (other.unmet.length < best.unmet.length || (other.unmet.join() === best.unmet.join() && isBetter))
      best = { ...other, floorFit: Math.min(best.floorFit, other.floorFit) };
  }
  const skipped = restartsSkipped(wanted.length - affordable.length, wanted.length);
  return { ...best, statistics: [...best.statistics, skipped] };
}

class Optimiser {
  /** The moves that saved most at the start. */
  firstMoves: CandidateMove[] = [];
  private readonly solution: Solution;
  private readonly search: LocalSearch;
  private readonly budget: HardeningBudget;
  private readonly start: Estimate;
  private readonly curve: Optimised['curve'];
  /** The factor from the model's FIT to that of the target and the results. */
  private readonly toReported: number;
  /** What stronger filters saved for their area when they were last tried together. */
  private filterRatio = Infinity;
  /** The share of the multiplier that is in force. */
  private relaxation = 1;

  constructor(problem: Problem, budget: HardeningBudget) {
    this.solution = new Solution(problem);
    const start = this.solution.estimate();
    this.start = start;
    this.search = new LocalSearch(
      this.solution,
      start.area * (1 + budget.area * (1 - ROUNDING * Math.sign(budget.area))),
    );
    this.budget = budget;
    this.curve = [{ ...start, stepCount: 0 }];
    this.toReported = (start.fit > 0 && (budget.startFit ?? start.fit) / start.fit) || 1;
  }

  run(progress?: Float32Array, firstMove?: CandidateMove): Optimised {
    const { solution, search, curve } = this;
    const unmet: Limit[] = this.meetDelay() ? [] : ['delay'];
    this.keepIfBetter(true);
    if (firstMove) {
      search.newRound();
      search.fitPerArea = this.scale;
      if (firstMove.area <= search.areaLeft) search.take(firstMove, Infinity);
    }
    fitFilters(search);
    this.keepIfBetter();
    let idle = 0;
    while (idle < 2 && search.round < MAX_ROUNDS && !this.isDone()) {
      const before = { fit: this.best.fit, area: solution.area };
      this.runRound();
      fitFilters(search);
      this.keepIfBetter();
      const hasShrunk = before.area > search.mostArea && solution.area < before.area;
      idle = search.fit >= before.fit * (1 - LEAST_PROGRESS) && !hasShrunk ? idle + 1 : 0;
      if (idle > 0) {
        search.tabu.clear();
        this.filterRatio = Infinity;
      }
      if (idle > 0 && this.hasAreaLeft() && this.relaxation * RELAXATION_STEP > LEAST_RELAXATION) {
        idle = 0;
        this.relaxation *= RELAXATION_STEP;
      }
      progress?.fill(1 - Math.exp(-search.round / SPENDING_ROUNDS));
    }
    const cutShort = stoppedAtRoundLimit(Number(idle < 2 && !this.isDone()), 1);
    solution.undoTo(this.best.stepCount);
    search.newRound();
    if (search.areaLeft < 0) unmet.push('area');
    if (this.budget.targetFit !== undefined && !this.isAtTarget()) unmet.push('target');
    const reported = curve.map((point) => ({ ...point, fit: point.fit * this.toReported }));
    return {
      steps: solution.steps,
      curve: reported,
      unmet,
      statistics: [...search.statistics, cutShort],
      ...this.diagnose(),
    };
  }

  get effort(): number {
    return 1 + this.solution.timingWork + ROUND_EFFORT * this.solution.firstFilter * this.search.round;
  }

  private get best(): Optimised['curve'][number] {
    return this.curve[this.curve.length - 1];
  }

  /** The design's FIT per unit of area, which gives the multiplier's order of magnitude. */
  private get scale(): number {
    return (this.search.fit || 1) / (this.start.area || 1);
  }

  private isAtTarget(): boolean {
    return this.search.fit * this.toReported <= (this.budget.targetFit ?? 0);
  }

  private hasAreaLeft(): boolean {
    return this.search.areaLeft > LEFT_OVER * Math.abs(this.search.mostArea - this.start.area);
  }

  private isDone(): boolean {
    return this.isAtTarget() && this.search.areaLeft >= 0;
  }

  private keepIfBetter(isForced = false): void {
    const { solution, best, search } = this;
    const point = { ...solution.estimate(), stepCount: solution.steps.length };
    const isSmaller = best.area > search.mostArea && point.area < best.area;
    if (point.stepCount > best.stepCount && (point.fit < best.fit || isForced || isSmaller))
      this.curve.push(point);
    search.fit = point.fit;
  }

  /** Returns whether the delay budget is met. If a shorter delay cannot be had, the shortest that was found becomes the limit. */
  private meetDelay(): boolean {
    const { solution, search, start } = this;
    search.limitDelay(this.budget.delay);
    if (search.meetsTiming()) return true;
    search.newRound();
    search.fitPerArea = 10 * this.scale;
    if (search.repair(Infinity, 200)) return true;
    if (solution.timers[0].worst().delayPs >= start.delayPs) solution.undoTo(0);
    search.limitDelay(0);
    return solution.timers[0].worst().delayPs <= start.delayPs * (1 + this.budget.delay);
  }

  private runRound(): void {
    const { solution, search, start } = this;
    search.newRound();
    let candidates = this.admissibleCandidates();
    if (this.tryFilters()) {
      search.newRound();
      candidates = this.admissibleCandidates();
    }
    const { fitPerArea } = search;
    // Moves that add no area come first, and the others in the order of their saving per area.
    const ranked = candidates
      .flatMap((moves) => {
        const best = bestCandidate(moves, fitPerArea);
        const free = best && best.area <= 0 ? netSavingOf(best, fitPerArea) : 0;
        return best ? [{ moves, free, ratio: best.saving / best.area }] : [];
      })
      .sort((a, b) => b.free - a.free || b.ratio - a.ratio);
    const step = Math.min(
      (search.mostArea - start.area) / SPENDING_ROUNDS,
      Math.max(FIRST_STEP * start.area, STEP_GROWTH * (solution.area - start.area)),
    );
    const untilArea = step > 0 ? solution.area + step : Infinity;
    search.findRequiredTimes();
    for (const { moves } of ranked) {
      if (solution.area >= untilArea || this.isDone()) break;
      search.takeOneOf(moves);
    }
    if (!this.isDone()) this.tryLateMoves();
  }

  /** Lists the moves of a round, and sets the multiplier by them. */
  private admissibleCandidates(): CandidateMove[][] {
    const { solution, search } = this;
    const candidates = listCandidates(
      solution,
      search.sensitivity,
      (this.relaxation * search.fitPerArea) / 1.5,
    ).map((moves) => moves.filter((move) => search.isAdmissible(move)));
    const lackingFit = search.fit - (this.budget.targetFit ?? -Infinity) / this.toReported;
    const fitPerArea = findMultiplier(
      candidates,
      search.areaLeft,
      this.scale,
      search.areaLeft < 0 ? Infinity : lackingFit,
    );
    // Just under the multiplier that was found, the last move that fits still has a net saving.
    search.fitPerArea = 0.95 * this.relaxation * fitPerArea;
    if (this.firstMoves.length === 0) this.firstMoves = largestSavings(candidates, MAX_STARTS);
    return candidates;
  }

  /** Returns whether it changed the solution. */
  private tryFilters(): boolean {
    const { solution, search } = this;
    const before = solution.steps.length;
    if (search.fitPerArea < this.filterRatio || search.round % FILTER_PATIENCE === 0)
      this.filterRatio = tryFiltersTogether(search);
    if (solution.steps.length > before) this.filterRatio = Infinity;
    else tryFiltersSingly(search);
    return solution.steps.length > before;
  }

  /** Tries together the moves that failed timing one by one: as many as leave half of the area for the repair, then fewer. */
  private tryLateMoves(): void {
    const { search } = this;
    let areaLeft = search.areaLeft / 2;
    const wanted = search.late
      .toSorted((a, b) => b.netSaving - a.netSaving)
      .filter(({ area }) => area <= areaLeft && (areaLeft -= Math.max(0, area)) >= 0);
    for (let count = wanted.length; count > 1; count = Math.floor(count / 3)) {
      const some = wanted.slice(0, count);
      const allowance = sum(some.map(({ netSaving }) => netSaving));
      if (allowance < LEAST_PROGRESS * search.fit) return;
      if (search.takeTogether(some, allowance) > search.fitPerArea) return search.tabu.clear();
    }
  }

  /** Finds what more there is to gain, and which limit keeps it out of reach. */
  private diagnose(): Pick<Optimised, 'floorFit' | 'stoppedBy'> {
    const { solution, search } = this;
    const { fit, sensitivity } = search;
    const candidates = listCandidates(solution, sensitivity, 0);
    const areaLeft = Math.max(0, search.areaLeft);
    const floorFit = this.toReported * Math.max(0, fit - savingBound(candidates, areaLeft, this.scale));
    if (this.budget.targetFit !== undefined && this.isDone()) return { floorFit, stoppedBy: 'target' };
    const helpful = candidates
      .flat()
      .filter(({ saving }) => saving > (LEAST_PROGRESS * fit) / Math.sqrt(solution.firstFilter));
    const isSpent = !this.hasAreaLeft() || helpful.every(({ area }) => area <= 0 || area > areaLeft);
    if (search.areaLeft < 0 || (isSpent && helpful.some(({ area }) => area > 0)))
      return { floorFit, stoppedBy: 'area' };
    const { filterNets, filters } = solution.problem;
    const canFilter = filterNets.some((_, i) => solution.choices[solution.firstFilter + i] < filters.length);
    search.findRequiredTimes();
    const isLate = (move: CandidateMove): boolean =>
      move.decision >= solution.firstRegister || !search.seemsInTime(move);
    return { floorFit, stoppedBy: helpful.some(isLate) || canFilter ? 'delay' : 'moves' };
  }
}

export const optimiseTask = defineTask('optimise', optimise);
