/**
 * Makes moves, alone or several together, and keeps those that meet timing or can be repaired to meet it. A move that
 * fails is tabu for a few rounds. The search is our own design. It is greedy: it takes no move whose saving is less than
 * the charge for its area, and so it can end in a local optimum. optimiser.ts sets that charge and runs the rounds.
 */
import type { Statistic } from '../../api/statistics.ts';
import { defineStatistic, sum } from '../base/index.ts';
import { type CandidateMove, netSavingOf } from './candidates.ts';
import { repair } from './repair.ts';
import { Sensitivity } from './sensitivity.ts';
import { SlackAnalysis } from './slack.ts';
import type { Solution } from './solution.ts';

/** What a move must save to be worth a change, and to be worth a repair. Both are shares of the mean gate's FIT. */
const LEAST_NET_SAVING = 2e-3;
const REPAIR_NET_SAVING = 0.2;
/** The area that a smaller cell frees is credited at only this share, or moves would go back and forth. */
const DOWNSIZING_MARGIN = 0.7;
const TRIES_PER_DECISION = 3;
/** A move that is estimated to be late by less than this is left for the timer to judge. */
const TOLERANCE_PS = 0.05;
/** Once a round's repairs have timed so many gates, single moves get no more repairs in it. */
const REPAIR_WORK = 500_000;
const TABU_ROUNDS = 3;
const REPAIR_ROUNDS = 8;

const movesUndone = defineStatistic(
  'hardening.movesUndone',
  'Single moves that were undone because they made a path late',
);
const groupsUndone = defineStatistic(
  'hardening.groupsUndone',
  'Groups of moves that were undone because they stayed late or saved too little for their area',
);
const repairsGivenUp = defineStatistic(
  'hardening.repairsGivenUp',
  'Repairs of timing that gave up with a path still late',
);
const roundsAtWorkLimit = defineStatistic(
  'hardening.roundsAtWorkLimit',
  'Rounds of the search whose repairs reached their limit of work',
);

type RatedMove = CandidateMove & { netSaving: number };

export class LocalSearch {
  readonly solution: Solution;
  readonly sensitivity: Sensitivity;
  /** One for each of the solution's timers. */
  readonly slacks: SlackAnalysis[];
  readonly mostArea: number;
  /** The Lagrange multiplier: the FIT that a unit of area is charged. */
  fitPerArea = 0;
  /** The solution's FIT. It is exact after `newRound`, and is then lowered by each move's estimate. */
  fit: number;
  round = -1;
  /** The best moves that failed timing in this round, each with what it saves beyond the move that was made instead. */
  late: RatedMove[] = [];
  /** By `keyOf`, the last round in which a move is tabu. */
  readonly tabu = new Map<number, number>();
  private repairWork = 0;
  private readonly tried = { moves: 0, groups: 0, repairs: 0 };
  private readonly failed = { moves: 0, groups: 0, repairs: 0 };
  private roundsAtWorkLimit = 0;

  constructor(solution: Solution, mostArea: number) {
    this.solution = solution;
    this.mostArea = mostArea;
    this.fit = solution.fit();
    this.sensitivity = new Sensitivity(solution);
    this.slacks = solution.timers.map((timer) => new SlackAnalysis(timer));
  }

  get areaLeft(): number {
    return this.mostArea - this.solution.area;
  }

  get mayRepair(): boolean {
    return this.repairWork < REPAIR_WORK;
  }

  /** The rounds that it counts are those before the current one. */
  get statistics(): Statistic[] {
    return [
      movesUndone(this.failed.moves, this.tried.moves),
      groupsUndone(this.failed.groups, this.tried.groups),
      repairsGivenUp(this.failed.repairs, this.tried.repairs),
      roundsAtWorkLimit(this.roundsAtWorkLimit, this.round),
    ];
  }

  newRound(): void {
    this.roundsAtWorkLimit += Number(!this.mayRepair);
    this.late = [];
    this.repairWork = 0;
    this.fit = this.solution.fit();
    this.round++;
    this.sensitivity.refresh();
  }

  limitDelay(share: number): void {
    for (const slack of this.slacks) slack.limitDelay(share);
  }

  findRequiredTimes(): void {
    for (const slack of this.slacks) slack.findRequiredTimes();
  }

  /** It brings every timer up to date, and not only the first that is late. */
  meetsTiming(): boolean {
    return sum(this.slacks.map((slack) => slack.latenessPs())) === 0;
  }

  /** Whether a move fits in the area that is left and is not tabu. */
  isAdmissible(move: CandidateMove): boolean {
    return move.area <= Math.max(0, this.areaLeft) && (this.tabu.get(keyOf(move)) ?? -1) < this.round;
  }

  /** An estimate by the last `findRequiredTimes`. Only a gate's move can be judged without making it; others pass. */
  seemsInTime({ decision, option }: CandidateMove): boolean {
    return (
      decision >= this.solution.firstFilter ||
      this.slacks.every(
        (slack) => slack.violationPs(decision, this.solution.variantsOf(decision)[option]) < TOLERANCE_PS,
      )
    );
  }

  makeTabu(move: CandidateMove): void {
    this.tabu.set(keyOf(move), this.round + TABU_ROUNDS);
  }

  /** Returns whether timing is met, at once or after a repair that leaves the `spared` moves as they are. */
  repair(allowance: number, mostRounds: number, spared: CandidateMove[] = []): boolean {
    const { solution, fitPerArea, mostArea } = this;
    const before = solution.timingWork;
    const fixed = new Set(spared.map(({ decision }) => decision));
    const limits = { fitPerArea, mostArea, allowance, mostRounds, fixed };
    this.tried.repairs += Number(!this.meetsTiming());
    const isRepaired = repair(solution, this.slacks, this.sensitivity, limits);
    this.failed.repairs += Number(!isRepaired);
    this.repairWork += solution.timingWork - before;
    return isRepaired;
  }

  /** Makes the best of one decision's moves that timing allows, if any is worth it. */
  takeOneOf(moves: CandidateMove[]): void {
    const meanFit = this.fit / this.solution.firstFilter;
    const rated = (move: CandidateMove): RatedMove => ({
      ...move,
      netSaving: netSavingOf(
        move,
        (move.area < 0 && this.areaLeft >= 0 ? DOWNSIZING_MARGIN : 1) * this.fitPerArea,
      ),
    });
    const isWorthwhile = ({ netSaving }: RatedMove): boolean => netSaving > LEAST_NET_SAVING * meanFit;
    // Moves earlier in the round may have changed the loads, so the savings are estimated again.
    const worthwhile = moves
      .filter((move) => isWorthwhile(rated(move)) && this.isAdmissible(move))
      .map((move) => rated({ ...move, saving: this.sensitivity.saving(move.decision, move.option) }))
      .filter(isWorthwhile)
      .sort((a, b) => b.netSaving - a.netSaving);
    if (worthwhile.length === 0) return;
    const allowanceOf = (netSaving: number): number =>
      this.mayRepair && netSaving > REPAIR_NET_SAVING * meanFit ? netSaving : 0;
    const best = worthwhile[0];
    const inTime = worthwhile.filter((move) => this.seemsInTime(move)).slice(0, TRIES_PER_DECISION);
    const allowance = allowanceOf(best.netSaving - (inTime.at(0)?.netSaving ?? 0));
    if (allowance > 0 && this.take(best, allowance)) return;
    const taken = inTime.find((move) => this.take(move, allowanceOf(move.netSaving)));
    if (taken !== best) this.late.push({ ...best, netSaving: best.netSaving - (taken?.netSaving ?? 0) });
    if (!taken) for (const move of worthwhile) this.makeTabu(move);
  }

  /** Makes the move if it meets timing, or if a repair can make it so at a cost of at most `allowance`, in FIT. */
  take(move: CandidateMove, allowance: number, mostRounds: number = REPAIR_ROUNDS): boolean {
    const before = this.solution.steps.length;
    this.tried.moves++;
    this.solution.set(move.decision, move.option);
    if (this.meetsTiming() || (allowance > 0 && this.repair(allowance, mostRounds, [move]))) {
      this.fit -= move.saving;
      return true;
    }
    this.failed.moves++;
    this.solution.undoTo(before);
    if (allowance === 0) this.findRequiredTimes();
    return false;
  }

  /**
   * Moves share their paths, so a repair that is too costly for one of them may be worth it for all. This makes them
   * together, and returns the FIT that was saved for each unit of area; they are undone unless that is above
   * `fitPerArea`. After the first repair, `giveWay` may take some of them back.
   */
  takeTogether(moves: CandidateMove[], allowance: number, giveWay?: () => void): number {
    const { solution } = this;
    const before = { steps: solution.steps.length, area: solution.area, fit: solution.fit() };
    for (const { decision, option } of moves)
      if (solution.addedArea(decision, option) <= this.areaLeft) solution.set(decision, option);
    this.repair(allowance, 12 * REPAIR_ROUNDS, moves);
    giveWay?.();
    const saving = this.repair(allowance / 4, REPAIR_ROUNDS) ? before.fit - solution.fit() : 0;
    // A saving that adds no area gives Infinity.
    const ratio = saving > 1e-6 * before.fit ? saving / Math.max(0, solution.area - before.area) : 0;
    this.tried.groups++;
    if (ratio <= this.fitPerArea) {
      this.failed.groups++;
      solution.undoTo(before.steps);
    }
    this.fit = solution.fit();
    return ratio;
  }
}

/** A cell has fewer than 2^16 variants. */
const keyOf = ({ decision, option }: CandidateMove): number => decision * 2 ** 16 + option;
