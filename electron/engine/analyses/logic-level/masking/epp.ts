/**
 * Four-valued error propagation (Asadi and Tahoori, 2005a). A net is 0, 1, the error a, or the opposite of a. Here
 * each value is a pair of bits, the net's value if a is 0 and if it is 1, which gives the rule of any gate. It
 * follows the polarity of an error through reconvergence, but takes the inputs of a gate, and the endpoints, as
 * independent.
 */
import { cellOf, type LogicGraph, netCount, walkFanOut } from '../../../model/logic/logic-graph.ts';
import { forOwnSites, type MaskingMethod } from './method.ts';

/** The four values are numbered by their two bits. */
export const ZERO = 0;
export const OPPOSITE = 1;
export const ERROR = 2;
export const ONE = 3;

export class FourValued {
  /** Four probabilities for each net. */
  readonly values: Float64Array;
  private readonly graph: LogicGraph;
  private readonly signals: Float64Array;
  private readonly stopsAtEndpoints: boolean;

  private wrongNets: number[] = [];

  /** With `stopsAtEndpoints`, an error is counted at the first endpoint that it meets and goes no further. */
  constructor(graph: LogicGraph, signals: Float64Array, stopsAtEndpoints = false) {
    this.graph = graph;
    this.signals = signals;
    this.stopsAtEndpoints = stopsAtEndpoints;
    this.values = new Float64Array(4 * netCount(graph));

    for (const net of signals.keys()) this.clear(net);
  }

  /** Visits each net that the site's flip can make wrong, in order, with that probability. */
  follow(site: number, visit: (net: number, probability: number) => void): void {
    const { graph, values } = this;
    for (const net of this.wrongNets) this.clear(net);
    this.wrongNets = [];
    walkFanOut(graph, [graph.sourceCount + site], (net) => {
      const gate = net - graph.sourceCount;
      values.fill(0, 4 * net, 4 * net + 4);
      if (gate === site) values[4 * net + ERROR] = 1;
      else this.add(net, cellOf(graph, gate).truth, graph.pinStart[gate], 1, 0, 0, 1);
      const probability = values[4 * net + ERROR] + values[4 * net + OPPOSITE];
      const goesOn = probability > 0 && !(this.stopsAtEndpoints && graph.netEndpoint[net] >= 0);
      if (probability > 0) visit(net, probability);
      if (goesOn) this.wrongNets.push(net);
      else this.clear(net);
      return goesOn;
    });
  }

  private clear(net: number): void {
    this.values.fill(0, 4 * net, 4 * net + 4);
    this.values[4 * net + ZERO] = 1 - this.signals[net];
    this.values[4 * net + ONE] = this.signals[net];
  }

  /** Goes through the values of the pins from `slot` on. `low` and `high` are the states so far if a is 0 and 1. */
  private add(
    net: number,
    truth: number[],
    slot: number,
    bit: number,
    low: number,
    high: number,
    probability: number,
  ): void {
    const { values } = this;
    if (bit === truth.length) return void (values[4 * net + truth[low] + 2 * truth[high]] += probability);
    const at = 4 * this.graph.pinNet[slot];
    for (let value = 0; value < 4; value++)
      if (values[at + value] > 0)
        this.add(
          net,
          truth,
          slot + 1,
          2 * bit,
          low | (value & 1 ? bit : 0),
          high | (value & 2 ? bit : 0),
          probability * values[at + value],
        );
  }
}

export const epp: MaskingMethod = {
  signals: 'hybrid',
  isShared: true,
  run(input) {
    const { graph } = input.model;
    const propagation = new FourValued(graph, input.signals, input.options.stopsAtEndpoints);
    const probabilities = forOwnSites(input, (gate) => {
      let missed = 1;
      propagation.follow(
        gate,
        (net, probability) => (missed *= graph.netEndpoint[net] < 0 ? 1 : 1 - probability),
      );
      return 1 - missed;
    });
    return { probabilities };
  },
};
