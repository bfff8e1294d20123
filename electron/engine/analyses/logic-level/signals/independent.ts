/**
 * Signal probabilities by the classic rule, which takes the inputs of every gate as independent. It is exact where no
 * fan-out reconverges, and the other analytic methods are corrections to it.
 */
import type { Statistic } from '../../../../api/statistics.ts';
import { defineStatistic, range } from '../../../base/index.ts';
import { cellOf, FIRST_BIT, gateCount, type LogicGraph, netCount } from '../../../model/logic/logic-graph.ts';
import { type LogicModel, probabilitiesOn, probabilityOfOne } from '../../../model/logic/logic-model.ts';

/** What every method for signal probabilities gives. */
export interface SignalsResult {
  /** For each net, the probability that it is 1. */
  probabilities: Float64Array;
  statistics?: Statistic[];
}

/** A method that takes nets as independent cannot tell where it errs; it can only err after a stem. */
export const countStems = (name: string, graph: LogicGraph): Statistic =>
  defineStatistic(
    name,
    'Nets with fan-out, after which the method is approximate if the branches meet again',
  )(
    range(netCount(graph)).filter(
      (net) =>
        net >= FIRST_BIT &&
        graph.readerStart[net + 1] - graph.readerStart[net] + Number(graph.netEndpoint[net] >= 0) > 1,
    ).length,
    netCount(graph) - FIRST_BIT,
  );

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
