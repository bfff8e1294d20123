/** The moves on candidate, and the fitPerArea of area at which they would use up what is left of the budget. */
import { range, sum } from '../base/arrays.ts';
import type { Sensitivity } from './sensitivity.ts';
import type { Solution } from './solution.ts';

export interface Candidate {
  decision: number;
  option: number;
  saving: number;
  area: number;
}

/** A gate whose bound is under this share of the mean gate's FIT is only considered for smaller cells. */
const PRUNED_UNDER = 0.02;
const BISECTION_STEPS = 40;

/** What it saves beyond the fitPerArea of its area. */
export const netSavingOf = ({ saving, area }: Candidate, fitPerArea: number): number =>
  saving - fitPerArea * area;

/** Those of the gates and the registers, by decision. No gate is offered a cell that could not pay `leastFitPerArea`. */
export function listCandidates(
  solution: Solution,
  sensitivity: Sensitivity,
  leastFitPerArea: number,
): Candidate[][] {
  const leastBound = (PRUNED_UNDER * solution.model.fit()) / solution.firstFilter;
  const candidatesOf = (decision: number, count: number, mostArea: number): Candidate[] => {
    const candidates: Candidate[] = [];
    for (let option = 0; option < count; option++) {
      const area = solution.addedArea(decision, option);
      if (option === solution.choices[decision] || area > mostArea) continue;
      if (area < 0 && decision < solution.firstFilter && !solution.isStrongEnough(decision, option)) continue;
      const saving = sensitivity.saving(decision, option);
      if (saving > 0 || area < 0) candidates.push({ decision, option, saving, area });
    }
    return candidates;
  };
  const ofGates = range(solution.firstFilter)
    .filter((gate) => solution.isFree(gate))
    .map((gate) => {
      const bound = sensitivity.bound(gate);
      const mostArea = bound > leastBound ? bound / leastFitPerArea : -Number.MIN_VALUE;
      return candidatesOf(gate, solution.variantsOf(gate).length, mostArea);
    });
  // A register keeps its voters, since they may have been resized.
  const ofRegisters = solution.problem.registers.map(({ options }, i) =>
    options[solution.choices[solution.firstRegister + i]].isTripled
      ? []
      : candidatesOf(solution.firstRegister + i, options.length, Infinity),
  );
  return [...ofGates, ...ofRegisters].filter((candidates) => candidates.length > 0);
}

/** Undefined where staying is best. */
export function bestCandidate(candidates: Candidate[], fitPerArea: number): Candidate | undefined {
  let best: Candidate | undefined;
  for (const candidate of candidates)
    if (netSavingOf(candidate, fitPerArea) > (best ? netSavingOf(best, fitPerArea) : 0)) best = candidate;
  return best;
}

/** One for each decision and area. */
export const largestSavings = (candidates: Candidate[][], count: number): Candidate[] =>
  candidates
    .flatMap((own) =>
      [...Map.groupBy(own, ({ area }) => area).values()].flatMap((alike) => bestCandidate(alike, 0) ?? []),
    )
    .sort((a, b) => b.saving - a.saving)
    .slice(0, count);

/**
 * The lowest fitPerArea, to a few percent, at which the best candidates fit in `room` and save no more than is needed. `scale`
 * is about the FIT of a unit of area.
 */
export function findMultiplier(
  candidates: Candidate[][],
  room: number,
  scale: number,
  neededFit = Infinity,
): number {
  let low = 1e-6 * scale;
  let high = 1e6 * scale;
  for (let step = 0; step < BISECTION_STEPS && high > 1.02 * low; step++) {
    const fitPerArea = Math.sqrt(low * high);
    const best = candidates.flatMap((own) => bestCandidate(own, fitPerArea) ?? []);
    if (sum(best.map(({ area }) => area)) > room || sum(best.map(({ saving }) => saving)) > neededFit)
      low = fitPerArea;
    else high = fitPerArea;
  }
  return high;
}

/**
 * The most that any set of the candidates can save within `room`, if their savings add up and delay is free. By weak
 * duality it holds at every fitPerArea. Moves that overlap save less together, so it errs on the high side.
 */
export function mostSaving(candidates: Candidate[][], room: number, fitPerArea: number): number {
  const best = candidates.flatMap((own) => bestCandidate(own, fitPerArea) ?? []);
  return Math.max(0, fitPerArea * room + sum(best.map((candidate) => netSavingOf(candidate, fitPerArea))));
}
