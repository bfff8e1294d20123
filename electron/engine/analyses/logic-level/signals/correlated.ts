/** Signal probabilities by correlation coefficients (Chen et al., 2013). */
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { TwoInputNetwork } from '../../../model/logic/two-input.ts';
import { Correlations } from '../correlations.ts';

export function correlated({ graph, probabilities }: LogicModel, { depth }: { depth: number }): Float64Array {
  const nodes = new TwoInputNetwork(graph);
  const correlations = new Correlations(nodes, probabilities, depth);
  return Float64Array.from(nodes.literalOf, (literal) => correlations.probabilityOfOne(literal));
}
