/**
 * Exact signal probabilities, which are the reference for the other methods. With few uniform bits it simulates every
 * vector, and otherwise it builds each net's BDD. It refuses a circuit whose BDDs outgrow the budget, and it takes
 * the sources as independent.
 */
import { defineStatistic, LANES, OverBudget, withinBudget } from '../../../base/index.ts';
import { FIRST_BIT } from '../../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { decompose } from '../../../model/logic/two-input.ts';
import { functionsOf } from '../../../simulate/bdd/boolean-diagrams.ts';
import { fillByCounting } from '../../../simulate/logic/logic-block.ts';
import { probabilitiesInBlocks } from '../../../simulate/logic/signal-probabilities.ts';
import type { SignalsResult } from './independent.ts';

const MAX_ENUMERATED_BITS = 16;

const signalsByBdd = defineStatistic(
  'exact.signalsByBdd',
  'Runs that used BDDs, because not every vector could be simulated',
);

/** Gives the blocks that hold every vector, or 0 if the vectors are too many or not all as likely. */
export const enumeratingBlocks = ({ graph, probabilities }: LogicModel): number =>
  graph.bitCount <= MAX_ENUMERATED_BITS &&
  probabilities.subarray(FIRST_BIT).every((probability) => probability === 0.5)
    ? Math.ceil(2 ** graph.bitCount / LANES)
    : 0;

export function refuseAtNodeBudget(nodeBudget: number): never {
  throw new OverBudget(
    `the method exact needs more than its budget of ${nodeBudget.toLocaleString('en')} BDD nodes; the method sampled will work`,
  );
}

export function exact(model: LogicModel, { nodeBudget }: { nodeBudget: number }): SignalsResult {
  const blockCount = enumeratingBlocks(model);
  if (blockCount > 0)
    return {
      probabilities: probabilitiesInBlocks(model.graph, blockCount, fillByCounting),
      statistics: [signalsByBdd(0, 1)],
    };
  const twoInput = decompose(model.graph);
  const { diagrams, functions } =
    withinBudget(() => functionsOf(twoInput, model.probabilities, nodeBudget)) ??
    refuseAtNodeBudget(nodeBudget);
  return {
    probabilities: Float64Array.from(twoInput.literalOf, (literal) =>
      Math.abs((literal & 1) - diagrams.probabilityOf(functions[literal >> 1])),
    ),
    statistics: [signalsByBdd(1, 1)],
  };
}
