/** Makes slack: speeds up the paths to late endpoints by the moves that cost least for the time that they save. */
import { sum } from '../base/arrays.ts';
import { inputsOf } from '../model/circuit/circuit.ts';
import type { Sensitivity } from './sensitivity.ts';
import type { Slack } from './slack.ts';
import type { Solution } from './solution.ts';

export interface RepairTerms {
  /** Of a unit of area, in FIT. */
  fitPerArea: number;
  mostArea: number;
  /** The FIT that it may lose, with the area at its fitPerArea. */
  allowance: number;
  mostRounds: number;
  /** The decisions whose moves it is to make room for. */
  spared: Set<number>;
}

const MAX_STALLS = 5;
/** A move counts as costing at least this share of its gate's area, so that free ones are ranked by what they gain. */
const LEAST_COST = 0.1;
/** Of the gates that could help, so many are changed before timing is looked at again. */
const CHANGED_SHARE = 0.1;
const LEAST_MERIT = 0.05;

/** Returns whether no endpoint is late. Otherwise it leaves the least late netlist that it saw. */
export function repair(
  solution: Solution,
  slacks: Slack[],
  sensitivity: Sensitivity,
  terms: RepairTerms,
): boolean {
  const { circuit } = solution.problem;
  let best = { latenessPs: Infinity, steps: 0, round: 0 };
  let spent = 0;
  for (let round = 0; ; round++) {
    const latenesses = solution.timers.map((timer) => timer.latenessPs());
    const latenessPs = sum(latenesses);
    if (latenessPs === 0) return true;
    if (latenessPs < best.latenessPs) best = { latenessPs, steps: solution.steps.length, round };
    if (round - best.round >= MAX_STALLS || round === terms.mostRounds) break;
    const late = slacks.filter((_, i) => latenesses[i] > 0);
    const softnessPs = Math.min(0.01 * solution.timingOf().delayPs, 0.5 + latenessPs / 4);
    const gates = new Set(late.flatMap((slack) => slack.findBlame(softnessPs)));
    const helps = [...gates]
      .filter((gate) => !terms.spared.has(gate) && solution.isFree(gate))
      .flatMap(
        (gate) =>
          bestHelp(solution, late, sensitivity, terms, gate, latenessPs, terms.allowance - spent) ?? [],
      )
      .sort((a, b) => b.merit - a.merit);
    // Moves on the same net would each count on the other not being made.
    const used = new Set<number>();
    const before = solution.steps.length;
    const most = 1 + CHANGED_SHARE * helps.length;
    let savedPs = 0;
    for (const { gate, option, reliefPs, cost, merit } of helps) {
      if (
        savedPs >= latenessPs ||
        solution.steps.length - before >= most ||
        merit < helps[0].merit * LEAST_MERIT
      )
        break;
      const nets = [circuit.sourceCount + gate, ...inputsOf(circuit, gate)].filter(
        (net) => net >= circuit.sourceCount,
      );
      if (nets.some((net) => used.has(net)) || spent + cost > terms.allowance) continue;
      if (solution.area + solution.addedArea(gate, option) > Math.max(solution.area, terms.mostArea))
        continue;
      for (const net of nets) used.add(net);
      solution.set(gate, option);
      savedPs += reliefPs;
      spent += cost;
    }
    if (solution.steps.length === before) break;
  }
  solution.undoTo(best.steps);
  return false;
}

function bestHelp(
  solution: Solution,
  late: Slack[],
  sensitivity: Sensitivity,
  { fitPerArea, mostArea }: RepairTerms,
  gate: number,
  latenessPs: number,
  allowance: number,
): Record<'gate' | 'option' | 'reliefPs' | 'cost' | 'merit', number> | undefined {
  const now = solution.wiring.variants[gate];
  let best: ReturnType<typeof bestHelp>;
  for (const [option, variant] of solution.variantsOf(gate).entries()) {
    // One step is another size, or another order of the pins.
    if (variant.cell !== now.cell && variant.order !== now.order) continue;
    const area = solution.addedArea(gate, option);
    if (option === solution.choices[gate] || (area > 0 && solution.area + area > mostArea)) continue;
    if (!solution.isStrongEnough(gate, option)) continue;
    let reliefPs = 0;
    for (const slack of late) reliefPs += slack.reliefPs(gate, variant);
    if (!(reliefPs > 0.002 * Math.min(latenessPs, 10))) continue;
    const cost = fitPerArea * area - sensitivity.saving(gate, option);
    const merit =
      Math.min(reliefPs, latenessPs) / (Math.max(0, cost) + LEAST_COST * fitPerArea * variant.area);
    if (cost <= allowance && merit > (best?.merit ?? 0)) best = { gate, option, reliefPs, cost, merit };
  }
  return best;
}
