/** Makes moves, alone or several together, and keeps those that timing allows or can be made to allow. */
import { sum } from '../base/arrays.ts';
import { type Candidate, netSavingOf } from './candidates.ts';
import { repair } from './repair.ts';
import { Sensitivity } from './sensitivity.ts';
import { Slack } from './slack.ts';
import type { Solution } from './solution.ts';

/** Both are of the mean gate's FIT: what a move must save to be worth a change, and to be worth a repair. */
const LEAST_NET_SAVING = 2e-3;
const REPAIR_NET_SAVING = 0.2;
/** A smaller cell must be the better buy by this factor, or moves would go back and forth. */
const DOWNSIZING_MARGIN = 0.7;
const TRIES_PER_DECISION = 3;
/** An estimate of lateness below this is left for the timer to judge. */
const DOUBT_PS = 0.05;
/** In gates timed, for each round's repairs of single moves. */
const REPAIR_WORK = 500_000;
const REFUSED_ROUNDS = 3;
const REPAIR_ROUNDS = 8;

export class LocalSearch {
  readonly solution: Solution;
  readonly sensitivity: Sensitivity;
  readonly mostArea: number;
  /** Of a unit of area, in FIT. */
  fitPerArea = 0;
  /** Exact after `newRound`, and lowered by each move's estimate. */
  fit: number;
  round = -1;
  /** The best candidates that timing has refused in this round, each with what it saves beyond the move that was made instead. */
  late: (Candidate & { netSaving: number })[] = [];
  private readonly slacks: Slack[];
  /** The last round in which a refused move is not tried again. */
  private readonly refused = new Map<number, number>();
  private repairWork = 0;

  constructor(solution: Solution, mostArea: number) {
    this.solution = solution;
    this.mostArea = mostArea;
    this.fit = solution.fit();
    this.sensitivity = new Sensitivity(solution);
    this.slacks = solution.timers.map((timer) => new Slack(timer));
  }

  get room(): number {
    return this.mostArea - this.solution.area;
  }

  get mayRepair(): boolean {
    return this.repairWork < REPAIR_WORK;
  }

  newRound(): void {
    this.late = [];
    this.repairWork = 0;
    this.fit = this.solution.fit();
    this.round++;
    this.sensitivity.refresh();
  }

  findDueTimes(): void {
    for (const slack of this.slacks) slack.findDueTimes();
  }

  isOpen({ decision, option, area }: Candidate): boolean {
    return area <= Math.max(0, this.room) && (this.refused.get(keyOf(decision, option)) ?? -1) < this.round;
  }

  /** By the last `findDueTimes`. Only a gate's move can be judged without making it. */
  seemsInTime({ decision, option }: Candidate): boolean {
    const { solution } = this;
    return (
      decision >= solution.firstFilter ||
      this.slacks.every((slack) => slack.excessPs(decision, solution.variantsOf(decision)[option]) < DOUBT_PS)
    );
  }

  refuse({ decision, option }: Candidate): void {
    this.refused.set(keyOf(decision, option), this.round + REFUSED_ROUNDS);
  }

  forgetRefusals(): void {
    this.refused.clear();
  }

  repair(allowance: number, mostRounds: number, spared: number[] = []): boolean {
    const { solution, fitPerArea, mostArea } = this;
    const workOf = (): number => sum(solution.timers.map(({ work }) => work));
    const before = workOf();
    const terms = { fitPerArea, mostArea, allowance, mostRounds, spared: new Set(spared) };
    const isRepaired = repair(solution, this.slacks, this.sensitivity, terms);
    this.repairWork += workOf() - before;
    return isRepaired;
  }

  /** The candidates are all for one decision. */
  takeOneOf(candidates: Candidate[]): void {
    const { solution, fitPerArea } = this;
    const meanFit = this.fit / solution.firstFilter;
    const rated = (candidate: Candidate): Candidate & { netSaving: number } => ({
      ...candidate,
      netSaving: netSavingOf(
        candidate,
        candidate.area < 0 && this.room >= 0 ? DOWNSIZING_MARGIN * fitPerArea : fitPerArea,
      ),
    });
    const isWorthwhile = ({ netSaving }: { netSaving: number }): boolean =>
      netSaving > LEAST_NET_SAVING * meanFit;
    // Moves earlier in the round may have changed the loads.
    const worthwhile = candidates
      .filter((candidate) => isWorthwhile(rated(candidate)) && this.isOpen(candidate))
      .map((candidate) =>
        rated({ ...candidate, saving: this.sensitivity.saving(candidate.decision, candidate.option) }),
      )
      .filter(isWorthwhile)
      .sort((a, b) => b.netSaving - a.netSaving);
    if (worthwhile.length === 0) return;
    const allowanceOf = (netSaving: number): number =>
      this.mayRepair && netSaving > REPAIR_NET_SAVING * meanFit ? netSaving : 0;
    const best = worthwhile[0];
    const inTime = worthwhile.filter((candidate) => this.seemsInTime(candidate)).slice(0, TRIES_PER_DECISION);
    const allowance = allowanceOf(best.netSaving - (inTime.at(0)?.netSaving ?? 0));
    if (allowance > 0 && this.take(best, allowance)) return;
    const taken = inTime.find((candidate) => this.take(candidate, allowanceOf(candidate.netSaving)));
    if (taken !== best) this.late.push({ ...best, netSaving: best.netSaving - (taken?.netSaving ?? 0) });
    if (!taken) for (const candidate of worthwhile) this.refuse(candidate);
  }

  /** Makes the move if timing allows it, or can be made to for less than `allowance`. */
  take(
    { decision, option, saving }: Candidate,
    allowance: number,
    mostRounds: number = REPAIR_ROUNDS,
  ): boolean {
    const { solution } = this;
    const before = solution.steps.length;
    solution.set(decision, option);
    if (solution.latenessPs() === 0 || (allowance > 0 && this.repair(allowance, mostRounds, [decision]))) {
      this.fit -= saving;
      return true;
    }
    solution.undoTo(before);
    if (allowance === 0) this.findDueTimes();
    return false;
  }

  /**
   * Moves share their paths, so one alone may not pay for the speed that serves all. This makes them together, and
   * returns what that saved for its area; it is undone unless that is above the fitPerArea. `giveWay` may take some back.
   */
  takeTogether(candidates: Candidate[], allowance: number, giveWay?: () => void): number {
    const { solution } = this;
    const before = { steps: solution.steps.length, area: solution.area, fit: solution.fit() };
    for (const { decision, option } of candidates)
      if (solution.addedArea(decision, option) <= this.room) solution.set(decision, option);
    this.repair(
      allowance,
      12 * REPAIR_ROUNDS,
      candidates.map(({ decision }) => decision),
    );
    giveWay?.();
    let ratio = 0;
    if (this.repair(allowance / 4, REPAIR_ROUNDS)) {
      const saving = before.fit - solution.fit();
      const area = solution.area - before.area;
      if (saving > 1e-6 * before.fit) ratio = area > 0 ? saving / area : Infinity;
    }
    if (ratio <= this.fitPerArea) solution.undoTo(before.steps);
    this.fit = solution.fit();
    return ratio;
  }
}

/** A cell has fewer variants than this. */
const keyOf = (decision: number, option: number): number => decision * 2 ** 16 + option;
