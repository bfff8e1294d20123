/**
 * Repairs timing: speeds up the paths to late endpoints by resizing gates and reordering their pins. Each round takes
 * the moves that cost least for the time that they gain, where the cost is the FIT that a move adds and the charge for
 * its area. It is a greedy heuristic of our own, and may give up where a repair exists.
 */
import { sum } from '../base/index.ts';
import { inputsOf } from '../model/circuit/circuit.ts';
import type { Sensitivity } from './sensitivity.ts';
import type { SlackAnalysis } from './slack.ts';
import type { Solution } from './solution.ts';

interface RepairLimits {
  /** The FIT that a unit of area is charged. */
  fitPerArea: number;
  mostArea: number;
  /** The most that its moves may cost together, in FIT. */
  allowance: number;
  mostRounds: number;
  /** The decisions that it must not change, since it is making time for their moves. */
  fixed: Set<number>;
}

/** `merit` is the time gained for the cost. */
type SpeedUp = Record<'gate' | 'option' | 'gainPs' | 'cost' | 'merit', number>;

/** It gives up after so many rounds without a gain. */
const MAX_STALLS = 5;
/** A move counts as costing at least this share of its gate's area, so that free ones are ranked by what they gain. */
const LEAST_COST = 0.1;
/** This share of the gates that could help is changed before timing is looked at again. */
const CHANGED_SHARE = 0.1;
/** A round takes no move with less than this share of its best move's merit. */
const LEAST_MERIT = 0.05;

/** Returns whether no endpoint is late. Otherwise it leaves the least late netlist that it saw. */
export function repair(
  solution: Solution,
  slacks: SlackAnalysis[],
  sensitivity: Sensitivity,
  limits: RepairLimits,
): boolean {
  const { circuit } = solution.problem;
  let best = { latenessPs: Infinity, steps: 0, round: 0 };
  let spent = 0;
  for (let round = 0; ; round++) {
    const latenesses = slacks.map((slack) => slack.latenessPs());
    const latenessPs = sum(latenesses);
    if (latenessPs === 0) return true;
    if (latenessPs < best.latenessPs) best = { latenessPs, steps: solution.steps.length, round };
    if (round - best.round >= MAX_STALLS || round === limits.mostRounds) break;
    const late = slacks.filter((_, i) => latenesses[i] > 0);
    const softnessPs = Math.min(0.01 * solution.timers[0].worst().delayPs, 0.5 + latenessPs / 4);
    const gates = new Set(late.flatMap((slack) => slack.findCriticalGates(softnessPs)));
    const moves = [...gates]
      .filter((gate) => !limits.fixed.has(gate) && solution.isFree(gate))
      .flatMap(
        (gate) =>
          bestSpeedUp(solution, late, sensitivity, limits, gate, latenessPs, limits.allowance - spent) ?? [],
      )
      .sort((a, b) => b.merit - a.merit);
    // Moves on the same net would each count on the other not being made.
    const used = new Set<number>();
    const before = solution.steps.length;
    const most = 1 + CHANGED_SHARE * moves.length;
    let savedPs = 0;
    for (const { gate, option, gainPs, cost, merit } of moves) {
      if (
        savedPs >= latenessPs ||
        solution.steps.length - before >= most ||
        merit < moves[0].merit * LEAST_MERIT
      )
        break;
      const nets = [circuit.sourceCount + gate, ...inputsOf(circuit, gate)].filter(
        (net) => net >= circuit.sourceCount,
      );
      if (nets.some((net) => used.has(net)) || spent + cost > limits.allowance) continue;
      if (solution.area + solution.addedArea(gate, option) > Math.max(solution.area, limits.mostArea))
        continue;
      for (const net of nets) used.add(net);
      solution.set(gate, option);
      savedPs += gainPs;
      spent += cost;
    }
    if (solution.steps.length === before) break;
  }
  solution.undoTo(best.steps);
  return false;
}

function bestSpeedUp(
  solution: Solution,
  late: SlackAnalysis[],
  sensitivity: Sensitivity,
  { fitPerArea, mostArea }: RepairLimits,
  gate: number,
  latenessPs: number,
  allowance: number,
): SpeedUp | undefined {
  const now = solution.wiring.variants[gate];
  let best: SpeedUp | undefined;
  for (const [option, variant] of solution.variantsOf(gate).entries()) {
    // A move changes either the size or the order of the pins, and never both.
    if (variant.cell !== now.cell && variant.order !== now.order) continue;
    const area = solution.addedArea(gate, option);
    if (option === solution.choices[gate] || (area > 0 && solution.area + area > mostArea)) continue;
    if (!solution.isStrongEnough(gate, option)) continue;
    let gainPs = 0;
    for (const slack of late) gainPs += slack.gainPs(gate, variant);
    if (!(gainPs > 0.002 * Math.min(latenessPs, 10))) continue;
    const cost = fitPerArea * area - sensitivity.saving(gate, option);
    const merit = Math.min(gainPs, latenessPs) / (Math.max(0, cost) + LEAST_COST * fitPerArea * variant.area);
    if (cost <= allowance && merit > (best?.merit ?? 0)) best = { gate, option, gainPs, cost, merit };
  }
  return best;
}
