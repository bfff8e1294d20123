/**
 * Chooses the endpoints' pulse filters. As in Rao et al. (2006), an endpoint gets the strongest filter that fits in its
 * slack, and gates are resized to make slack for stronger ones. A filter is taken to have no area and no strikes.
 */
import { range, sum } from '../base/index.ts';
import type { CandidateMove } from './candidates.ts';
import type { LocalSearch } from './local-search.ts';

/** A filter must save this share of the design's FIT to be worth a repair. */
const LEAST_SAVING = 1e-4;
const REPAIR_ROUNDS = 30;

/** Gives each endpoint the strongest filter that fits in its slack, which may be weaker than the one it has. */
export function fitFilters({ solution, slacks }: LocalSearch): void {
  const { filterNets, filters, circuit } = solution.problem;
  if (filterNets.length === 0) return;
  const sparePs = new Map<number, number>();
  for (const slack of slacks) {
    slack.timer.update();
    for (const [i, net] of circuit.endpointNet.entries()) {
      const ownPs = slack.slackPs(i) + slack.timer.filterPs(i);
      sparePs.set(net, Math.min(sparePs.get(net) ?? Infinity, ownPs - 1e-9));
    }
  }
  for (const [i, net] of filterNets.entries()) {
    const option = 1 + filters.findLastIndex(({ delayPs }) => delayPs <= (sparePs.get(net) ?? 0));
    if (option !== solution.choices[solution.firstFilter + i]) solution.set(solution.firstFilter + i, option);
  }
}

/** The next stronger filter of each endpoint that has one worth having, with the largest saving first. */
const strongerFilters = ({ solution, sensitivity, fit }: LocalSearch): CandidateMove[] =>
  range(solution.problem.filterNets.length)
    .map((i) => solution.firstFilter + i)
    .map((decision) => ({ decision, option: solution.choices[decision] + 1, area: 0 }))
    .filter(({ option }) => option <= solution.problem.filters.length)
    .map((move) => ({ ...move, saving: sensitivity.saving(move.decision, move.option) }))
    .filter(({ saving }) => saving > LEAST_SAVING * fit)
    .sort((a, b) => b.saving - a.saving);

/**
 * Tries all the stronger filters together, then the best third, and so on. Returns the best saving per area that it
 * saw; if that is above the search's `fitPerArea`, those filters were kept.
 */
export function tryFiltersTogether(search: LocalSearch): number {
  const wanted = strongerFilters(search);
  let best = 0;
  for (let count = wanted.length; count > 1 && best <= search.fitPerArea; count = Math.floor(count / 3)) {
    const some = wanted.slice(0, count);
    const allowance = sum(some.map(({ saving }) => saving));
    best = Math.max(
      best,
      search.takeTogether(some, allowance, () => fitFilters(search)),
    );
  }
  return best;
}

export function tryFiltersSingly(search: LocalSearch): void {
  for (const move of strongerFilters(search))
    if (search.mayRepair && search.isAdmissible(move) && !search.take(move, move.saving, REPAIR_ROUNDS))
      search.makeTabu(move);
}
