/** Signal probabilities as if every gate's inputs were independent. Exact without reconvergence. */
import { cellOf, gateCount, netCount } from '../../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { probabilitiesOn, probabilityOfOne } from '../../../model/logic/probabilities.ts';

/** `probabilityAt` may give a gate's probability in another way, from those of the nets before it. */
export function independent(
  { graph, probabilities }: LogicModel,
  probabilityAt?: (gate: number, known: Float64Array) => number | undefined,
): Float64Array {
  const known = new Float64Array(netCount(graph));
  known.set(probabilities);
  for (let gate = 0; gate < gateCount(graph); gate++)
    known[graph.sourceCount + gate] =
      probabilityAt?.(gate, known) ??
      probabilityOfOne(cellOf(graph, gate).truth, probabilitiesOn(graph, gate, known));
  return known;
}
