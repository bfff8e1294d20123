/**
 * Lowers the FIT within budgets of area and delay, after Rao et al. (2006) and Rezaei et al. (2014).
 *
 * Each round prices area so that the moves on offer would just use up the budget, and spends a part of it on those
 * that save most for their area. A move that makes a path late is tried together with others that win the time back.
 * A netlist is kept after each round, which gives the curve. The result depends on no clock and no thread.
 */
import type { Estimate, Limit } from '../../api/hardening.ts';
import { range, sum } from '../arrays.ts';
import { Draft } from './draft.ts';
import { bestOffer, clearingPrice, listOffers, mostSaving, type Offer, surplusOf } from './market.ts';
import type { Problem, Step } from './problem.ts';
import { repair } from './repair.ts';
import { Sensitivity } from './sensitivity.ts';
import { Slack } from './slack.ts';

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
  /** What no netlist in the area budget with these filters gets below, to first order and with delay free. */
  floorFit: number;
  stoppedBy: Limit;
  unmet: Limit[];
}

const [SPENDING_ROUNDS, MAX_ROUNDS] = [8, 40];
/** Under a large budget the first rounds still take small steps. */
const [FIRST_STEP, STEP_GROWTH] = [0.01, 0.5];
/** A round that saves less of the FIT is idle, and two in a row end the search. */
const LEAST_PROGRESS = 2e-3;
/** Of the mean gate's FIT: a move must save more to be worth a line in the list of changes. */
const LEAST_SURPLUS = 2e-3;
/** A smaller cell must be the better buy by this factor, or moves would go back and forth. */
const DOWNSIZING_MARGIN = 0.7;
const TRIES_PER_KNOB = 3;
/** An estimate of lateness below this is left for the timer to judge. */
const DOUBT_PS = 0.05;
/** In gates timed, for each round's repairs. */
const REPAIR_WORK = 600_000;

/** `progress` is on shared memory, and gets a share from 0 to 1. */
export const optimise = (input: { problem: Problem; budget: Budget; progress?: Float32Array }): Optimised =>
  new Optimiser(input.problem, input.budget).run(input.progress);

class Optimiser {
  private readonly draft: Draft;
  private readonly sensitivity: Sensitivity;
  private readonly slacks: Slack[];
  private readonly budget: Budget;
  private readonly start: Estimate;
  private readonly mostArea: number;
  private readonly enoughFit: number;
  private readonly toReported: number;
  /** The moves that timing has refused, with the last round in which they are not tried again. */
  private readonly refused = new Map<number, number>();
  private round = 0;
  private price = 0;
  private fit: number;
  private repairWork = 0;
  /** What a stronger filter on all endpoints saved for its area, when that was last tried and not worth it. */
  private filterRatio = Infinity;

  constructor(problem: Problem, budget: Budget) {
    this.draft = new Draft(problem);
    this.sensitivity = new Sensitivity(this.draft);
    this.slacks = this.draft.timers.map((timer) => new Slack(timer));
    this.budget = budget;
    this.start = this.draft.estimate();
    this.fit = this.start.fit;
    this.mostArea = this.start.area * (1 + budget.area);
    this.toReported = (this.fit > 0 && (budget.startFit ?? this.fit) / this.fit) || 1;
    this.enoughFit = (budget.targetFit ?? 0) / this.toReported;
  }

  run(progress?: Float32Array): Optimised {
    const { draft, start, budget } = this;
    const curve = [{ ...start, stepCount: 0 }];
    const unmet: Limit[] = this.meetDelay() ? [] : ['delay'];
    const keep = (): void => {
      const [point, last] = [{ ...draft.estimate(), stepCount: draft.steps.length }, curve[curve.length - 1]];
      const isForced = curve.length === 1 && budget.delay < 0;
      const isSmaller = last.area > this.mostArea && point.area < last.area;
      if (point.stepCount > last.stepCount && (point.fit < last.fit || isForced || isSmaller))
        curve.push(point);
      this.fit = point.fit;
    };
    keep();
    this.fitFilters();
    keep();
    for (let idle = 0; idle < 2 && this.round < MAX_ROUNDS && !this.isDone(); this.round++) {
      const before = { fit: curve[curve.length - 1].fit, area: draft.area };
      this.trade();
      this.fitFilters();
      keep();
      const hasShrunk = before.area > this.mostArea && draft.area < before.area;
      idle = this.fit > before.fit * (1 - LEAST_PROGRESS) && !hasShrunk ? idle + 1 : 0;
      if (idle > 0) this.refused.clear();
      progress?.fill(1 - Math.exp(-this.round / SPENDING_ROUNDS));
    }
    draft.undoTo(curve[curve.length - 1].stepCount);
    this.fit = draft.fit();
    if (draft.area > this.mostArea) unmet.push('area');
    if (budget.targetFit !== undefined && this.fit > this.enoughFit) unmet.push('target');
    return {
      steps: draft.steps,
      curve: curve.map((point) => ({ ...point, fit: point.fit * this.toReported })),
      unmet,
      ...this.outlook(),
    };
  }

  private get room(): number {
    return this.mostArea - this.draft.area;
  }

  private get scale(): number {
    return (this.fit || 1) / (this.start.area || 1);
  }

  private isDone(): boolean {
    return this.fit <= this.enoughFit && this.room >= 0;
  }

  /** If a shorter delay cannot be had, the shortest that was found becomes the limit. */
  private meetDelay(): boolean {
    const { draft } = this;
    draft.limitDelay(this.budget.delay);
    if (draft.latenessPs() === 0) return true;
    this.sensitivity.refresh();
    this.price = 10 * this.scale;
    if (this.repair(Infinity, 200)) return true;
    const reached = draft.timingOf().delayPs;
    if (reached >= this.start.delayPs) draft.undoTo(0);
    draft.limitDelay(0);
    return reached <= this.start.delayPs * (1 + this.budget.delay);
  }

  private repair(allowance: number, mostRounds: number, spared?: number): boolean {
    const { draft, price, mostArea } = this;
    const workOf = (): number => sum(draft.timers.map(({ work }) => work));
    const before = workOf();
    const isRepaired = repair(draft, this.slacks, this.sensitivity, {
      price,
      mostArea,
      allowance,
      mostRounds,
      spared,
    });
    this.repairWork += workOf() - before;
    return isRepaired;
  }

  /** Gives each endpoint the strongest filter that its slack pays for. */
  private fitFilters(): void {
    const { draft } = this;
    const { filterNets, filters, circuit } = draft.problem;
    if (filterNets.length === 0) return;
    const sparePs = new Map<number, number>();
    for (const timer of draft.timers) {
      timer.update();
      for (const [i, net] of circuit.endpointNet.entries()) {
        const ownPs = timer.limitsPs[i] - timer.arrivalAt(i) + timer.filterPs(i);
        sparePs.set(net, Math.min(sparePs.get(net) ?? Infinity, ownPs - 1e-9));
      }
    }
    for (const [i, net] of filterNets.entries()) {
      const option = 1 + filters.findLastIndex(({ delayPs }) => delayPs <= (sparePs.get(net) ?? 0));
      if (option !== draft.choices[draft.firstFilter + i]) draft.set(draft.firstFilter + i, option);
    }
  }

  private trade(): void {
    const { draft, sensitivity } = this;
    sensitivity.refresh();
    let offers = this.openOffers();
    this.repairWork = 0;
    if (this.buyFilters()) {
      sensitivity.refresh();
      offers = this.openOffers();
    }
    const { price } = this;
    const meritOf = ({ saving, area }: Offer): number =>
      area > 0 ? saving / area : ((1e9 * (saving - price * area)) / this.fit) * price + 1e6 * price;
    const ranked = offers
      .flatMap((own) => {
        const best = bestOffer(own, price);
        return best ? [{ own, merit: meritOf(best) }] : [];
      })
      .sort((a, b) => b.merit - a.merit);
    const spent = draft.area - this.start.area;
    const step = Math.min(
      (this.mostArea - this.start.area) / SPENDING_ROUNDS,
      Math.max(FIRST_STEP * this.start.area, STEP_GROWTH * spent),
    );
    const untilArea = step > 0 ? draft.area + step : Infinity;
    for (const slack of this.slacks) slack.findDueTimes();
    for (const { own } of ranked) {
      if (draft.area >= untilArea || this.isDone()) break;
      this.takeOneOf(own);
    }
  }

  /** Sets the price too. */
  private openOffers(): Offer[][] {
    const isOpen = ({ knob, option, area }: Offer): boolean =>
      area <= Math.max(0, this.room) * 1.000001 && (this.refused.get(keyOf(knob, option)) ?? -1) < this.round;
    const offers = listOffers(this.draft, this.sensitivity, this.price / 4).map((own) => own.filter(isOpen));
    this.price = 0.95 * clearingPrice(offers, this.room, this.scale);
    return offers;
  }

  private takeOneOf(offers: Offer[]): void {
    const { draft, price } = this;
    const leastSurplus = (LEAST_SURPLUS * this.fit) / draft.firstFilter;
    const worthOf = (offer: Offer): number =>
      surplusOf(offer, offer.area < 0 && this.room >= 0 ? DOWNSIZING_MARGIN * price : price);
    // Moves earlier in the round may have changed the loads.
    const worthwhile = offers
      .filter((offer) => worthOf(offer) > leastSurplus && offer.area <= Math.max(0, this.room))
      .map((offer) => ({ ...offer, saving: this.sensitivity.saving(offer.knob, offer.option) }))
      .filter((offer) => worthOf(offer) > leastSurplus)
      .sort((a, b) => worthOf(b) - worthOf(a));
    const isInTime = ({ knob, option }: Offer): boolean =>
      knob >= draft.firstFilter ||
      this.slacks.every((slack) => slack.excessPs(knob, draft.variantsOf(knob)[option]) < DOUBT_PS);
    const inTime = worthwhile.filter(isInTime).slice(0, TRIES_PER_KNOB);
    const [best] = worthwhile;
    const extra = worthwhile.length > 0 ? worthOf(best) - (inTime.length > 0 ? worthOf(inTime[0]) : 0) : 0;
    const isWorthRepair = extra > 100 * leastSurplus && this.repairWork < REPAIR_WORK;
    if (isWorthRepair && this.take(best, extra)) return;
    for (const offer of inTime)
      if (
        this.take(
          offer,
          this.repairWork < REPAIR_WORK && worthOf(offer) > 100 * leastSurplus ? worthOf(offer) : 0,
        )
      )
        return;
    for (const { knob, option } of worthwhile) this.refused.set(keyOf(knob, option), this.round + 3);
  }

  /** Makes the move if timing allows it, or can be made to for less than `allowance`. */
  private take({ knob, option, saving }: Offer, allowance: number): boolean {
    const { draft } = this;
    const before = draft.steps.length;
    draft.set(knob, option);
    if (draft.latenessPs() === 0 || (allowance > 0 && this.repair(allowance, 8, knob))) {
      this.fit -= saving;
      return true;
    }
    draft.undoTo(before);
    for (const slack of this.slacks) slack.findDueTimes();
    return false;
  }

  /**
   * Tries to make the slack for stronger filters. Endpoints share their logic, so one alone may not pay for the speed
   * that serves all: the most rewarding are tried together first, then fewer, then one at a time.
   */
  private buyFilters(): boolean {
    const { draft, sensitivity } = this;
    const wanted = range(draft.problem.filterNets.length)
      .map((i) => ({ knob: draft.firstFilter + i, option: draft.choices[draft.firstFilter + i] + 1 }))
      .filter(({ option }) => option <= draft.problem.filters.length)
      .map((move) => ({ ...move, saving: sensitivity.saving(move.knob, move.option) }))
      .filter(({ saving }) => saving > 1e-4 * this.fit)
      .sort((a, b) => b.saving - a.saving);
    if (wanted.length === 0) return false;
    const before = draft.steps.length;
    if (this.price < this.filterRatio || this.round % 4 === 0) {
      this.filterRatio = 0;
      for (let count = wanted.length; count > 1; count = Math.floor(count / 3))
        if (this.buyTogether(wanted.slice(0, count))) {
          this.filterRatio = Infinity;
          return true;
        }
    }
    const untilWork = this.repairWork + REPAIR_WORK;
    for (const { knob, option, saving } of wanted) {
      if (this.repairWork > untilWork) break;
      if ((this.refused.get(keyOf(knob, option)) ?? -1) >= this.round) continue;
      const start = draft.steps.length;
      draft.set(knob, option);
      if (this.repair(saving, 30)) continue;
      draft.undoTo(start);
      this.refused.set(keyOf(knob, option), this.round + 3);
    }
    this.repairWork = 0;
    return draft.steps.length > before;
  }

  private buyTogether(moves: Omit<Offer, 'area'>[]): boolean {
    const { draft } = this;
    const before = { steps: draft.steps.length, area: draft.area, fit: draft.fit() };
    for (const { knob, option } of moves) draft.set(knob, option);
    this.repair(sum(moves.map(({ saving }) => saving)), 100);
    this.fitFilters();
    if (this.repair(0, 10)) {
      const [saving, area] = [before.fit - draft.fit(), draft.area - before.area];
      if (saving > Math.max(0, this.price * area)) return true;
      if (area > 0) this.filterRatio = Math.max(this.filterRatio, saving / area);
    }
    draft.undoTo(before.steps);
    draft.fit();
    return false;
  }

  /** What more there is to gain, and which limit keeps it out of reach. */
  private outlook(): Pick<Optimised, 'floorFit' | 'stoppedBy'> {
    const { draft, sensitivity, fit } = this;
    sensitivity.refresh();
    const offers = listOffers(draft, sensitivity, this.price / 4);
    const room = Math.max(0, this.room);
    const floorFit =
      this.toReported * Math.max(0, fit - mostSaving(offers, room, clearingPrice(offers, room, this.scale)));
    if (this.budget.targetFit !== undefined && this.isDone()) return { floorFit, stoppedBy: 'target' };
    const helpful = offers.flat().filter(({ saving }) => saving > 1e-4 * fit);
    const fitting = helpful.filter(({ area }) => area > 0 && area <= room);
    const hasRoom = room > 0.1 * (this.mostArea - this.start.area) && fitting.length > 0;
    const lacksArea = this.room < 0 || (!hasRoom && helpful.some(({ area }) => area > 0));
    const canFilter = draft.problem.filterNets.some(
      (_, i) => draft.choices[draft.firstFilter + i] < draft.problem.filters.length,
    );
    return { floorFit, stoppedBy: lacksArea ? 'area' : helpful.length > 0 || canFilter ? 'delay' : 'moves' };
  }
}

/** A cell has fewer variants than this. */
const keyOf = (knob: number, option: number): number => knob * 2 ** 16 + option;
