/**
 * Signal probabilities by the possibilistic algorithm (Anglada, 2015, appendix A). Each source gives its own estimate
 * of a gate, by being held at 0 and at 1. An estimate that differs from what the gate's inputs lead one to expect
 * shows that the source reconverges there. Several such sources are combined by a rule of thumb, which is not exact.
 */
import { clamped } from '../../../base/index.ts';
import { cellOf } from '../../../model/logic/logic-graph.ts';
import { type LogicModel, probabilitiesOn, probabilityOfOne } from '../../../model/logic/logic-model.ts';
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
    let reconverging = 0;
    let effect = 0;
    let estimate = own;
    pass.advance(gate, [...mixed], (source, lows, highs) => {
      const probability = probabilities[source];
      const found =
        (1 - probability) * probabilityOfOne(truth, lows) + probability * probabilityOfOne(truth, highs);
      if (Math.abs(found - own) < EQUAL_WITHIN) return;
      for (let pin = 0; pin < mixed.length; pin++)
        mixed[pin] = lows[pin] + probability * (highs[pin] - lows[pin]);
      const deviation = found - probabilityOfOne(truth, mixed);
      if (Math.abs(deviation) < EQUAL_WITHIN) inherited++;
      else {
        reconverging++;
        effect += deviation;
        estimate = found;
      }
    });
    const given = probabilityAt?.(gate, known);
    if (given !== undefined) return given;
    if (inherited === 0 && reconverging <= 1) return estimate;
    const apart = probabilityOfOne(truth, probabilitiesOn(graph, gate, known));
    if (reconverging === 0) return apart;
    // Anglada states the rules for the probability of a 0.
    return clamped(apart + effect + ((inherited === 0 ? -1 : own - apart) * Math.abs(effect)) / reconverging);
  });
}
