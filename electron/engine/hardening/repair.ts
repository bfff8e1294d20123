/** Makes slack: speeds up the paths to late endpoints by the moves that cost least for the time that they save. */
import { sum } from '../base/arrays.ts';
import { inputsOf } from '../model/circuit/circuit.ts';
import type { Draft } from './draft.ts';
import type { Sensitivity } from './sensitivity.ts';
import type { Slack } from './slack.ts';

export interface RepairTerms {
  /** Of a unit of area, in FIT. */
  price: number;
  mostArea: number;
  /** The FIT that it may lose, with the area at its price. */
  allowance: number;
  mostRounds: number;
  /** The knobs whose moves it is to make room for. */
  spared: Set<number>;
}

const MAX_STALLS = 5;
/** A move counts as costing at least this share of its gate's area, so that free ones are ranked by what they gain. */
const LEAST_COST = 0.1;
/** Of the gates that could help, so many are changed before timing is looked at again. */
const CHANGED_SHARE = 0.1;
const LEAST_MERIT = 0.05;

/** Returns whether no endpoint is late. Otherwise it leaves the least late netlist that it saw. */
export function repair(draft: Draft, slacks: Slack[], sensitivity: Sensitivity, terms: RepairTerms): boolean {
  const { circuit } = draft.problem;
  let best = { latenessPs: Infinity, steps: 0, round: 0 };
  let spent = 0;
  for (let round = 0; ; round++) {
    const latenesses = draft.timers.map((timer) => timer.latenessPs());
    const latenessPs = sum(latenesses);
    if (latenessPs === 0) return true;
    if (latenessPs < best.latenessPs) best = { latenessPs, steps: draft.steps.length, round };
    if (round - best.round >= MAX_STALLS || round === terms.mostRounds) break;
    const late = slacks.filter((_, i) => latenesses[i] > 0);
    const softnessPs = Math.min(0.01 * draft.timingOf().delayPs, 0.5 + latenessPs / 4);
    const gates = new Set(late.flatMap((slack) => slack.findBlame(softnessPs)));
    const helps = [...gates]
      .filter((gate) => !terms.spared.has(gate) && draft.isFree(gate))
      .flatMap(
        (gate) => bestHelp(draft, late, sensitivity, terms, gate, latenessPs, terms.allowance - spent) ?? [],
      )
      .sort((a, b) => b.merit - a.merit);
    // Moves on the same net would each count on the other not being made.
    const used = new Set<number>();
    const before = draft.steps.length;
    const most = 1 + CHANGED_SHARE * helps.length;
    let savedPs = 0;
    for (const { gate, option, reliefPs, cost, merit } of helps) {
      if (
        savedPs >= latenessPs ||
        draft.steps.length - before >= most ||
        merit < helps[0].merit * LEAST_MERIT
      )
        break;
      const nets = [circuit.sourceCount + gate, ...inputsOf(circuit, gate)].filter(
        (net) => net >= circuit.sourceCount,
      );
      if (nets.some((net) => used.has(net)) || spent + cost > terms.allowance) continue;
      if (draft.area + draft.addedArea(gate, option) > Math.max(draft.area, terms.mostArea)) continue;
      for (const net of nets) used.add(net);
      draft.set(gate, option);
      savedPs += reliefPs;
      spent += cost;
    }
    if (draft.steps.length === before) break;
  }
  draft.undoTo(best.steps);
  return false;
}

function bestHelp(
  draft: Draft,
  late: Slack[],
  sensitivity: Sensitivity,
  { price, mostArea }: RepairTerms,
  gate: number,
  latenessPs: number,
  allowance: number,
): Record<'gate' | 'option' | 'reliefPs' | 'cost' | 'merit', number> | undefined {
  const now = draft.wiring.variants[gate];
  let best: ReturnType<typeof bestHelp>;
  for (const [option, variant] of draft.variantsOf(gate).entries()) {
    // One step is another size, or another order of the pins.
    if (variant.cell !== now.cell && variant.order !== now.order) continue;
    const area = draft.addedArea(gate, option);
    if (option === draft.choices[gate] || (area > 0 && draft.area + area > mostArea)) continue;
    if (!draft.isStrongEnough(gate, option)) continue;
    let reliefPs = 0;
    for (const slack of late) reliefPs += slack.reliefPs(gate, variant);
    if (!(reliefPs > 0.002 * Math.min(latenessPs, 10))) continue;
    const cost = price * area - sensitivity.saving(gate, option);
    const merit = Math.min(reliefPs, latenessPs) / (Math.max(0, cost) + LEAST_COST * price * variant.area);
    if (cost <= allowance && merit > (best?.merit ?? 0)) best = { gate, option, reliefPs, cost, merit };
  }
  return best;
}
