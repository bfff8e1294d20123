/**
 * The moves that the search can choose from, and the Lagrange multiplier of the area budget. To choose at most one move
 * for each decision within an area is a multiple-choice knapsack problem. Its Lagrangian relaxation charges each unit of
 * area a fixed FIT, `fitPerArea`, and every decision can then choose alone. Gates are pruned by a bound on their
 * saving, after Rao et al. (2006). Nothing here looks at timing, or at how moves affect each other.
 */
import { range, sum } from '../base/index.ts';
import type { Sensitivity } from './sensitivity.ts';
import type { Solution } from './solution.ts';

/** A move, with the FIT that it is expected to save and the area that it adds. */
export interface CandidateMove {
  decision: number;
  option: number;
  saving: number;
  area: number;
}

/** A gate whose bound is under this share of the mean gate's FIT is only considered for smaller cells. */
const PRUNED_UNDER = 0.02;
const BISECTION_STEPS = 40;

/** The FIT that a move saves, less the charge for its area. */
export const netSavingOf = ({ saving, area }: CandidateMove, fitPerArea: number): number =>
  saving - fitPerArea * area;

/**
 * Lists the moves of the gates and the registers, grouped by decision. A larger cell is left out if even the gate's
 * bound is less than `leastFitPerArea` for each unit of area that it adds.
 */
export function listCandidates(
  solution: Solution,
  sensitivity: Sensitivity,
  leastFitPerArea: number,
): CandidateMove[][] {
  const leastBound = (PRUNED_UNDER * solution.model.fit()) / solution.firstFilter;
  const movesOf = (decision: number, count: number, mostArea: number): CandidateMove[] => {
    const moves: CandidateMove[] = [];
    for (let option = 0; option < count; option++) {
      const area = solution.addedArea(decision, option);
      if (option === solution.choices[decision] || area > mostArea) continue;
      if (area < 0 && decision < solution.firstFilter && !solution.isStrongEnough(decision, option)) continue;
      const saving = sensitivity.saving(decision, option);
      if (saving > 0 || area < 0) moves.push({ decision, option, saving, area });
    }
    return moves;
  };
  const ofGates = range(solution.firstFilter)
    .filter((gate) => solution.isFree(gate))
    .map((gate) => {
      const bound = sensitivity.bound(gate);
      const mostArea = bound > leastBound ? bound / leastFitPerArea : -Number.MIN_VALUE;
      return movesOf(gate, solution.variantsOf(gate).length, mostArea);
    });
  // A triplicated register stays so, since its voters may have been resized.
  const ofRegisters = solution.problem.registers.map(({ options }, i) =>
    options[solution.choices[solution.firstRegister + i]].isTripled
      ? []
      : movesOf(solution.firstRegister + i, options.length, Infinity),
  );
  return [...ofGates, ...ofRegisters].filter((moves) => moves.length > 0);
}

/** Returns the move with the largest net saving, or undefined if none has a positive one. */
export function bestCandidate(moves: CandidateMove[], fitPerArea: number): CandidateMove | undefined {
  let best: CandidateMove | undefined;
  for (const move of moves)
    if (netSavingOf(move, fitPerArea) > (best ? netSavingOf(best, fitPerArea) : 0)) best = move;
  return best;
}

const bestOfEach = (groups: CandidateMove[][], fitPerArea: number): CandidateMove[] =>
  groups.flatMap((moves) => bestCandidate(moves, fitPerArea) ?? []);

/** The moves that save most. Of those with the same decision and area, only the best is listed. */
export const largestSavings = (candidates: CandidateMove[][], count: number): CandidateMove[] =>
  candidates
    .flatMap((moves) => bestOfEach([...Map.groupBy(moves, ({ area }) => area).values()], 0))
    .sort((a, b) => b.saving - a.saving)
    .slice(0, count);

/**
 * Finds by bisection, to 2%, the least FIT per area at which the best moves take no more than `areaLeft` and save no
 * more than `neededFit`. It looks within a factor of a million of `scale`.
 */
export function findMultiplier(
  candidates: CandidateMove[][],
  areaLeft: number,
  scale: number,
  neededFit = Infinity,
): number {
  let low = 1e-6 * scale;
  let high = 1e6 * scale;
  for (let step = 0; step < BISECTION_STEPS && high > 1.02 * low; step++) {
    const middle = Math.sqrt(low * high);
    const best = bestOfEach(candidates, middle);
    if (sum(best.map(({ area }) => area)) > areaLeft || sum(best.map(({ saving }) => saving)) > neededFit)
      low = middle;
    else high = middle;
  }
  return high;
}

/**
 * A bound on what any set of the moves can save within `areaLeft`, if their savings add up and delay is free. It holds
 * by weak duality. Moves that overlap save less together, so it errs on the high side.
 */
export function savingBound(candidates: CandidateMove[][], areaLeft: number, scale: number): number {
  const fitPerArea = findMultiplier(candidates, areaLeft, scale);
  const netSavings = bestOfEach(candidates, fitPerArea).map((move) => netSavingOf(move, fitPerArea));
  return Math.max(0, fitPerArea * areaLeft + sum(netSavings));
}
