/** Makes moves, alone or several together, and keeps those that timing allows or can be made to allow. */
import { sum } from '../base/arrays.ts';
import { type Offer, surplusOf } from './candidates.ts';
import type { Draft } from './draft.ts';
import { repair } from './repair.ts';
import { Sensitivity } from './sensitivity.ts';
import { Slack } from './slack.ts';

/** Both are of the mean gate's FIT: what a move must save to be worth a change, and to be worth a repair. */
const LEAST_SURPLUS = 2e-3;
const REPAIR_SURPLUS = 0.2;
/** A smaller cell must be the better buy by this factor, or moves would go back and forth. */
const DOWNSIZING_MARGIN = 0.7;
const TRIES_PER_KNOB = 3;
/** An estimate of lateness below this is left for the timer to judge. */
const DOUBT_PS = 0.05;
/** In gates timed, for each round's repairs of single moves. */
const REPAIR_WORK = 500_000;
const REFUSED_ROUNDS = 3;
const REPAIR_ROUNDS = 8;

export class Mover {
  readonly draft: Draft;
  readonly sensitivity: Sensitivity;
  readonly mostArea: number;
  /** Of a unit of area, in FIT. */
  price = 0;
  /** Exact after `newRound`, and lowered by each move's estimate. */
  fit: number;
  round = -1;
  /** The best offers that timing has refused in this round, each with what it saves beyond the move that was made instead. */
  late: (Offer & { surplus: number })[] = [];
  private readonly slacks: Slack[];
  /** The last round in which a refused move is not tried again. */
  private readonly refused = new Map<number, number>();
  private repairWork = 0;

  constructor(draft: Draft, mostArea: number) {
    this.draft = draft;
    this.mostArea = mostArea;
    this.fit = draft.fit();
    this.sensitivity = new Sensitivity(draft);
    this.slacks = draft.timers.map((timer) => new Slack(timer));
  }

  get room(): number {
    return this.mostArea - this.draft.area;
  }

  get mayRepair(): boolean {
    return this.repairWork < REPAIR_WORK;
  }

  newRound(): void {
    this.late = [];
    this.repairWork = 0;
    this.fit = this.draft.fit();
    this.round++;
    this.sensitivity.refresh();
  }

  findDueTimes(): void {
    for (const slack of this.slacks) slack.findDueTimes();
  }

  isOpen({ knob, option, area }: Offer): boolean {
    return area <= Math.max(0, this.room) && (this.refused.get(keyOf(knob, option)) ?? -1) < this.round;
  }

  /** By the last `findDueTimes`. Only a gate's move can be judged without making it. */
  seemsInTime({ knob, option }: Offer): boolean {
    const { draft } = this;
    return (
      knob >= draft.firstFilter ||
      this.slacks.every((slack) => slack.excessPs(knob, draft.variantsOf(knob)[option]) < DOUBT_PS)
    );
  }

  refuse({ knob, option }: Offer): void {
    this.refused.set(keyOf(knob, option), this.round + REFUSED_ROUNDS);
  }

  forgetRefusals(): void {
    this.refused.clear();
  }

  repair(allowance: number, mostRounds: number, spared: number[] = []): boolean {
    const { draft, price, mostArea } = this;
    const workOf = (): number => sum(draft.timers.map(({ work }) => work));
    const before = workOf();
    const terms = { price, mostArea, allowance, mostRounds, spared: new Set(spared) };
    const isRepaired = repair(draft, this.slacks, this.sensitivity, terms);
    this.repairWork += workOf() - before;
    return isRepaired;
  }

  /** The offers are all for one knob. */
  takeOneOf(offers: Offer[]): void {
    const { draft, price } = this;
    const meanFit = this.fit / draft.firstFilter;
    const rated = (offer: Offer): Offer & { surplus: number } => ({
      ...offer,
      surplus: surplusOf(offer, offer.area < 0 && this.room >= 0 ? DOWNSIZING_MARGIN * price : price),
    });
    const isWorthwhile = ({ surplus }: { surplus: number }): boolean => surplus > LEAST_SURPLUS * meanFit;
    // Moves earlier in the round may have changed the loads.
    const worthwhile = offers
      .filter((offer) => isWorthwhile(rated(offer)) && this.isOpen(offer))
      .map((offer) => rated({ ...offer, saving: this.sensitivity.saving(offer.knob, offer.option) }))
      .filter(isWorthwhile)
      .sort((a, b) => b.surplus - a.surplus);
    if (worthwhile.length === 0) return;
    const allowanceOf = (surplus: number): number =>
      this.mayRepair && surplus > REPAIR_SURPLUS * meanFit ? surplus : 0;
    const best = worthwhile[0];
    const inTime = worthwhile.filter((offer) => this.seemsInTime(offer)).slice(0, TRIES_PER_KNOB);
    const allowance = allowanceOf(best.surplus - (inTime.at(0)?.surplus ?? 0));
    if (allowance > 0 && this.take(best, allowance)) return;
    const taken = inTime.find((offer) => this.take(offer, allowanceOf(offer.surplus)));
    if (taken !== best) this.late.push({ ...best, surplus: best.surplus - (taken?.surplus ?? 0) });
    if (!taken) for (const offer of worthwhile) this.refuse(offer);
  }

  /** Makes the move if timing allows it, or can be made to for less than `allowance`. */
  take({ knob, option, saving }: Offer, allowance: number, mostRounds: number = REPAIR_ROUNDS): boolean {
    const { draft } = this;
    const before = draft.steps.length;
    draft.set(knob, option);
    if (draft.latenessPs() === 0 || (allowance > 0 && this.repair(allowance, mostRounds, [knob]))) {
      this.fit -= saving;
      return true;
    }
    draft.undoTo(before);
    if (allowance === 0) this.findDueTimes();
    return false;
  }

  /**
   * Moves share their paths, so one alone may not pay for the speed that serves all. This makes them together, and
   * returns what that saved for its area; it is undone unless that is above the price. `giveWay` may take some back.
   */
  takeTogether(offers: Offer[], allowance: number, giveWay?: () => void): number {
    const { draft } = this;
    const before = { steps: draft.steps.length, area: draft.area, fit: draft.fit() };
    for (const { knob, option } of offers)
      if (draft.addedArea(knob, option) <= this.room) draft.set(knob, option);
    this.repair(
      allowance,
      12 * REPAIR_ROUNDS,
      offers.map(({ knob }) => knob),
    );
    giveWay?.();
    let ratio = 0;
    if (this.repair(allowance / 4, REPAIR_ROUNDS)) {
      const saving = before.fit - draft.fit();
      const area = draft.area - before.area;
      if (saving > 1e-6 * before.fit) ratio = area > 0 ? saving / area : Infinity;
    }
    if (ratio <= this.price) draft.undoTo(before.steps);
    this.fit = draft.fit();
    return ratio;
  }
}

/** A cell has fewer variants than this. */
const keyOf = (knob: number, option: number): number => knob * 2 ** 16 + option;
