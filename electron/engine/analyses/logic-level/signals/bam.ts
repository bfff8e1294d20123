/**
 * The Boolean approximation method (Yu, 2012): two inputs of a gate are correlated by the sum, over the sources, of
 * the product of their first differences.
 */
import { clamped } from '../../../base/arrays.ts';
import { cellOf } from '../../../model/circuit/circuit.ts';
import type { LogicNetwork } from '../../../model/logic/logic-graph.ts';
import { chanceOfOne, chancesOn } from '../../../model/logic/probabilities.ts';
import { CofactorPass } from './cofactors.ts';
import { independent } from './independent.ts';

/** `afterGate` changes each chance on a gate's output, as an error there does. */
export function bam(
  network: LogicNetwork,
  afterGate?: (gate: number, chance: number) => number,
): Float64Array {
  const { circuit, chances } = network;
  const pass = new CofactorPass(network);
  return independent(network, (gate, known) => {
    const [{ truth }, plain] = [cellOf(circuit, gate), chancesOn(circuit, gate, known)];
    const count = plain.length;
    const covariances = new Array<number>(count * count).fill(0);
    const own = pass.advance(gate, plain, (source, lows, highs) => {
      const variance = chances[source] * (1 - chances[source]);
      for (let i = 0; i < count; i++)
        for (let j = 0; j < i; j++)
          covariances[i * count + j] += variance * (highs[i] - lows[i]) * (highs[j] - lows[j]);
    });
    let chance = chanceOfOne(truth, plain);
    for (const [at, covariance] of covariances.entries()) {
      const held = (a: number, b: number): number =>
        chanceOfOne(truth, plain.with(Math.floor(at / count), a).with(at % count, b));
      if (covariance !== 0) chance += covariance * (held(1, 1) - held(1, 0) - held(0, 1) + held(0, 0));
    }
    if (!afterGate) return clamped(chance);
    for (const side of [own.low, own.high]) for (const i of side.keys()) side[i] = afterGate(gate, side[i]);
    return afterGate(gate, clamped(chance));
  });
}
