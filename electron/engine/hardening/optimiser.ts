/**
 * Lowers the FIT within budgets of area and delay, after Rao et al. (2006) and Rezaei et al. (2014).
 *
 * Each round prices area so that the moves on offer would just use up the budget, and spends a part of it on those
 * that save most for their area. A move that makes a path late is tried together with others that win the time back.
 * A netlist is kept after each round, which gives the curve. The result depends on no clock and no thread.
 */
import type { Estimate, Limit } from '../../api/hardening.ts';
import { sum } from '../base/arrays.ts';
import { defineTask } from '../base/job.ts';
import {
  bestOffer,
  clearingPrice,
  largestSavings,
  listOffers,
  mostSaving,
  type Offer,
  surplusOf,
} from './candidates.ts';
import { Draft } from './draft.ts';
import { buyFiltersSingly, buyFiltersTogether, fitFilters } from './filter-choice.ts';
import { Mover } from './mover.ts';
import type { Problem, Step } from './problem.ts';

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
  openings: Offer[] = [];
  private readonly draft: Draft;
  private readonly mover: Mover;
  private readonly budget: Budget;
  private readonly start: Estimate;
  private readonly curve: Optimised['curve'];
  private readonly toReported: number;
  /** What stronger filters saved for their area when they were last tried together. */
  private filterRatio = Infinity;
  private discount = 1;

  constructor(problem: Problem, budget: Budget) {
    this.draft = new Draft(problem);
    const start = (this.start = this.draft.estimate());
    this.mover = new Mover(
      this.draft,
      start.area * (1 + budget.area * (1 - ROUNDING * Math.sign(budget.area))),
    );
    this.budget = budget;
    this.curve = [{ ...start, stepCount: 0 }];
    this.toReported = (start.fit > 0 && (budget.startFit ?? start.fit) / start.fit) || 1;
  }

  run(progress?: Float32Array, opening?: Offer): Optimised {
    const { draft, mover, curve } = this;
    const unmet: Limit[] = this.meetDelay() ? [] : ['delay'];
    this.keepIfBetter(true);
    if (opening) {
      mover.newRound();
      mover.price = this.scale;
      if (opening.area <= mover.room) mover.take(opening, Infinity);
    }
    fitFilters(draft);
    this.keepIfBetter();
    for (let idle = 0; idle < 2 && mover.round < MAX_ROUNDS && !this.isDone();) {
      const before = { fit: this.best.fit, area: draft.area };
      this.trade();
      fitFilters(draft);
      this.keepIfBetter();
      const hasShrunk = before.area > mover.mostArea && draft.area < before.area;
      idle = mover.fit >= before.fit * (1 - LEAST_PROGRESS) && !hasShrunk ? idle + 1 : 0;
      if (idle > 0) {
        mover.forgetRefusals();
        this.filterRatio = Infinity;
      }
      if (idle > 0 && this.hasAreaLeft() && this.discount * DISCOUNT_STEP > LEAST_DISCOUNT) {
        idle = 0;
        this.discount = this.discount * DISCOUNT_STEP;
      }
      progress?.fill(1 - Math.exp(-mover.round / SPENDING_ROUNDS));
    }
    draft.undoTo(this.best.stepCount);
    mover.newRound();
    if (mover.room < 0) unmet.push('area');
    if (this.budget.targetFit !== undefined && !this.isAtTarget()) unmet.push('target');
    const reported = curve.map((point) => ({ ...point, fit: point.fit * this.toReported }));
    return { steps: draft.steps, curve: reported, unmet, ...this.outlook() };
  }

  get effort(): number {
    const { timers, firstFilter } = this.draft;
    return 1 + sum(timers.map(({ work }) => work)) + ROUND_EFFORT * firstFilter * this.mover.round;
  }

  private get best(): Optimised['curve'][number] {
    return this.curve[this.curve.length - 1];
  }

  /** About the FIT of a unit of area. */
  private get scale(): number {
    return (this.mover.fit || 1) / (this.start.area || 1);
  }

  private isAtTarget(): boolean {
    return this.mover.fit * this.toReported <= (this.budget.targetFit ?? 0);
  }

  private hasAreaLeft(): boolean {
    return this.mover.room > LEFT_OVER * Math.abs(this.mover.mostArea - this.start.area);
  }

  private isDone(): boolean {
    return this.isAtTarget() && this.mover.room >= 0;
  }

  private keepIfBetter(isForced = false): void {
    const { draft, best, mover } = this;
    const point = { ...draft.estimate(), stepCount: draft.steps.length };
    const isSmaller = best.area > mover.mostArea && point.area < best.area;
    if (point.stepCount > best.stepCount && (point.fit < best.fit || isForced || isSmaller))
      this.curve.push(point);
    mover.fit = point.fit;
  }

  /** If a shorter delay cannot be had, the shortest that was found becomes the limit. */
  private meetDelay(): boolean {
    const { draft, mover, start } = this;
    draft.limitDelay(this.budget.delay);
    if (draft.latenessPs() === 0) return true;
    mover.newRound();
    mover.price = 10 * this.scale;
    if (mover.repair(Infinity, 200)) return true;
    if (draft.timingOf().delayPs >= start.delayPs) draft.undoTo(0);
    draft.limitDelay(0);
    return draft.timingOf().delayPs <= start.delayPs * (1 + this.budget.delay);
  }

  private trade(): void {
    const { draft, mover, start } = this;
    mover.newRound();
    let offers = this.openOffers();
    if (this.buyFilters()) {
      mover.newRound();
      offers = this.openOffers();
    }
    const { price } = mover;
    // Those that cost no area come first.
    const ranked = offers
      .flatMap((own) => {
        const best = bestOffer(own, price);
        const free = best && best.area <= 0 ? surplusOf(best, price) : 0;
        return best ? [{ own, free, ratio: best.saving / best.area }] : [];
      })
      .sort((a, b) => b.free - a.free || b.ratio - a.ratio);
    const step = Math.min(
      (mover.mostArea - start.area) / SPENDING_ROUNDS,
      Math.max(FIRST_STEP * start.area, STEP_GROWTH * (draft.area - start.area)),
    );
    const untilArea = step > 0 ? draft.area + step : Infinity;
    mover.findDueTimes();
    for (const { own } of ranked) {
      if (draft.area >= untilArea || this.isDone()) break;
      mover.takeOneOf(own);
    }
    if (!this.isDone()) this.buyLateOffers();
  }

  /** Sets the price too. */
  private openOffers(): Offer[][] {
    const { draft, mover } = this;
    const offers = listOffers(draft, mover.sensitivity, (this.discount * mover.price) / 1.5).map((own) =>
      own.filter((offer) => mover.isOpen(offer)),
    );
    // Just under the clearing price, the last move that fits is still on offer.
    const lackingFit = mover.fit - (this.budget.targetFit ?? -Infinity) / this.toReported;
    const price = clearingPrice(offers, mover.room, this.scale, mover.room < 0 ? Infinity : lackingFit);
    mover.price = 0.95 * this.discount * price;
    if (this.openings.length === 0) this.openings = largestSavings(offers, MAX_STARTS);
    return offers;
  }

  private buyFilters(): boolean {
    const { draft, mover } = this;
    const before = draft.steps.length;
    if (mover.price < this.filterRatio || mover.round % FILTER_PATIENCE === 0)
      this.filterRatio = buyFiltersTogether(mover);
    if (draft.steps.length > before) this.filterRatio = Infinity;
    else buyFiltersSingly(mover);
    return draft.steps.length > before;
  }

  /** The moves that timing refused one by one, as many as leave half of the area for the repair; then fewer. */
  private buyLateOffers(): void {
    const { mover } = this;
    let room = mover.room / 2;
    const wanted = mover.late
      .toSorted((a, b) => b.surplus - a.surplus)
      .filter(({ area }) => area <= room && (room -= Math.max(0, area)) >= 0);
    for (let count = wanted.length; count > 1; count = Math.floor(count / 3)) {
      const some = wanted.slice(0, count);
      const allowance = sum(some.map(({ surplus }) => surplus));
      if (allowance < LEAST_PROGRESS * mover.fit) return;
      if (mover.takeTogether(some, allowance) > mover.price) return mover.forgetRefusals();
    }
  }

  /** What more there is to gain, and which limit keeps it out of reach. */
  private outlook(): Pick<Optimised, 'floorFit' | 'stoppedBy'> {
    const { draft, mover } = this;
    const { fit, sensitivity } = mover;
    const offers = listOffers(draft, sensitivity, 0);
    const room = Math.max(0, mover.room);
    const floorFit =
      this.toReported * Math.max(0, fit - mostSaving(offers, room, clearingPrice(offers, room, this.scale)));
    if (this.budget.targetFit !== undefined && this.isDone()) return { floorFit, stoppedBy: 'target' };
    const helpful = offers
      .flat()
      .filter(({ saving }) => saving > (LEAST_PROGRESS * fit) / Math.sqrt(draft.firstFilter));
    const isSpent = !this.hasAreaLeft() || helpful.every(({ area }) => area <= 0 || area > room);
    if (mover.room < 0 || (isSpent && helpful.some(({ area }) => area > 0)))
      return { floorFit, stoppedBy: 'area' };
    const { filterNets, filters } = draft.problem;
    const canFilter = filterNets.some((_, i) => draft.choices[draft.firstFilter + i] < filters.length);
    mover.findDueTimes();
    const isLate = (offer: Offer): boolean => offer.knob >= draft.firstRegister || !mover.seemsInTime(offer);
    return { floorFit, stoppedBy: helpful.some(isLate) || canFilter ? 'delay' : 'moves' };
  }
}

export const optimiseTask = defineTask('optimise', optimise);
