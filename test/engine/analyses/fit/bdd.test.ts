import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../../../electron/engine/analyses/fit/analyze.ts';
import { EventPropagator } from '../../../../electron/engine/analyses/fit/bdd/follow-events.ts';
import { range, sum } from '../../../../electron/engine/base/arrays.ts';
import { captureProbability } from '../../../../electron/engine/model/capture.ts';
import { findNeighbours, neighboursOf } from '../../../../electron/engine/model/layout/neighbours.ts';
import { signalProbabilities } from '../../../../electron/engine/simulate/logic/signal-probabilities.ts';
import { allVectors, evaluate, pinsOf, stateOf } from '../../../support/circuits.ts';
import { inlineJob, withContext } from '../../../support/design-context.ts';
import { exhaustiveFit } from '../../../support/exhaustive.ts';
import { written } from '../../../support/files.ts';
import { example, lacksShared, SHARED } from '../../../support/needs.ts';
import { callsTo } from '../../../support/service.ts';
import { countsIn } from '../../../support/statistics.ts';

const tangle = written(
  'tangle.bench',
  'INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\nOUTPUT(z)\nOUTPUT(s)\np = NAND(a, b)\nq = NOT(p)\nr = NOR(p, c)\ns = NAND(p, q, c)\nt = XOR(q, r)\ny = NAND(s, t)\nz = NOR(t, t)',
);
const chain = written(
  'chain.bench',
  'INPUT(a)\nINPUT(b)\nINPUT(c)\nINPUT(d)\nOUTPUT(q)\nOUTPUT(y)\np = NAND(a, b)\nq = NOR(p, c)\nr = NOT(q)\ny = NAND(r, d)',
);
const options = { method: 'bdd', seed: 1, precision: 0.01 };
const offBy = (value, truth) => Math.abs(value / truth - 1);

/** Every vector, site and neighbour's site in turn, through the given table of pulses. No diagram. */
function enumerated({ circuit, settings, neighbours }, pulses, probabilityOf) {
  const gateFit = Array.from(circuit.gateCell, () => 0);
  const netFit = new Map();
  const { multipleShare, chargeFc, chargeSharing } = settings;
  for (const vector of allVectors(circuit.bitCount)) {
    const values = evaluate(circuit, vector);
    const sitesOf = (gate) => circuit.cells[circuit.gateCell[gate]].sites[stateOf(circuit, gate, values)];
    const count = (gate, strikes, rate) => {
      const onNets = values.slice(0, circuit.sourceCount);
      for (const each of gateFit.keys())
        onNets.push(
          pulses.through(
            each,
            pinsOf(circuit, each).map((net) => onNets[net]),
            strikes[each],
          ),
        );
      const wrong = [...circuit.endpointNet].map((net) => pulses.wrongPsOf(onNets[net]));
      gateFit[gate] += rate * captureProbability(wrong.flat(), settings);
      for (const [i, net] of circuit.endpointNet.entries())
        netFit.set(net, (netFit.get(net) ?? 0) + rate * captureProbability(wrong[i], settings));
    };
    for (const gate of gateFit.keys())
      for (const site of sitesOf(gate)) {
        const rate = 3.6 * settings.fluxPerM2S * settings.k * site.areaUm2 * probabilityOf(vector);
        const first = { [gate]: { ...site, chargeFc } };
        const around = neighboursOf(neighbours, gate);
        count(gate, first, rate * (around.length > 0 ? 1 - multipleShare : 1));
        for (const other of around)
          for (const second of sitesOf(other)) {
            const share = second.areaUm2 / sum(sitesOf(other).map(({ areaUm2 }) => areaUm2)) / around.length;
            count(
              gate,
              { ...first, [other]: { ...second, chargeFc: chargeFc * chargeSharing } },
              rate * multipleShare * share,
            );
          }
      }
  }
  return { gateFit, netFit };
}

test.each([
  ['reconvergent paths', tangle, 1, 1e-3],
  ['the example', example('reconvergence.blif'), 1, 1e-3],
  ['a chain, cut in two', chain, 2, 0.03],
])('on %s, bdd equals exhaustive simulation of the same pulses', (_, netlist, partitions, tolerance) => {
  const settings = { chargeFc: 45, multipleShare: 0.3, chargeSharing: 0.8 };
  return withContext({ netlist, settings }, ({ design, model, settings: all }) => {
    const { circuit } = design;
    const probabilities = Float32Array.from(range(circuit.bitCount), (bit) => [0.25, 0.5, 0.75][bit % 3]);
    const input = {
      circuit,
      model,
      settings: all,
      neighbours: findNeighbours(design, undefined, 1),
      partitions,
      gates: [...circuit.gateCell.keys()],
      nodeBudget: 1e6,
      prune: 0,
      seed: 1,
      signalProbabilities: signalProbabilities({ graph: circuit, seed: 1, vectors: { probabilities } }),
    };
    const propagator = new EventPropagator(input);
    const ours = propagator.run();
    const probabilityOf = (vector) =>
      [...vector].reduce(
        (probability, value, bit) => probability * Math.abs(1 - value - probabilities[bit]),
        1,
      );
    const truth = enumerated(input, propagator.context.pulses, probabilityOf);
    expect(sum(truth.gateFit)).toBeGreaterThan(0);
    // The union of spans is kept in sixteenths of a picosecond, and an endpoint's own spans are not rounded at all.
    for (const [gate, fit] of truth.gateFit.entries())
      expect(Math.abs(ours.gateFit[gate] - fit)).toBeLessThanOrEqual(tolerance * fit);
    for (const [net, fit] of truth.netFit)
      expect(Math.abs(ours.netFit[net] - fit)).toBeLessThanOrEqual(
        (partitions === 1 ? 1e-12 : tolerance) * fit,
      );
  });
});

test.each([
  ['the spectrum', {}],
  ['one charge, the overlap rule and a short clock', { chargeFc: 50, captureRule: 'overlap', clockPs: 120 }],
])('under %s, bdd is within 6% of the whole circuit at transistor level', (_, given) =>
  withContext({ netlist: tangle, settings: given }, async ({ context, model, settings, job }) => {
    const ours = await analyze(inlineJob(job.cache), context, options);
    const truth = exhaustiveFit(model, settings);
    expect(ours.bdd.parts).toBe(1);
    expect(countsIn(ours)).toMatchObject({ 'bdd.halvedParts': [0, 1], 'bdd.prunedCases': [0, 0] });
    expect(offBy(ours.fit, truth.fit)).toBeLessThan(0.06);
    expect(offBy(ours.susceptibility, sum(truth.endpointFit) / truth.strikes)).toBeLessThan(0.06);
    expect(ours.byClock.find(({ clockPs }) => clockPs === settings.clockPs).fit / ours.fit).toBeCloseTo(1, 9);
  }),
);

test('parts adapt to a budget on any threads, and too few parts are refused', { tags: 'slow' }, async () => {
  const netlist = written('budget.v', readFileSync(example('alu.v')));
  const request = { netlist, method: 'bdd', nodeBudget: 1500, settings: { chargeFc: 40 } };
  const [one, two] = await Promise.all(
    [1, 2].map((threads) => callsTo()('analyze', { ...request, threads })),
  );
  expect(one).toEqual(two);
  expect(one.bdd.parts).toBeGreaterThan(1);
  // Each halving makes one more part.
  expect(countsIn(one)['bdd.halvedParts'][0]).toBe(one.bdd.parts - 1);
  expect(countsIn(one)['bdd.prunedCases'][0]).toBeGreaterThan(0);
  expect(one.bdd.peakNodes).toBeLessThanOrEqual(1500);
  await expect(callsTo()('analyze', { ...request, partitions: 1 })).rejects.toThrow(
    /budget.v: the BDDs need more than 1500 nodes/,
  );
});

test.skipIf(lacksShared()).each(['c880', 'c1355'])(
  "at its paper's set-up, bdd is within 10% of transient on %s",
  { tags: 'slow' },
  (name) => {
    const settings = { chargeFc: 15, multipleShare: 0.1, setupPs: 22, holdPs: -7 };
    const netlist = join(SHARED, `data/circuits/iscas85/${name}.bench`);
    return withContext({ netlist, library: 'ptm32', settings }, async ({ context, job }) => {
      const peer = await analyze(job, context, { ...options, method: 'transient', precision: 0.03 });
      expect(offBy((await analyze(job, context, options)).fit, peer.fit)).toBeLessThan(0.1);
    });
  },
);
