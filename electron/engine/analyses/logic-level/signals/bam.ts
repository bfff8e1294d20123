/**
 * Signal probabilities by the Boolean approximation method (Yu, 2012). The covariance of two inputs of a gate is
 * taken as the sum, over the sources, of the product of their first differences. Terms of higher order are left out,
 * so the estimate is held between 0 and 1.
 */
import { clamped } from '../../../base/index.ts';
import { cellOf } from '../../../model/logic/logic-graph.ts';
import { type LogicModel, probabilitiesOn, probabilityOfOne } from '../../../model/logic/logic-model.ts';
import { CofactorPass } from './cofactors.ts';
import { independent } from './independent.ts';

/** `afterGate` changes each probability on a gate's output, as an error there does. */
export function bam(
  model: LogicModel,
  afterGate?: (gate: number, probability: number) => number,
): Float64Array {
  const { graph, probabilities } = model;
  const pass = new CofactorPass(model);
  return independent(model, (gate, known) => {
    const { truth } = cellOf(graph, gate);
    const plain = probabilitiesOn(graph, gate, known);
    const count = plain.length;
    const covariances = new Array<number>(count * count).fill(0);
    const own = pass.advance(gate, plain, (source, lows, highs) => {
      const variance = probabilities[source] * (1 - probabilities[source]);
      for (let i = 0; i < count; i++)
        for (let j = 0; j < i; j++)
          covariances[i * count + j] += variance * (highs[i] - lows[i]) * (highs[j] - lows[j]);
    });
    let probability = probabilityOfOne(truth, plain);
    for (const [at, covariance] of covariances.entries()) {
      const held = (a: number, b: number): number =>
        probabilityOfOne(truth, plain.with(Math.floor(at / count), a).with(at % count, b));
      if (covariance !== 0) probability += covariance * (held(1, 1) - held(1, 0) - held(0, 1) + held(0, 0));
    }
    if (!afterGate) return clamped(probability);
    for (const side of [own.low, own.high]) for (const i of side.keys()) side[i] = afterGate(gate, side[i]);
    return afterGate(gate, clamped(probability));
  });
}
