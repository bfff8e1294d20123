/**
 * The FIT of the logic under the choices in force, by the descriptor method. It keeps that method's backward pass up
 * to date, so a change costs only its fan-in cone. No move changes the logic, so the statistics of states stay.
 */
import { BackwardPass } from '../analyses/fit/descriptor/backward-pass.ts';
import { type DescriptorModel, descriptorModel } from '../analyses/fit/descriptor/descriptor-model.ts';
import { sum } from '../base/index.ts';
import type { FamilyTable } from '../characterize/pulses/families.ts';
import { gateCount } from '../model/circuit/circuit.ts';
import type { Problem } from './problem.ts';
import type { Wiring } from './wiring.ts';

/** A search returns to the same cells at the same loads again and again. Their tables may take about 200 MB. */
const KEPT_SITES = 300_000;

export class FitModel {
  readonly descriptors: DescriptorModel;
  readonly pass: BackwardPass;
  /** A dormant gate has the FIT that it would add. */
  readonly gateFit: Float64Array;
  /** For each gate and state: the FIT of its sites, over what they would give at one endpoint under every vector. */
  readonly stateWeight: Float32Array;
  private readonly wiring: Wiring;
  private readonly sumsEndpoints: boolean;

  /** `netLoadsFf` is a timer's, and changes with it. */
  constructor(problem: Problem, wiring: Wiring, netLoadsFf: Float32Array) {
    const { circuit, cells, statistics } = problem;
    this.wiring = wiring;
    this.sumsEndpoints = problem.objective === 'endpoints';
    this.descriptors = descriptorModel({
      circuit: { ...circuit, cells },
      statistics,
      pulses: problem.pulses,
      settings: problem.settings,
      widthsPs: problem.widthsPs,
      loadsFf: netLoadsFf.subarray(circuit.sourceCount),
      bindings: wiring.variants,
      filters: wiring.filters,
      keptSites: KEPT_SITES,
    });
    this.pass = new BackwardPass(this.descriptors, { keepsNets: true });
    this.gateFit = new Float64Array(gateCount(circuit));
    this.stateWeight = new Float32Array(statistics.probability.length);
  }

  fit(): number {
    this.pass.update((gate, { families }) => this.rate(gate, families));
    return sum(this.gateFit.filter((_, gate) => !this.wiring.isDormant[gate]));
  }

  private rate(gate: number, families: FamilyTable): void {
    const { descriptors, sumsEndpoints } = this;
    const variant = this.wiring.variants[gate];
    this.gateFit[gate] = 0;
    for (let site = 0, state = 0; state < variant.states.length; state++) {
      const at = descriptors.stateIndex(gate, variant, state);
      let oneEndpointFit = 0;
      let stateFit = 0;
      for (; families.sites.at(site)?.state === state; site++) {
        const { strikesFit, captured, fit, endpointsFit } = this.pass.rateSite(gate, families, site);
        oneEndpointFit += strikesFit * captured;
        stateFit += sumsEndpoints ? endpointsFit : fit;
      }
      const logicWeights = sumsEndpoints ? descriptors.paths : descriptors.statistics.reach;
      this.stateWeight[at] = oneEndpointFit > 0 ? stateFit / oneEndpointFit : logicWeights[at];
      this.gateFit[gate] += stateFit;
    }
  }
}
