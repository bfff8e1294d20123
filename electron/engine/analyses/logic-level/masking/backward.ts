/** Backward propagation of vulnerability (Anglada, 2015), in one pass. A stem's branches count as independent. */
import { type Circuit, gateCount, inputsOf, netCount } from '../../../model/circuit/circuit.ts';
import { probabilitiesOn, probabilityOfOne } from '../../../model/logic/probabilities.ts';
import type { MaskingMethod } from './method.ts';

/**
 * For each net. The thesis multiplies by a gate's probability of being flipped at every hop, though an error on its way needs
 * no second strike; `flipProbabilityOf` gives that printed form.
 */
export function vulnerabilities(
  circuit: Circuit,
  signals: ArrayLike<number>,
  flipProbabilityOf?: (net: number) => number,
): Float64Array {
  const missed = new Float64Array(netCount(circuit)).fill(1);
  for (const net of circuit.endpointNet) missed[net] = 0;
  const sensitive = circuit.cells.map(({ truth, inputs }) =>
    inputs.map((_, pin) => truth.map((value, state) => value ^ truth[state ^ (1 << pin)])),
  );
  for (let gate = gateCount(circuit) - 1; gate >= 0; gate--) {
    const probabilities = probabilitiesOn(circuit, gate, signals);
    const onward = 1 - missed[circuit.sourceCount + gate];
    for (const [pin, net] of inputsOf(circuit, gate).entries())
      missed[net] *=
        1 -
        probabilityOfOne(sensitive[circuit.gateCell[gate]][pin], probabilities) *
          (flipProbabilityOf?.(net) ?? 1) *
          onward;
  }
  return missed.map((probability) => 1 - probability);
}

export const backward: MaskingMethod = {
  signals: 'cones',
  isShared: false,
  run({ network: { circuit, sites }, signals }) {
    const byNet = vulnerabilities(circuit, signals);
    return { probabilities: Float64Array.from(sites, (gate) => byNet[circuit.sourceCount + gate]) };
  },
};
