/**
 * Signal probabilities as Chinta and Dannina (2018) announce them; the design is ours. A gate whose inputs share no
 * source takes the independence rule, a small reconvergent cone is enumerated, and a large one is simulated.
 */
import { Cones } from '../../../model/logic/cones.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { TwoInputNetwork } from '../../../model/logic/two-input.ts';
import { CONE_LIMITS, probabilityInCone } from './cones.ts';
import { independent } from './independent.ts';
import { sampled } from './sampled.ts';

/** The half-width of a simulated net's 95% interval, at most. */
const WITHIN = 0.0015;

export function hybrid(model: LogicModel, { seed }: { seed: number }): Float64Array {
  const { graph } = model;
  const cones = new Cones(graph);
  const nodes = new TwoInputNetwork(graph);
  let simulated: Float64Array | undefined;
  return independent(model, (gate, known) => {
    const cone = cones.around(gate, CONE_LIMITS.inputs, CONE_LIMITS.gates);
    if (cone.isWhole) return probabilityInCone(nodes, cone, known);
    // Another stream than that of `sampled`, which this is held against.
    simulated ??= sampled(model, { seed: seed + 2 ** 32, within: WITHIN });
    return simulated[graph.sourceCount + gate];
  });
}
