/**
 * The possibilistic algorithm (Anglada, 2015, appendix A). Each source gives its own estimate of a gate, by being held
 * at 0 and at 1; those that differ from what the gate's inputs lead one to expect have met reconvergence there.
 */
import { clamped } from '../../../base/arrays.ts';
import { cellOf } from '../../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { probabilitiesOn, probabilityOfOne } from '../../../model/logic/probabilities.ts';
import { CofactorPass } from './cofactors.ts';
import { independent } from './independent.ts';

const EQUAL_WITHIN = 1e-12;

/** `probabilityAt` is as for `independent`. */
export function possibilistic(
  model: LogicModel,
  probabilityAt?: Parameters<typeof independent>[1],
): Float64Array {
  const { graph, probabilities } = model;
  const pass = new CofactorPass(model);
  const naive = independent(model);
  return independent(model, (gate, known) => {
    const { truth } = cellOf(graph, gate);
    const own = naive[graph.sourceCount + gate];
    const mixed = probabilitiesOn(graph, gate, naive);
    let inherited = 0;
    let met = 0;
    let effect = 0;
    let estimate = own;
    pass.advance(gate, [...mixed], (source, lows, highs) => {
      const probability = probabilities[source];
      const found =
        (1 - probability) * probabilityOfOne(truth, lows) + probability * probabilityOfOne(truth, highs);
      if (Math.abs(found - own) < EQUAL_WITHIN) return;
      for (let pin = 0; pin < mixed.length; pin++)
        mixed[pin] = lows[pin] + probability * (highs[pin] - lows[pin]);
      const surprise = found - probabilityOfOne(truth, mixed);
      if (Math.abs(surprise) < EQUAL_WITHIN) inherited++;
      else {
        met = met + 1;
        effect = effect + surprise;
        estimate = found;
      }
    });
    const given = probabilityAt?.(gate, known);
    if (given !== undefined) return given;
    if (inherited === 0 && met <= 1) return estimate;
    const apart = probabilityOfOne(truth, probabilitiesOn(graph, gate, known));
    if (met === 0) return apart;
    // The thesis states its rules for the probability of a 0.
    return clamped(apart + effect + ((inherited === 0 ? -1 : own - apart) * Math.abs(effect)) / met);
  });
}
