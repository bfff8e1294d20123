import { expect, test } from 'vitest';
import { analyze } from '../../../../electron/engine/analyses/fit/analyze.ts';
import { worstPairs } from '../../../../electron/engine/analyses/fit/sampling/worst-pairs.ts';
import { range, sum } from '../../../../electron/engine/base/arrays.ts';
import { captureProbability } from '../../../../electron/engine/model/capture.ts';
import { findNeighbours, neighboursOf } from '../../../../electron/engine/model/layout/neighbours.ts';
import { StrikeSimulator } from '../../../../electron/engine/simulate/transient/strike-simulator.ts';
import { allVectors, bound, evaluate, stateOf } from '../../../support/circuits.ts';
import { withContext } from '../../../support/design-context.ts';
import { exhaustiveFit } from '../../../support/exhaustive.ts';
import { written } from '../../../support/files.ts';

const TEXT =
  'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\np = NAND(a, b)\nq = NOT(b)\nr = NOR(p, q)\nz = NOT(p)\ny = NOT(r)';
const WIRED = { p: 'qrz', q: 'pr', r: 'pqyz', z: 'pr', y: 'r' };
const netlist = written('five.bench', TEXT);
const STEPS_PER_QS = 6;

const listed = ({ gateNames }, neighbours) =>
  Object.fromEntries(
    gateNames.map((name, gate) => [
      name,
      Array.from(neighboursOf(neighbours, gate), (other) => gateNames[other])
        .sort()
        .join(''),
    ]),
  );

/** The rate if every strike on a gate of `around` hit one of the gates listed for it too. */
function enumerated({ design: { gateNames, circuit }, model, settings }, around) {
  const simulator = new StrikeSimulator(model);
  const vectors = allVectors(circuit.bitCount);
  const spectrum = range(14 * STEPS_PER_QS).map((i) => (i + 0.5) / STEPS_PER_QS);
  let fit = 0;
  for (const vector of vectors) {
    const sitesOf = (name) => {
      const gate = gateNames.indexOf(name);
      return circuit.cells[circuit.gateCell[gate]].sites[
        stateOf(circuit, gate, evaluate(circuit, vector))
      ].map((site) => ({ ...site, gate }));
    };
    for (const [name, others] of Object.entries(around))
      for (const first of sitesOf(name))
        for (const sites of Array.from(others, sitesOf))
          for (const second of sites) {
            const qs = first.junction === 'n' ? settings.qsNmosFc : settings.qsPmosFc;
            const charges = settings.chargeFc
              ? [[settings.chargeFc, 1]]
              : spectrum.map((x) => [x * qs, Math.exp(-x) / STEPS_PER_QS]);
            const share =
              second.areaUm2 / sum(sites.map(({ areaUm2 }) => areaUm2)) / others.length / vectors.length;
            const outcomes = simulator.runEvents(
              charges.map(([chargeFc]) => ({
                vector,
                strikes: [
                  { ...first, chargeFc },
                  { ...second, chargeFc: settings.chargeSharing * chargeFc },
                ],
              })),
            );
            fit +=
              3.6 *
              settings.fluxPerM2S *
              settings.k *
              first.areaUm2 *
              share *
              sum(
                outcomes.map(
                  (wrong, i) => charges[i][1] * captureProbability([...wrong.values()].flat(), settings),
                ),
              );
          }
  }
  return fit;
}

test('without a placement, neighbours are drivers, readers, and those that share either', () => {
  const design = bound('five.bench', TEXT);
  expect(listed(design, findNeighbours(design, undefined, 1))).toEqual(WIRED);
});

test('with one, they are the cells within the gap', () => {
  const design = bound('five.bench', TEXT);
  const boxesUm = new Map(
    Object.entries({
      p: [0, 0, 1, 1],
      y: [1, 0, 3, 1],
      q: [4.9, 0, 1, 1],
      r: [0, 2.5, 1, 1],
      z: [6.7, 1.8, 1, 1],
    }),
  );
  expect([1, 1.5].map((gapUm) => listed(design, findNeighbours(design, { boxesUm }, gapUm)))).toEqual([
    { p: 'y', y: 'pq', q: 'y', r: '', z: '' },
    { p: 'ry', y: 'pqr', q: 'yz', r: 'py', z: 'q' },
  ]);
});

test.each([
  ['the spectrum', 'auto', { multipleShare: 0.6, chargeSharing: 0.8 }],
  ['one charge', 'transient', { multipleShare: 1, chargeFc: 50 }],
])('the FIT with multiple events is near enumeration under %s, by %s', { tags: 'slow' }, (_, method, given) =>
  withContext({ netlist, settings: given }, async (loaded) => {
    const single = exhaustiveFit(loaded.model, loaded.settings).fit;
    const truth = single + given.multipleShare * (enumerated(loaded, WIRED) - single);
    expect(truth / single).toBeGreaterThan(1.1);
    const { fit } = await analyze(loaded.job, loaded.context, { method, precision: 0.02, seed: 1 });
    expect(Math.abs(fit / truth - 1)).toBeLessThan(0.03);
  }),
);

test('every pair is ranked, near its enumerated rate', () =>
  withContext({ netlist }, async (loaded) => {
    const { pairs, pairCount } = await worstPairs(loaded.job, loaded.context, { seed: 1, count: 30 });
    expect([pairCount, pairs.length]).toEqual([6, 6]);
    for (const {
      gates: [a, b],
      fit,
      interval,
    } of pairs)
      expect(Math.abs(fit - enumerated(loaded, { [a]: b, [b]: a })), a + b).toBeLessThan(
        interval[1] - interval[0],
      );
    expect(pairs).toEqual(pairs.toSorted((a, b) => b.fit - a.fit));
  }));
