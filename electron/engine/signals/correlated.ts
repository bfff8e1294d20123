/** Signal probabilities by correlation coefficients (Chen et al., 2013). */
import { Correlations } from '../logic/correlations.ts';
import type { LogicNetwork } from '../logic/network.ts';
import { TwoInputNetwork } from '../logic/two-input.ts';

export function correlated({ circuit, chances }: LogicNetwork, { depth }: { depth: number }): Float64Array {
  const nodes = new TwoInputNetwork(circuit);
  const correlations = new Correlations(nodes, chances, depth);
  return Float64Array.from(nodes.literalOf, (literal) => correlations.chanceOfOne(literal));
}
