/** The probability that a function is 1, where its inputs are independent. */
import { MAX_CELL_INPUTS } from '../library/logic-cell.ts';
import { inputsOf, type LogicGraph } from './logic-graph.ts';

const folded = new Float64Array(1 << MAX_CELL_INPUTS);

/** It overwrites nothing of the caller's. */
export function probabilityOfOne(truth: number[], inputProbabilities: ArrayLike<number>): number {
  let size = truth.length >> 1;
  for (let i = 0; i < size; i++)
    folded[i] = truth[2 * i] + inputProbabilities[0] * (truth[2 * i + 1] - truth[2 * i]);
  for (let pin = 1; (size >>= 1) > 0; pin++)
    for (let i = 0; i < size; i++)
      folded[i] = folded[2 * i] + inputProbabilities[pin] * (folded[2 * i + 1] - folded[2 * i]);
  return folded[0];
}

export const probabilitiesOn = (
  graph: LogicGraph,
  gate: number,
  probabilities: ArrayLike<number>,
): number[] => Array.from(inputsOf(graph, gate), (net) => probabilities[net]);

/** The mean of a value for each vector, where bit i is 1 with its own probability. It uses up `values`. */
export function meanOver(values: Float64Array, probabilities: number[]): number {
  for (const [bit, probability] of probabilities.entries())
    for (let i = 0; i < values.length >> (bit + 1); i++)
      values[i] = values[2 * i] + probability * (values[2 * i + 1] - values[2 * i]);
  return values[0];
}
