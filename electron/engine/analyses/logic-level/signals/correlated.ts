/**
 * Signal probabilities by correlation coefficients (Chen, Ebrahimi and Tahoori, 2013). It sees only correlations
 * between pairs of nets, and only to a given depth.
 */
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { decompose } from '../../../model/logic/two-input.ts';
import { Correlations } from '../correlations.ts';
import type { SignalsResult } from './independent.ts';

export function correlated(
  { graph, probabilities }: LogicModel,
  { depth }: { depth: number },
): SignalsResult {
  const twoInput = decompose(graph);
  const correlations = new Correlations(twoInput, probabilities, depth);
  return {
    probabilities: Float64Array.from(twoInput.literalOf, (literal) => correlations.probabilityOfOne(literal)),
    statistics: correlations.statisticsOf('values'),
  };
}
