/**
 * The possibilistic algorithm with cone simulation (Anglada, 2015): the cone that holds a gate's reconvergence is
 * enumerated, with its inputs taken as independent. Where it is too large, the part nearest the gate is.
 */
import { coneTable, unpacked } from '../../../model/logic/cone-table.ts';
import { type Cone, Cones } from '../../../model/logic/cones.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { meanOver } from '../../../model/logic/probabilities.ts';
import { TwoInputNetwork } from '../../../model/logic/two-input.ts';
import { possibilistic } from './possibilistic.ts';

export const CONE_LIMITS = { inputs: 12, gates: 100 };

export const probabilityInCone = (nodes: TwoInputNetwork, cone: Cone, known: Float64Array): number =>
  meanOver(
    unpacked(coneTable(nodes, cone), cone.inputs.length),
    cone.inputs.map((net) => known[net]),
  );

export function withCones(model: LogicModel): Float64Array {
  const cones = new Cones(model.graph);
  const nodes = new TwoInputNetwork(model.graph);
  return possibilistic(model, (gate, known) => {
    const cone = cones.around(gate, CONE_LIMITS.inputs, CONE_LIMITS.gates);
    return cone.isWhole || cone.gates.length > 1 ? probabilityInCone(nodes, cone, known) : undefined;
  });
}
