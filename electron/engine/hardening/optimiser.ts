/**
 * Lowers the FIT within budgets of area and delay, after Rao et al. (2006) and Rezaei et al. (2014).
 *
 * Each round prices area so that the moves on candidate would just use up the budget, and spends a part of it on those
 * that save most for their area. A move that makes a path late is tried together with others that win the time back.
 * A netlist is kept after each round, which gives the curve. The result depends on no clock and no thread.
 */
import type { Estimate, Limit } from '../../api/hardening.ts';
import { sum } from '../base/arrays.ts';
import { defineTask } from '../base/job.ts';
import {
  bestCandidate,
  type Candidate,
  findMultiplier,
  largestSavings,
  listCandidates,
  mostSaving,
  netSavingOf,
} from './candidates.ts';
import { fitFilters, tryFiltersSingly, tryFiltersTogether } from './filter-choice.ts';
import { LocalSearch } from './local-search.ts';
import type { Problem, Step } from './problem.ts';
import { Solution } from './solution.ts';

export interface Budget {
  /** Both are shares of the input's own, and may be negative. */
  area: number;
  delay: number;
  targetFit?: number;
  /** The target and the results are in the scale in which the input has this FIT; by default in the model's. */
  startFit?: number;
}

export interface Optimised {
  steps: Step[];
  /** The input first, and the best netlist last. Each is what the first `stepCount` steps give. */
  curve: (Estimate & { stepCount: number })[];
  /** What no choice of cells in the area budget gets below, to first order and with delay free. */
  floorFit: number;
  stoppedBy: Limit;
  unmet: Limit[];
}

const SPENDING_ROUNDS = 6;
const MAX_ROUNDS = 40;
/** Under a large budget the first rounds still take small steps. */
const FIRST_STEP = 0.01;
const STEP_GROWTH = 0.5;
/** A round that saves less of the FIT is idle. Two in a row end the search, unless area is left: that is then sold cheaper. */
const LEAST_PROGRESS = 2e-3;
const DISCOUNT_STEP = 0.3;
const LEAST_DISCOUNT = 0.02;
/** Of the budget. */
const LEFT_OVER = 0.1;
const FILTER_PATIENCE = 4;
/** A sum of areas that just meets the budget might come out above it in another order. */
const ROUNDING = 1e-9;
/** In gates timed: what a round costs for each gate beside its timing, and what all the starts together may cost. */
const ROUND_EFFORT = 150;
const STARTS_EFFORT = 3_000_000;
const MAX_STARTS = 10;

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
  budget: Budget;
  progress?: Float32Array;
}): Optimised {
  const first = new Optimiser(problem, budget);
  let best = first.run(progress);
  const startCount = Math.min(MAX_STARTS, Math.floor(STARTS_EFFORT / first.effort));
  for (const opening of first.openings.slice(0, Math.max(0, startCount - 1))) {
    const other = new Optimiser(problem, budget).run(undefined, opening);
    const [then, now] = [best, other].map(({ curve }) => curve[curve.length - 1]);
    const isBetter =
      best.stoppedBy === 'target' ? now.area < then.area : now.fit < then.fit * (1 - LEAST_PROGRESS);
    if (other.unmet.length < best.unmet.length || (other.unmet.join() === best.unmet.join() && isBetter))
      best = { ...other, floorFit: Math.min(best.floorFit, other.floorFit) };
  }
  return best;
}

class Optimiser {
  /** The moves that saved most at the start. */
  openings: Candidate[] = [];
  private readonly solution: Solution;
  private readonly search: LocalSearch;
  private readonly budget: Budget;
  private readonly start: Estimate;
  private readonly curve: Optimised['curve'];
  private readonly toReported: number;
  /** What stronger filters saved for their area when they were last tried together. */
  private filterRatio = Infinity;
  private discount = 1;

  constructor(problem: Problem, budget: Budget) {
    this.solution = new Solution(problem);
    const start = (this.start = this.solution.estimate());
    this.search = new LocalSearch(
      this.solution,
      start.area * (1 + budget.area * (1 - ROUNDING * Math.sign(budget.area))),
    );
    this.budget = budget;
    this.curve = [{ ...start, stepCount: 0 }];
    this.toReported = (start.fit > 0 && (budget.startFit ?? start.fit) / start.fit) || 1;
  }

  run(progress?: Float32Array, opening?: Candidate): Optimised {
    const { solution, search, curve } = this;
    const unmet: Limit[] = this.meetDelay() ? [] : ['delay'];
    this.keepIfBetter(true);
    if (opening) {
      search.newRound();
      search.fitPerArea = this.scale;
      if (opening.area <= search.room) search.take(opening, Infinity);
    }
    fitFilters(solution);
    this.keepIfBetter();
    for (let idle = 0; idle < 2 && search.round < MAX_ROUNDS && !this.isDone();) {
      const before = { fit: this.best.fit, area: solution.area };
      this.runRound();
      fitFilters(solution);
      this.keepIfBetter();
      const hasShrunk = before.area > search.mostArea && solution.area < before.area;
      idle = search.fit >= before.fit * (1 - LEAST_PROGRESS) && !hasShrunk ? idle + 1 : 0;
      if (idle > 0) {
        search.forgetRefusals();
        this.filterRatio = Infinity;
      }
      if (idle > 0 && this.hasAreaLeft() && this.discount * DISCOUNT_STEP > LEAST_DISCOUNT) {
        idle = 0;
        this.discount = this.discount * DISCOUNT_STEP;
      }
      progress?.fill(1 - Math.exp(-search.round / SPENDING_ROUNDS));
    }
    solution.undoTo(this.best.stepCount);
    search.newRound();
    if (search.room < 0) unmet.push('area');
    if (this.budget.targetFit !== undefined && !this.isAtTarget()) unmet.push('target');
    const reported = curve.map((point) => ({ ...point, fit: point.fit * this.toReported }));
    return { steps: solution.steps, curve: reported, unmet, ...this.outlook() };
  }

  get effort(): number {
    const { timers, firstFilter } = this.solution;
    return 1 + sum(timers.map(({ work }) => work)) + ROUND_EFFORT * firstFilter * this.search.round;
  }

  private get best(): Optimised['curve'][number] {
    return this.curve[this.curve.length - 1];
  }

  /** About the FIT of a unit of area. */
  private get scale(): number {
    return (this.search.fit || 1) / (this.start.area || 1);
  }

  private isAtTarget(): boolean {
    return this.search.fit * this.toReported <= (this.budget.targetFit ?? 0);
  }

  private hasAreaLeft(): boolean {
    return this.search.room > LEFT_OVER * Math.abs(this.search.mostArea - this.start.area);
  }

  private isDone(): boolean {
    return this.isAtTarget() && this.search.room >= 0;
  }

  private keepIfBetter(isForced = false): void {
    const { solution, best, search } = this;
    const point = { ...solution.estimate(), stepCount: solution.steps.length };
    const isSmaller = best.area > search.mostArea && point.area < best.area;
    if (point.stepCount > best.stepCount && (point.fit < best.fit || isForced || isSmaller))
      this.curve.push(point);
    search.fit = point.fit;
  }

  /** If a shorter delay cannot be had, the shortest that was found becomes the limit. */
  private meetDelay(): boolean {
    const { solution, search, start } = this;
    solution.limitDelay(this.budget.delay);
    if (solution.latenessPs() === 0) return true;
    search.newRound();
    search.fitPerArea = 10 * this.scale;
    if (search.repair(Infinity, 200)) return true;
    if (solution.timingOf().delayPs >= start.delayPs) solution.undoTo(0);
    solution.limitDelay(0);
    return solution.timingOf().delayPs <= start.delayPs * (1 + this.budget.delay);
  }

  private runRound(): void {
    const { solution, search, start } = this;
    search.newRound();
    let candidates = this.openCandidates();
    if (this.tryFilters()) {
      search.newRound();
      candidates = this.openCandidates();
    }
    const { fitPerArea } = search;
    // Those that cost no area come first.
    const ranked = candidates
      .flatMap((own) => {
        const best = bestCandidate(own, fitPerArea);
        const free = best && best.area <= 0 ? netSavingOf(best, fitPerArea) : 0;
        return best ? [{ own, free, ratio: best.saving / best.area }] : [];
      })
      .sort((a, b) => b.free - a.free || b.ratio - a.ratio);
    const step = Math.min(
      (search.mostArea - start.area) / SPENDING_ROUNDS,
      Math.max(FIRST_STEP * start.area, STEP_GROWTH * (solution.area - start.area)),
    );
    const untilArea = step > 0 ? solution.area + step : Infinity;
    search.findDueTimes();
    for (const { own } of ranked) {
      if (solution.area >= untilArea || this.isDone()) break;
      search.takeOneOf(own);
    }
    if (!this.isDone()) this.tryLateMoves();
  }

  /** Sets the fitPerArea too. */
  private openCandidates(): Candidate[][] {
    const { solution, search } = this;
    const candidates = listCandidates(
      solution,
      search.sensitivity,
      (this.discount * search.fitPerArea) / 1.5,
    ).map((own) => own.filter((candidate) => search.isOpen(candidate)));
    // Just under the clearing fitPerArea, the last move that fits is still on candidate.
    const lackingFit = search.fit - (this.budget.targetFit ?? -Infinity) / this.toReported;
    const fitPerArea = findMultiplier(
      candidates,
      search.room,
      this.scale,
      search.room < 0 ? Infinity : lackingFit,
    );
    search.fitPerArea = 0.95 * this.discount * fitPerArea;
    if (this.openings.length === 0) this.openings = largestSavings(candidates, MAX_STARTS);
    return candidates;
  }

  private tryFilters(): boolean {
    const { solution, search } = this;
    const before = solution.steps.length;
    if (search.fitPerArea < this.filterRatio || search.round % FILTER_PATIENCE === 0)
      this.filterRatio = tryFiltersTogether(search);
    if (solution.steps.length > before) this.filterRatio = Infinity;
    else tryFiltersSingly(search);
    return solution.steps.length > before;
  }

  /** The moves that timing refused one by one, as many as leave half of the area for the repair; then fewer. */
  private tryLateMoves(): void {
    const { search } = this;
    let room = search.room / 2;
    const wanted = search.late
      .toSorted((a, b) => b.netSaving - a.netSaving)
      .filter(({ area }) => area <= room && (room -= Math.max(0, area)) >= 0);
    for (let count = wanted.length; count > 1; count = Math.floor(count / 3)) {
      const some = wanted.slice(0, count);
      const allowance = sum(some.map(({ netSaving }) => netSaving));
      if (allowance < LEAST_PROGRESS * search.fit) return;
      if (search.takeTogether(some, allowance) > search.fitPerArea) return search.forgetRefusals();
    }
  }

  /** What more there is to gain, and which limit keeps it out of reach. */
  private outlook(): Pick<Optimised, 'floorFit' | 'stoppedBy'> {
    const { solution, search } = this;
    const { fit, sensitivity } = search;
    const candidates = listCandidates(solution, sensitivity, 0);
    const room = Math.max(0, search.room);
    const floorFit =
      this.toReported *
      Math.max(0, fit - mostSaving(candidates, room, findMultiplier(candidates, room, this.scale)));
    if (this.budget.targetFit !== undefined && this.isDone()) return { floorFit, stoppedBy: 'target' };
    const helpful = candidates
      .flat()
      .filter(({ saving }) => saving > (LEAST_PROGRESS * fit) / Math.sqrt(solution.firstFilter));
    const isSpent = !this.hasAreaLeft() || helpful.every(({ area }) => area <= 0 || area > room);
    if (search.room < 0 || (isSpent && helpful.some(({ area }) => area > 0)))
      return { floorFit, stoppedBy: 'area' };
    const { filterNets, filters } = solution.problem;
    const canFilter = filterNets.some((_, i) => solution.choices[solution.firstFilter + i] < filters.length);
    search.findDueTimes();
    const isLate = (candidate: Candidate): boolean =>
      candidate.decision >= solution.firstRegister || !search.seemsInTime(candidate);
    return { floorFit, stoppedBy: helpful.some(isLate) || canFilter ? 'delay' : 'moves' };
  }
}

export const optimiseTask = defineTask('optimise', optimise);
