import { captureProbability } from '../../electron/engine/model/capture.ts';
import { StrikeSimulator } from '../../electron/engine/simulate/transient/strike-simulator.ts';
import { allVectors, evaluate, stateOf } from './circuits.ts';

const STEPS_PER_QS = 16;
const LAST_QS = 20;

/** The FIT as it is defined: every vector and site, and the midpoint rule over the charge. No sampling, no maps. */
export function exhaustiveFit(model, settings, vectors = allVectors(model.circuit.bitCount)) {
  const { circuit } = model;
  const simulator = new StrikeSimulator(model);
  const totals = {
    fit: 0,
    strikes: 0,
    wrong: 0,
    /** The rate of pulses at the endpoints, times their width. */
    wrongPs: 0,
    gateFit: Array.from(circuit.gateCell, () => 0),
    endpointFit: Array.from(circuit.endpointNet, () => 0),
  };
  for (const vector of vectors) {
    const values = evaluate(circuit, vector);
    for (const [gate, cell] of circuit.gateCell.entries()) {
      for (const { node, junction, areaUm2 } of circuit.cells[cell].sites[stateOf(circuit, gate, values)]) {
        const rate = (3.6e12 * settings.fluxPerM2S * settings.k * areaUm2 * 1e-12) / vectors.length;
        const qs = junction === 'n' ? settings.qsNmosFc : settings.qsPmosFc;
        const spectrum = Array.from(
          { length: STEPS_PER_QS * LAST_QS },
          (_, i) => (i + 0.5) / STEPS_PER_QS,
        ).map((x) => [x * qs, Math.exp(-x) / STEPS_PER_QS]);
        const charges = settings.chargeFc ? [[settings.chargeFc, 1]] : spectrum;
        const outcomes = simulator.runEvents(
          charges.map(([chargeFc]) => ({ vector, strikes: [{ gate, node, junction, chargeFc }] })),
        );
        totals.strikes += rate;
        for (const [i, wrong] of outcomes.entries()) {
          const weight = rate * charges[i][1];
          const fit = weight * captureProbability([...wrong.values()].flat(), settings);
          totals.fit += fit;
          totals.gateFit[gate] += fit;
          for (const [a, b] of [...wrong.values()].flat()) totals.wrongPs += weight * (b - a);
          if (wrong.size > 0) totals.wrong += weight;
          for (const [endpoint, net] of circuit.endpointNet.entries())
            totals.endpointFit[endpoint] += weight * captureProbability(wrong.get(net) ?? [], settings);
        }
      }
    }
  }
  return totals;
}
