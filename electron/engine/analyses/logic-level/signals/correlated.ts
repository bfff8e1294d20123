/** Signal probabilities by correlation coefficients (Chen et al., 2013). */
import type { LogicNetwork } from '../../../model/logic/logic-graph.ts';
import { TwoInputNetwork } from '../../../model/logic/two-input.ts';
import { Correlations } from '../correlations.ts';

export function correlated(
  { circuit, probabilities }: LogicNetwork,
  { depth }: { depth: number },
): Float64Array {
  const nodes = new TwoInputNetwork(circuit);
  const correlations = new Correlations(nodes, probabilities, depth);
  return Float64Array.from(nodes.literalOf, (literal) => correlations.probabilityOfOne(literal));
}
