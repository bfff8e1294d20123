/**
 * Signal probabilities as Chinta and Dannina (2018) announce them; the design is ours. A gate whose inputs share no
 * source takes the independence rule, a small reconvergent cone is enumerated, and a large one is simulated with
 * random vectors. A simulated net carries its error of sampling into the nets after it.
 */
import { defineStatistic } from '../../../base/index.ts';
import { gateCount } from '../../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { Supergates } from '../../../model/logic/supergates.ts';
import { CONE_LIMITS } from './cones.ts';
import { independent, type SignalsResult } from './independent.ts';
import { sampled } from './sampled.ts';

/** The half-width of a simulated net's 95% interval, at most. */
const WITHIN = 0.0015;

const simulatedCones = defineStatistic(
  'hybrid.simulated',
  'Gates whose signal probability was sampled, because their cone of reconvergence was too large to be enumerated',
);

export function hybrid(model: LogicModel, { seed }: { seed: number }): SignalsResult {
  const supergates = new Supergates(model.graph);
  let simulated: SignalsResult | undefined;
  let simulatedCount = 0;
  return {
    probabilities: independent(model, (gate, known) => {
      const cone = supergates.around(gate, CONE_LIMITS.inputs, CONE_LIMITS.gates);
      if (cone.isWhole) return supergates.probabilityOf(cone, known);
      simulatedCount++;
      // It takes another stream than the method `sampled` does, since it is compared with that.
      simulated ??= sampled(model, { seed: seed + 2 ** 32, within: WITHIN });
      return simulated.probabilities[model.graph.sourceCount + gate];
    }),
    statistics: [simulatedCones(simulatedCount, gateCount(model.graph))],
  };
}
