/**
 * Where the sampler aims. Only the variance depends on these choices: each strike is weighted by its true rate over
 * its chance of being drawn, and every strike has some chance, also one that the map rates at zero.
 */
import type { Settings } from '../../api/settings.ts';
import { sharedDoubles, sharedFloats, sum } from '../arrays.ts';
import { type Circuit, gateCount } from '../circuit/circuit.ts';
import type { StateStatistics } from '../masking/state-statistics.ts';
import { sitesOf } from '../pulses/cell-pulses.ts';
import type { Random } from '../random.ts';
import type { SiteMap } from './descriptor.ts';
import { meanChargeFc } from './strike-rate.ts';

export interface Proposal {
  /** Gate g is drawn with the chance `gateEnds[g] - gateEnds[g - 1]`. */
  gateEnds: Float64Array;
  siteStart: Int32Array;
  /** For each site: its weight within its gate, where strikes begin to flip it, and where they begin to be captured. */
  siteWeight: Float32Array;
  flipsFromFc: Float32Array;
  capturedFromFc: Float32Array;
}

/** A lane's weight by what the flip does in it: a hazard can still arrive, or only coupling between wires. */
export const LANE_WEIGHTS = { reaches: 1, hazard: 0.1, masked: 0.002 };

/** The shares of the draws that follow the map's captures, the flips, and bare area. */
const SHARES = { captured: 0.88, flipping: 0.1, area: 0.02 };
/** Some draws go to a gate even if no flip of it was seen to reach an endpoint. */
const UNSEEN_REACH = 0.01;
/** The critical charge was measured on a plain capacitor, so the real one may be somewhat lower. */
const CRITICAL_MARGIN = 0.95;
const CHARGE_SHARES = [0.55, 0.42, 0.03];

/** Without `guided`, it uses the critical charges alone and nothing of the pulses' fate. */
export function buildProposal(
  circuit: Circuit,
  map: SiteMap,
  statistics: StateStatistics,
  settings: Settings,
  guided: boolean,
): Proposal {
  const cellSites = circuit.cells.map(sitesOf);
  const { siteStart, criticalFc, flippingFit } = map;
  const areaUm2 = new Float32Array(criticalFc.length);
  const exposure = new Float32Array(criticalFc.length);
  const capturedFromFc = sharedFloats(criticalFc.length);
  for (let gate = 0; gate < gateCount(circuit); gate++) {
    for (const [i, site] of cellSites[circuit.gateCell[gate]].entries()) {
      const [at, state] = [siteStart[gate] + i, statistics.stateStart[gate] + site.state];
      areaUm2[at] = site.areaUm2;
      exposure[at] = statistics.reach[state] + UNSEEN_REACH * (statistics.chance[state] + UNSEEN_REACH);
      // If capture grew in a straight line from some charge, the captured strikes would average 2 Qs above that.
      const fromMeanFc = map.capturedChargeFc[at] - 2 * meanChargeFc(settings, site.junction);
      capturedFromFc[at] = Math.max(CRITICAL_MARGIN * criticalFc[at], guided ? fromMeanFc : 0);
    }
  }
  const siteWeight = sharedFloats(criticalFc.length);
  const guides: [Float32Array, number][] = [
    [guided ? map.capturedFit : flippingFit, SHARES.captured],
    [flippingFit, SHARES.flipping],
    [areaUm2, SHARES.area],
  ];
  for (const [guide, share] of guides) {
    const total = guide.reduce((running, value, at) => running + value * exposure[at], 0);
    if (total > 0) for (const at of guide.keys()) siteWeight[at] += (share * guide[at]) / total;
  }
  const gateEnds = sharedDoubles(gateCount(circuit));
  const drawn = siteWeight.map((weight, at) => weight * exposure[at]);
  const total = sum(drawn);
  let running = 0;
  for (const gate of gateEnds.keys())
    gateEnds[gate] = (running += sum(drawn.subarray(siteStart[gate], siteStart[gate + 1]))) / total;
  const flipsFromFc = sharedFloats(criticalFc.map((chargeFc) => CRITICAL_MARGIN * chargeFc));
  return { gateEnds, siteStart, siteWeight, flipsFromFc, capturedFromFc };
}

/** In units of Qs. A site that never flips, or only far out in the spectrum, is drawn from the spectrum itself. */
const startsOf = ({ capturedFromFc, flipsFromFc }: Proposal, site: number, meanFc: number): number[] =>
  [capturedFromFc[site], flipsFromFc[site]].map((fromFc) => (fromFc / meanFc < 200 ? fromFc / meanFc : 0));

export function drawCharge(proposal: Proposal, site: number, meanFc: number, random: Random): number {
  const [captured, flipping] = startsOf(proposal, site, meanFc);
  const part = random.pick(CHARGE_SHARES, 1);
  return (
    meanFc *
    (random.exponential() + (part === 0 ? captured + random.exponential() : part === 1 ? flipping : 0))
  );
}

/** The spectrum's density at a charge, over that of `drawCharge`. */
export function chargeWeight(proposal: Proposal, site: number, meanFc: number, chargeFc: number): number {
  const [[captured, flipping], charge] = [startsOf(proposal, site, meanFc), chargeFc / meanFc];
  const density =
    CHARGE_SHARES[0] * Math.max(0, charge - captured) * Math.exp(captured) +
    CHARGE_SHARES[1] * (charge >= flipping ? Math.exp(flipping) : 0) +
    CHARGE_SHARES[2];
  return 1 / density;
}
