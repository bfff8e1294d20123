/** Signal probabilities as if every gate's inputs were independent. Exact without reconvergence. */
import { cellOf, gateCount, netCount } from '../../../model/circuit/circuit.ts';
import type { LogicNetwork } from '../../../model/logic/logic-graph.ts';
import { chanceOfOne, chancesOn } from '../../../model/logic/probabilities.ts';

/** `chanceAt` may give a gate's chance in another way, from those of the nets before it. */
export function independent(
  { circuit, chances }: LogicNetwork,
  chanceAt?: (gate: number, known: Float64Array) => number | undefined,
): Float64Array {
  const known = new Float64Array(netCount(circuit));
  known.set(chances);
  for (let gate = 0; gate < gateCount(circuit); gate++)
    known[circuit.sourceCount + gate] =
      chanceAt?.(gate, known) ?? chanceOfOne(cellOf(circuit, gate).truth, chancesOn(circuit, gate, known));
  return known;
}
