/**
 * Backward propagation of vulnerability (Anglada, 2015). One pass from the endpoints to the sources gives every net's
 * probability that an error on it is seen. The branches of a stem count as independent, and so do the inputs of a
 * gate, so the result is exact only without fan-out.
 */
import { range } from '../../../base/index.ts';
import { gateCount, inputsOf, type LogicGraph, netCount } from '../../../model/logic/logic-graph.ts';
import { probabilitiesOn, probabilityOfOne } from '../../../model/logic/logic-model.ts';
import type { MaskingMethod } from './method.ts';

/**
 * Gives each net's vulnerability. Anglada multiplies by a gate's probability of being flipped at every hop, though an
 * error on its way needs no second strike; `flipProbabilityOf` gives that printed form.
 */
export function vulnerabilities(
  graph: LogicGraph,
  signals: ArrayLike<number>,
  flipProbabilityOf?: (net: number) => number,
): Float64Array {
  const missed = new Float64Array(netCount(graph)).fill(1);
  for (const net of graph.endpointNet) missed[net] = 0;
  const sensitive = graph.cells.map(({ truth }) =>
    range(Math.log2(truth.length)).map((pin) =>
      truth.map((value, state) => value ^ truth[state ^ (1 << pin)]),
    ),
  );
  for (let gate = gateCount(graph) - 1; gate >= 0; gate--) {
    const probabilities = probabilitiesOn(graph, gate, signals);
    const onward = 1 - missed[graph.sourceCount + gate];
    for (const [pin, net] of inputsOf(graph, gate).entries())
      missed[net] *=
        1 -
        probabilityOfOne(sensitive[graph.gateCell[gate]][pin], probabilities) *
          (flipProbabilityOf?.(net) ?? 1) *
          onward;
  }
  return missed.map((probability) => 1 - probability);
}

export const backward: MaskingMethod = {
  signals: 'cones',
  isShared: false,
  run({ model: { graph, sites }, signals }) {
    const byNet = vulnerabilities(graph, signals);
    return { probabilities: Float64Array.from(sites, (gate) => byNet[graph.sourceCount + gate]) };
  },
};
