/** Signal probabilities as if every gate's inputs were independent. Exact without reconvergence. */
import { cellOf, gateCount, netCount } from '../../../model/circuit/circuit.ts';
import type { LogicNetwork } from '../../../model/logic/logic-graph.ts';
import { probabilitiesOn, probabilityOfOne } from '../../../model/logic/probabilities.ts';

/** `probabilityAt` may give a gate's probability in another way, from those of the nets before it. */
export function independent(
  { circuit, probabilities }: LogicNetwork,
  probabilityAt?: (gate: number, known: Float64Array) => number | undefined,
): Float64Array {
  const known = new Float64Array(netCount(circuit));
  known.set(probabilities);
  for (let gate = 0; gate < gateCount(circuit); gate++)
    known[circuit.sourceCount + gate] =
      probabilityAt?.(gate, known) ??
      probabilityOfOne(cellOf(circuit, gate).truth, probabilitiesOn(circuit, gate, known));
  return known;
}
