/**
 * The hybrid method of Chinta and Dannina (2018): four-valued propagation on hybrid signal probabilities, with a
 * pulse's width and its capture in closed form. They only announce their incremental update, so its design is ours.
 * Delays are given and not taken from a library, and pulses that meet at a gate do not add up.
 */
import type { MethodOptions } from '../../../../api/logic.ts';
import { narrowedPs } from '../../../model/attenuation.ts';
import { captureProbability, type LatchWindow } from '../../../model/capture.ts';
import {
  fanInCone,
  gateCount,
  inputsOf,
  type LogicGraph,
  netCount,
} from '../../../model/logic/logic-graph.ts';
import { FourValued } from './epp.ts';
import { forOwnSites, type MaskingMethod } from './method.ts';

type Timing = Pick<MethodOptions, 'widthPs' | 'gateDelayPs' | 'window'>;

/** An edge is taken to last two delays. */
const EDGE_PER_DELAY = 2;

export const attenuatedPs = (widthPs: number, delayPs: number): number =>
  narrowedPs(widthPs, delayPs, EDGE_PER_DELAY * delayPs);

export const latchingProbability = (widthPs: number, window: LatchWindow): number =>
  widthPs > 0 ? captureProbability([[0, widthPs]], window) : 0;

export class Vulnerabilities {
  /** It has an entry for each gate that has been rated. */
  readonly rated = new Map<number, { logical: number; captured: number }>();
  private readonly graph: LogicGraph;
  private readonly timing: Timing;
  private readonly propagation: FourValued;
  private readonly delaysPs: Float64Array;
  private readonly widthsPs: Float64Array;

  constructor(graph: LogicGraph, signals: Float64Array, timing: Timing) {
    this.graph = graph;
    this.timing = timing;
    this.propagation = new FourValued(graph, signals);
    this.delaysPs = new Float64Array(gateCount(graph)).fill(timing.gateDelayPs);
    this.widthsPs = new Float64Array(netCount(graph));
  }

  /** The widest pulse on a gate's inputs is the one that it passes on. */
  rate(site: number): { logical: number; captured: number } {
    const { graph, widthsPs, timing } = this;
    const reached: number[] = [];
    let unseen = 1;
    let missed = 1;
    this.propagation.follow(site, (net, probability) => {
      const gate = net - graph.sourceCount;
      let widestPs = 0;
      for (let slot = graph.pinStart[gate]; slot < graph.pinStart[gate + 1]; slot++)
        widestPs = Math.max(widestPs, widthsPs[graph.pinNet[slot]]);
      widthsPs[net] = gate === site ? timing.widthPs : attenuatedPs(widestPs, this.delaysPs[gate]);
      reached.push(net);
      if (graph.netEndpoint[net] < 0) return;
      unseen *= 1 - probability;
      missed *= 1 - probability * latchingProbability(widthsPs[net], timing.window);
    });
    for (const net of reached) widthsPs[net] = 0;
    const rating = { logical: 1 - unseen, captured: 1 - missed };
    this.rated.set(site, rating);
    return rating;
  }

  /** Rates again the sites whose cones hold these gates, and no others. Returns how many. */
  setDelays(delaysPs: Map<number, number>): number {
    const { graph } = this;
    for (const [gate, delayPs] of delaysPs) this.delaysPs[gate] = delayPs;
    const inputs = [...delaysPs.keys()].flatMap((gate) => [...inputsOf(graph, gate)]);
    const before = Array.from(fanInCone(graph, inputs), (net) => net - graph.sourceCount);
    return before.filter((gate) => this.rated.has(gate)).map((gate) => this.rate(gate)).length;
  }
}

export const hybrid: MaskingMethod = {
  signals: 'hybrid',
  isShared: true,
  run(input) {
    const vulnerabilities = new Vulnerabilities(input.model.graph, input.signals, input.options);
    const probabilities = forOwnSites(input, (gate) => vulnerabilities.rate(gate).logical);
    vulnerabilities.setDelays(input.delaysPs);
    return {
      probabilities,
      captured: forOwnSites(input, (gate) => vulnerabilities.rated.get(gate)?.captured ?? 0),
    };
  },
};
