/** The moves on offer, and the price of area at which they would use up what is left of the budget. */
import { range, sum } from '../base/arrays.ts';
import type { Draft } from './draft.ts';
import type { Sensitivity } from './sensitivity.ts';

export interface Offer {
  knob: number;
  option: number;
  saving: number;
  area: number;
}

/** A gate whose bound is under this share of the mean gate's FIT is only considered for smaller cells. */
const PRUNED_UNDER = 0.02;
const PRICE_STEPS = 40;

/** What it saves beyond the price of its area. */
export const surplusOf = ({ saving, area }: Offer, price: number): number => saving - price * area;

/** Those of the gates and the registers, by knob. No gate is offered a cell that could not pay `leastPrice`. */
export function listOffers(draft: Draft, sensitivity: Sensitivity, leastPrice: number): Offer[][] {
  const leastBound = (PRUNED_UNDER * draft.model.fit()) / draft.firstFilter;
  const offersOf = (knob: number, count: number, mostArea: number): Offer[] => {
    const offers: Offer[] = [];
    for (let option = 0; option < count; option++) {
      const area = draft.addedArea(knob, option);
      if (option === draft.choices[knob] || area > mostArea) continue;
      if (area < 0 && knob < draft.firstFilter && !draft.isStrongEnough(knob, option)) continue;
      const saving = sensitivity.saving(knob, option);
      if (saving > 0 || area < 0) offers.push({ knob, option, saving, area });
    }
    return offers;
  };
  const ofGates = range(draft.firstFilter)
    .filter((gate) => draft.isFree(gate))
    .map((gate) => {
      const bound = sensitivity.bound(gate);
      const mostArea = bound > leastBound ? bound / leastPrice : -Number.MIN_VALUE;
      return offersOf(gate, draft.variantsOf(gate).length, mostArea);
    });
  // A register keeps its voters, since they may have been resized.
  const ofRegisters = draft.problem.registers.map(({ options }, i) =>
    options[draft.choices[draft.firstRegister + i]].isTripled
      ? []
      : offersOf(draft.firstRegister + i, options.length, Infinity),
  );
  return [...ofGates, ...ofRegisters].filter((offers) => offers.length > 0);
}

/** Undefined where staying is best. */
export function bestOffer(offers: Offer[], price: number): Offer | undefined {
  let best: Offer | undefined;
  for (const offer of offers) if (surplusOf(offer, price) > (best ? surplusOf(best, price) : 0)) best = offer;
  return best;
}

/** One for each knob and area. */
export const largestSavings = (offers: Offer[][], count: number): Offer[] =>
  offers
    .flatMap((own) =>
      [...Map.groupBy(own, ({ area }) => area).values()].flatMap((alike) => bestOffer(alike, 0) ?? []),
    )
    .sort((a, b) => b.saving - a.saving)
    .slice(0, count);

/**
 * The lowest price, to a few percent, at which the best offers fit in `room` and save no more than is needed. `scale`
 * is about the FIT of a unit of area.
 */
export function clearingPrice(offers: Offer[][], room: number, scale: number, neededFit = Infinity): number {
  let low = 1e-6 * scale;
  let high = 1e6 * scale;
  for (let step = 0; step < PRICE_STEPS && high > 1.02 * low; step++) {
    const price = Math.sqrt(low * high);
    const best = offers.flatMap((own) => bestOffer(own, price) ?? []);
    if (sum(best.map(({ area }) => area)) > room || sum(best.map(({ saving }) => saving)) > neededFit)
      low = price;
    else high = price;
  }
  return high;
}

/**
 * The most that any set of the offers can save within `room`, if their savings add up and delay is free. By weak
 * duality it holds at every price. Moves that overlap save less together, so it errs on the high side.
 */
export function mostSaving(offers: Offer[][], room: number, price: number): number {
  const best = offers.flatMap((own) => bestOffer(own, price) ?? []);
  return Math.max(0, price * room + sum(best.map((offer) => surplusOf(offer, price))));
}
