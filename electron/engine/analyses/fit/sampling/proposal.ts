/**
 * The proposal distribution of the importance sampling: how probably each gate, site and charge is drawn. It follows
 * the descriptors' ratings, so that most draws go where strikes are captured. This is our own design.
 *
 * Only the variance depends on these choices. Each strike is weighted by its true rate over its probability of being
 * drawn, and every strike can be drawn, also one that the descriptors rate at zero.
 */
import type { Settings } from '../../../../api/settings.ts';
import { sharedDoubles, sharedFloats, sum } from '../../../base/index.ts';
import { type Circuit, gateCount } from '../../../model/circuit/circuit.ts';
import { type Site, sitesOf } from '../../../model/library/cell.ts';
import { meanChargeFc } from '../../../model/strike.ts';
import type { StateStatistics } from '../../../simulate/logic/state-statistics.ts';
import type { SiteRatings } from '../descriptor/gate-ratings.ts';
import { hazardShares } from './hazard-shares.ts';

export interface Proposal {
  /** Gate g is drawn with the probability `gateEnds[g] - gateEnds[g - 1]`. */
  gateEnds: Float64Array;
  siteStart: Int32Array;
  /** For each site: its weight within its gate, where strikes begin to flip it, and where they begin to be captured. */
  siteWeight: Float32Array;
  criticalFc: Float32Array;
  capturedFromFc: Float32Array;
}

/** A lane's weight by what the flip does in it: a hazard can still arrive, or only coupling between wires. */
export const LANE_WEIGHTS = { reaches: 1, hazard: 0.4, masked: 0.002 };

/** The shares of the draws that follow the descriptors' captures, the flips, and bare area. */
const SHARES = { captured: 0.88, flipping: 0.1, area: 0.02 };
/** Some draws go to a gate even if no flip of it was seen to reach an endpoint. */
const UNSEEN_REACH = 0.01;
/** The critical charge was measured on a plain capacitor, so the real one may be somewhat lower. */
const CRITICAL_MARGIN = 0.95;
/** The shares of the draws of a charge. Capture is taken to grow from its start as 1 - exp(-Q / Qs), and a flip to be certain. */
const CHARGE_SHARES = { captured: 0.78, flipping: 0.2, any: 0.02 };
/** The captured strikes then lie this far above that start on average, in units of the mean charge Qs. */
const CAPTURED_MEAN = 1.5;

/** Without `guided`, it uses the critical charges alone and nothing of the pulses' fate. */
export function buildProposal(
  circuit: Circuit,
  ratings: SiteRatings,
  statistics: StateStatistics,
  settings: Settings,
  guided: boolean,
): Proposal {
  const cellSites = circuit.cells.map(sitesOf);
  const { siteStart, criticalFc, flippingFit } = ratings;
  const capturedFit = guided ? ratings.capturedFit : flippingFit;
  const hazards = hazardShares(circuit, statistics);
  const forEachSite = (visit: (at: number, site: Site, exposure: number, gate: number) => void): void => {
    for (let gate = 0; gate < gateCount(circuit); gate++) {
      let at = siteStart[gate];
      for (const site of cellSites[circuit.gateCell[gate]]) {
        const state = statistics.stateStart[gate] + site.state;
        const unseen = UNSEEN_REACH + LANE_WEIGHTS.hazard * hazards[gate];
        visit(
          at++,
          site,
          statistics.reach[state] + unseen * statistics.probability[state] + UNSEEN_REACH ** 2,
          gate,
        );
      }
    }
  };
  const totals = { captured: 0, flipping: 0, area: 0 };
  forEachSite((at, { areaUm2 }, exposure) => {
    totals.captured += exposure * capturedFit[at];
    totals.flipping += exposure * flippingFit[at];
    totals.area += exposure * areaUm2;
  });
  const scaleOf = (guide: keyof typeof SHARES): number =>
    totals[guide] > 0 ? SHARES[guide] / totals[guide] : 0;
  const perCaptured = scaleOf('captured');
  const perFlipping = scaleOf('flipping');
  const perUm2 = scaleOf('area');
  const siteWeight = sharedFloats(criticalFc.length);
  const capturedFromFc = sharedFloats(criticalFc.length);
  const gateEnds = sharedDoubles(gateCount(circuit));
  forEachSite((at, { areaUm2, junction }, exposure, gate) => {
    siteWeight[at] = perCaptured * capturedFit[at] + perFlipping * flippingFit[at] + perUm2 * areaUm2;
    gateEnds[gate] += exposure * siteWeight[at];
    const fromMeanFc = ratings.capturedChargeFc[at] - CAPTURED_MEAN * meanChargeFc(settings, junction);
    capturedFromFc[at] = Math.max(CRITICAL_MARGIN * criticalFc[at], guided ? fromMeanFc : 0);
  });
  const total = sum(gateEnds);
  let running = 0;
  for (let gate = 0; gate < gateEnds.length; gate++) gateEnds[gate] = (running += gateEnds[gate]) / total;
  return { gateEnds, siteStart, siteWeight, criticalFc, capturedFromFc };
}

/** The charges at which capture and flipping start, in units of Qs. A site that never flips, or only far out in the spectrum, is drawn from the spectrum itself. */
const startsOf = ({ capturedFromFc, criticalFc }: Proposal, site: number, meanFc: number): number[] =>
  [capturedFromFc[site], CRITICAL_MARGIN * criticalFc[site]].map((fromFc) =>
    fromFc / meanFc < 200 ? fromFc / meanFc : 0,
  );

/** Draws a charge by means of a uniform number between 0 and 1. */
export function drawCharge(proposal: Proposal, site: number, meanFc: number, uniform: number): number {
  const [capturedFrom, flipsFrom] = startsOf(proposal, site, meanFc);
  const { captured, flipping, any } = CHARGE_SHARES;
  if (uniform < captured) return meanFc * (capturedFrom - Math.log1p(-Math.sqrt(uniform / captured)));
  if (uniform < 1 - any) return meanFc * (flipsFrom - Math.log((1 - any - uniform) / flipping));
  return meanFc * Math.max(0, -Math.log((1 - uniform) / any));
}

/** The spectrum's density at a charge, over that of `drawCharge`. */
export function chargeWeight(proposal: Proposal, site: number, meanFc: number, chargeFc: number): number {
  const [captured, flipping] = startsOf(proposal, site, meanFc);
  const charge = chargeFc / meanFc;
  const density =
    CHARGE_SHARES.captured * 2 * Math.max(0, -Math.expm1(captured - charge)) * Math.exp(captured) +
    CHARGE_SHARES.flipping * (charge >= flipping ? Math.exp(flipping) : 0) +
    CHARGE_SHARES.any;
  return 1 / density;
}
