/** Chooses the endpoints' filters: by the slack that there is, and by the slack that sizing can make. */
import { range, sum } from '../base/arrays.ts';
import type { Offer } from './candidates.ts';
import type { Draft } from './draft.ts';
import type { Mover } from './mover.ts';

/** Of the FIT. */
const LEAST_SAVING = 1e-4;
const REPAIR_ROUNDS = 30;

/** Gives each endpoint the strongest filter that its slack pays for. */
export function fitFilters(draft: Draft): void {
  const { filterNets, filters, circuit } = draft.problem;
  if (filterNets.length === 0) return;
  const sparePs = new Map<number, number>();
  for (const timer of draft.timers) {
    timer.update();
    for (const [i, net] of circuit.endpointNet.entries()) {
      const ownPs = timer.limitsPs[i] - timer.arrivalAt(i) + timer.filterPs(i);
      sparePs.set(net, Math.min(sparePs.get(net) ?? Infinity, ownPs - 1e-9));
    }
  }
  for (const [i, net] of filterNets.entries()) {
    const option = 1 + filters.findLastIndex(({ delayPs }) => delayPs <= (sparePs.get(net) ?? 0));
    if (option !== draft.choices[draft.firstFilter + i]) draft.set(draft.firstFilter + i, option);
  }
}

/** The next stronger filter of each endpoint that has one worth having, the most rewarding first. */
function strongerFilters({ draft, sensitivity, fit }: Mover): Offer[] {
  return range(draft.problem.filterNets.length)
    .map((i) => ({ knob: draft.firstFilter + i, option: draft.choices[draft.firstFilter + i] + 1, area: 0 }))
    .filter(({ option }) => option <= draft.problem.filters.length)
    .map((move) => ({ ...move, saving: sensitivity.saving(move.knob, move.option) }))
    .filter(({ saving }) => saving > LEAST_SAVING * fit)
    .sort((a, b) => b.saving - a.saving);
}

/** Tries all of them together, then fewer. Returns the best saving for area that it saw; above the price, that was kept. */
export function buyFiltersTogether(mover: Mover): number {
  const wanted = strongerFilters(mover);
  let best = 0;
  for (let count = wanted.length; count > 1 && best <= mover.price; count = Math.floor(count / 3)) {
    const some = wanted.slice(0, count);
    const allowance = sum(some.map(({ saving }) => saving));
    best = Math.max(
      best,
      mover.takeTogether(some, allowance, () => fitFilters(mover.draft)),
    );
  }
  return best;
}

export function buyFiltersSingly(mover: Mover): void {
  for (const offer of strongerFilters(mover))
    if (mover.mayRepair && mover.isOpen(offer) && !mover.take(offer, offer.saving, REPAIR_ROUNDS))
      mover.refuse(offer);
}
