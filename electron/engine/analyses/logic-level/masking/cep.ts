/**
 * Correlated error propagation (Chen, Ebrahimi and Tahoori, 2013). Each site's error is carried forward with
 * correlation coefficients, and virtual gates on the wrong endpoints give the probability that any of them is wrong.
 * It sees only correlations between pairs of nets, and only to a given depth.
 */
import type { LogicGraph } from '../../../model/logic/logic-graph.ts';
import { decompose, lastNetOf } from '../../../model/logic/two-input.ts';
import { Correlations } from '../correlations.ts';
import { forOwnSites, type MaskingMethod } from './method.ts';

/** Gives the probability that a net's flip reaches an endpoint. */
export const reachByCoefficients = (correlations: Correlations, graph: LogicGraph, net: number): number =>
  correlations.probabilityOfAnyWrong(
    correlations.inject(new Map([[net, 1]])).filter((each) => graph.netEndpoint[each] >= 0),
  );

export const cep: MaskingMethod = {
  isShared: true,
  run(input) {
    const graph = decompose(input.model.graph);
    const correlations = new Correlations(graph, input.model.probabilities, input.options.depth);
    return {
      probabilities: forOwnSites(input, (gate) =>
        reachByCoefficients(correlations, graph, lastNetOf(graph, gate)),
      ),
      statistics: correlations.statisticsOf('errors'),
    };
  },
};
