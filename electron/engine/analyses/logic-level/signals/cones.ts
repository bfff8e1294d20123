/**
 * Signal probabilities by the possibilistic algorithm with cone simulation (Anglada, 2015). The cone that holds a
 * gate's reconvergence is enumerated, with its inputs taken as independent. Where the cone is too large, only the
 * part nearest the gate is enumerated, and if there is no such part the possibilistic estimate stands.
 */
import { defineStatistic } from '../../../base/index.ts';
import { gateCount } from '../../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { Supergates } from '../../../model/logic/supergates.ts';
import type { SignalsResult } from './independent.ts';
import { possibilistic } from './possibilistic.ts';

export const CONE_LIMITS = { inputs: 12, gates: 100 };

const cutCones = defineStatistic(
  'cones.cut',
  'Gates whose cone of reconvergence was too large to be enumerated whole',
);

export function withCones(model: LogicModel): SignalsResult {
  const supergates = new Supergates(model.graph);
  let cutCount = 0;
  return {
    probabilities: possibilistic(model, (gate, known) => {
      const cone = supergates.around(gate, CONE_LIMITS.inputs, CONE_LIMITS.gates);
      cutCount += Number(!cone.isWhole);
      return cone.isWhole || cone.gates.length > 1 ? supergates.probabilityOf(cone, known) : undefined;
    }),
    statistics: [cutCones(cutCount, gateCount(model.graph))],
  };
}
