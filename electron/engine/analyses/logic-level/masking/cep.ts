/** Correlated error propagation (Chen et al., 2013). A virtual gate on the wrong endpoints gives the probability that any is. */
import { endpointNodes, TwoInputNetwork } from '../../../model/logic/two-input.ts';
import { Correlations } from '../correlations.ts';
import { forOwnSites, type MaskingMethod } from './method.ts';

export const reachByCoefficients = (
  correlations: Correlations,
  node: number,
  isEndpoint: Uint8Array,
): number =>
  correlations.probabilityOfAnyWrong(
    correlations.inject(new Map([[node, 1]])).filter((each) => isEndpoint[each]),
  );

export const cep: MaskingMethod = {
  isShared: true,
  run(input) {
    const { graph, probabilities } = input.model;
    const nodes = new TwoInputNetwork(graph);
    const correlations = new Correlations(nodes, probabilities, input.options.depth);
    const isEndpoint = endpointNodes(nodes);
    return {
      probabilities: forOwnSites(input, (gate) =>
        reachByCoefficients(correlations, nodes.nodeOf(gate), isEndpoint),
      ),
    };
  },
};
