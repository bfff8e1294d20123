/** Chooses the endpoints' filters: by the slack that there is, and by the slack that sizing can make. */
import { range, sum } from '../base/arrays.ts';
import type { Candidate } from './candidates.ts';
import type { LocalSearch } from './local-search.ts';
import type { Solution } from './solution.ts';

/** Of the FIT. */
const LEAST_SAVING = 1e-4;
const REPAIR_ROUNDS = 30;

/** Gives each endpoint the strongest filter that its slack pays for. */
export function fitFilters(solution: Solution): void {
  const { filterNets, filters, circuit } = solution.problem;
  if (filterNets.length === 0) return;
  const sparePs = new Map<number, number>();
  for (const timer of solution.timers) {
    timer.update();
    for (const [i, net] of circuit.endpointNet.entries()) {
      const ownPs = timer.limitsPs[i] - timer.arrivalAt(i) + timer.filterPs(i);
      sparePs.set(net, Math.min(sparePs.get(net) ?? Infinity, ownPs - 1e-9));
    }
  }
  for (const [i, net] of filterNets.entries()) {
    const option = 1 + filters.findLastIndex(({ delayPs }) => delayPs <= (sparePs.get(net) ?? 0));
    if (option !== solution.choices[solution.firstFilter + i]) solution.set(solution.firstFilter + i, option);
  }
}

/** The next stronger filter of each endpoint that has one worth having, the most rewarding first. */
function strongerFilters({ solution, sensitivity, fit }: LocalSearch): Candidate[] {
  return range(solution.problem.filterNets.length)
    .map((i) => ({
      decision: solution.firstFilter + i,
      option: solution.choices[solution.firstFilter + i] + 1,
      area: 0,
    }))
    .filter(({ option }) => option <= solution.problem.filters.length)
    .map((move) => ({ ...move, saving: sensitivity.saving(move.decision, move.option) }))
    .filter(({ saving }) => saving > LEAST_SAVING * fit)
    .sort((a, b) => b.saving - a.saving);
}

/** Tries all of them together, then fewer. Returns the best saving for area that it saw; above the fitPerArea, that was kept. */
export function tryFiltersTogether(search: LocalSearch): number {
  const wanted = strongerFilters(search);
  let best = 0;
  for (let count = wanted.length; count > 1 && best <= search.fitPerArea; count = Math.floor(count / 3)) {
    const some = wanted.slice(0, count);
    const allowance = sum(some.map(({ saving }) => saving));
    best = Math.max(
      best,
      search.takeTogether(some, allowance, () => fitFilters(search.solution)),
    );
  }
  return best;
}

export function tryFiltersSingly(search: LocalSearch): void {
  for (const candidate of strongerFilters(search))
    if (
      search.mayRepair &&
      search.isOpen(candidate) &&
      !search.take(candidate, candidate.saving, REPAIR_ROUNDS)
    )
      search.refuse(candidate);
}
