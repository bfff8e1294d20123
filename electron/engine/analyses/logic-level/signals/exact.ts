/** Exact signal probabilities: by enumeration where there are few uniform digits, and else by BDDs. */
import { PastBudget } from '../../../base/budget.ts';
import { LANES } from '../../../base/kernels.ts';
import { FIRST_DIGIT, type LogicNetwork } from '../../../model/logic/logic-graph.ts';
import { TwoInputNetwork } from '../../../model/logic/two-input.ts';
import { functionsOf } from '../../../simulate/bdd/boolean-diagrams.ts';
import { withinBudget } from '../../../simulate/bdd/diagrams.ts';
import { chancesInBlocks } from '../../../simulate/logic/signal-probabilities.ts';

const MAX_ENUMERATED_DIGITS = 16;

/** 0 if the vectors are too many, or not all as likely. */
export const enumeratingBlocks = ({ circuit, chances }: LogicNetwork): number =>
  circuit.digitCount <= MAX_ENUMERATED_DIGITS &&
  chances.subarray(FIRST_DIGIT).every((chance) => chance === 0.5)
    ? Math.ceil(2 ** circuit.digitCount / LANES)
    : 0;

export function pastNodeBudget(nodeBudget: number): never {
  throw new PastBudget(
    `the method exact needs more than its budget of ${nodeBudget.toLocaleString('en')} BDD nodes; the method sampled will work`,
  );
}

export function exact(network: LogicNetwork, { nodeBudget }: { nodeBudget: number }): Float64Array {
  const blockCount = enumeratingBlocks(network);
  if (blockCount > 0)
    return chancesInBlocks(network.circuit, blockCount, (block, i) => block.simulateCounting(i * LANES));
  const nodes = new TwoInputNetwork(network.circuit);
  const { diagrams, functions } =
    withinBudget(() => functionsOf(nodes, network.chances, nodeBudget)) ?? pastNodeBudget(nodeBudget);
  return Float64Array.from(nodes.literalOf, (literal) =>
    Math.abs((literal & 1) - diagrams.chanceOf(functions[literal >> 1])),
  );
}
