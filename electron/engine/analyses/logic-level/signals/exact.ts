/** Exact signal probabilities: by enumeration where there are few uniform bits, and else by BDDs. */
import { PastBudget } from '../../../base/budget.ts';
import { LANES } from '../../../base/kernels.ts';
import { FIRST_BIT } from '../../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { TwoInputNetwork } from '../../../model/logic/two-input.ts';
import { functionsOf } from '../../../simulate/bdd/boolean-diagrams.ts';
import { withinBudget } from '../../../simulate/bdd/diagrams.ts';
import { probabilitiesInBlocks } from '../../../simulate/logic/signal-probabilities.ts';

const MAX_ENUMERATED_BITS = 16;

/** 0 if the vectors are too many, or not all as likely. */
export const enumeratingBlocks = ({ graph, probabilities }: LogicModel): number =>
  graph.bitCount <= MAX_ENUMERATED_BITS &&
  probabilities.subarray(FIRST_BIT).every((probability) => probability === 0.5)
    ? Math.ceil(2 ** graph.bitCount / LANES)
    : 0;

export function pastNodeBudget(nodeBudget: number): never {
  throw new PastBudget(
    `the method exact needs more than its budget of ${nodeBudget.toLocaleString('en')} BDD nodes; the method sampled will work`,
  );
}

export function exact(model: LogicModel, { nodeBudget }: { nodeBudget: number }): Float64Array {
  const blockCount = enumeratingBlocks(model);
  if (blockCount > 0)
    return probabilitiesInBlocks(model.graph, blockCount, (block, i) => block.simulateCounting(i * LANES));
  const nodes = new TwoInputNetwork(model.graph);
  const { diagrams, functions } =
    withinBudget(() => functionsOf(nodes, model.probabilities, nodeBudget)) ?? pastNodeBudget(nodeBudget);
  return Float64Array.from(nodes.literalOf, (literal) =>
    Math.abs((literal & 1) - diagrams.probabilityOf(functions[literal >> 1])),
  );
}
