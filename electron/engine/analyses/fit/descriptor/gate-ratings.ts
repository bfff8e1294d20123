/** Runs the backward pass once over a whole circuit, in little memory, and records the FIT of each gate and site. */
import type { Statistic } from '../../../../api/statistics.ts';
import { defineTask, sharedFloats, startsOf } from '../../../base/index.ts';
import { gateCount } from '../../../model/circuit/circuit.ts';
import { sitesOf } from '../../../model/library/cell.ts';
import type { Waterfall } from '../waterfall.ts';
import { BackwardPass } from './backward-pass.ts';
import { type DescriptorInput, descriptorModel } from './descriptor-model.ts';
import { descriptorStatistics } from './descriptor-statistics.ts';

/** Gate g has its sites, in the order of `sitesOf`, from `siteStart[g]` on. */
export interface SiteRatings {
  siteStart: Int32Array;
  criticalFc: Float32Array;
  /** The rates of a site's captured strikes and of its flips, if its state always held and its flip always reached an endpoint. */
  capturedFit: Float32Array;
  flippingFit: Float32Array;
  /** The mean charge of a site's captured strikes. */
  capturedChargeFc: Float32Array;
}

export interface GateRatings {
  gateFit: Float64Array;
  /** The rate of the strikes that flip each gate's output. */
  gateRawFit: Float64Array;
  /** For each source, the mean delay of the paths that carry its flips to an endpoint. */
  sourceDelayPs: Float32Array;
  /** The sum of all endpoints' FITs. */
  endpointSum: number;
  waterfall: Waterfall;
  sites: SiteRatings;
  statistics: Statistic[];
}

function rateGates(input: DescriptorInput): GateRatings {
  const model = descriptorModel(input);
  const { circuit, statistics, pathWeight } = model;
  const pass = new BackwardPass(model, { keepsNets: false });
  const siteCounts = circuit.cells.map((cell) => sitesOf(cell).length);
  const siteStart = startsOf(circuit.gateCell.map((cell) => siteCounts[cell]));
  const perSite = (): Float32Array => sharedFloats(siteStart[gateCount(circuit)]);
  const ratings: GateRatings = {
    gateFit: new Float64Array(gateCount(circuit)),
    gateRawFit: new Float64Array(gateCount(circuit)),
    sourceDelayPs: new Float32Array(circuit.sourceCount),
    endpointSum: 0,
    waterfall: { strikes: 0, flipping: 0, reaching: 0, wrong: 0, captured: 0 },
    sites: {
      siteStart,
      criticalFc: perSite(),
      capturedFit: perSite(),
      flippingFit: perSite(),
      capturedChargeFc: perSite(),
    },
    statistics: descriptorStatistics(model),
  };
  const { sites, waterfall, sourceDelayPs } = ratings;
  pass.update((gate, { families, arcs }) => {
    const firstState = statistics.stateStart[gate];
    for (let site = 0; site < families.sites.length; site++) {
      const { strikesFit, wrong, captured, capturedChargeFc, union, fit, endpointsFit } = pass.rateSite(
        gate,
        families,
        site,
      );
      const siteFit = model.plainPaths ? endpointsFit : fit;
      const flipping = families.flippingShare[site];
      const probability = statistics.probability[firstState + families.sites[site].state];
      const reach = statistics.reach[firstState + families.sites[site].state];
      const at = siteStart[gate] + site;
      sites.criticalFc[at] = families.criticalFc[site];
      sites.capturedFit[at] = strikesFit * captured * union;
      sites.flippingFit[at] = strikesFit * flipping;
      sites.capturedChargeFc[at] = capturedChargeFc;
      ratings.gateFit[gate] += siteFit;
      ratings.gateRawFit[gate] += strikesFit * probability * flipping;
      ratings.endpointSum += endpointsFit;
      waterfall.strikes += strikesFit * probability;
      waterfall.flipping += strikesFit * probability * flipping;
      waterfall.reaching += strikesFit * reach * flipping;
      waterfall.wrong += strikesFit * reach * wrong;
      waterfall.captured += siteFit;
    }
    for (const arc of arcs) {
      const net = model.inputNetOf(gate, model.bindingOf(gate), arc);
      if (net < circuit.sourceCount)
        sourceDelayPs[net] +=
          model.paths[firstState + arc.state] *
          (arc.delayPs + pass.onwardDelayPs(circuit.sourceCount + gate, arc.outputValue));
    }
  });
  for (const net of sourceDelayPs.keys())
    sourceDelayPs[net] /= pathWeight[2 * net] + pathWeight[2 * net + 1] + model.endpointsOn[net] || 1;
  return ratings;
}

export const rateGatesTask = defineTask('rateGates', rateGates);
