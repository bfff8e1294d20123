import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../../../electron/engine/analyses/fit/analyze.ts';
import { captureOf } from '../../../../electron/engine/analyses/fit/mepp/capture.ts';
import { attenuatedPs } from '../../../../electron/engine/analyses/fit/mepp/gate-delays.ts';
import { propagate, throughGate } from '../../../../electron/engine/analyses/fit/mepp/propagation.ts';
import { injectFlips } from '../../../../electron/engine/analyses/fit/mepp/timed-injection.ts';
import { range, sum } from '../../../../electron/engine/base/arrays.ts';
import { captureProbability } from '../../../../electron/engine/model/capture.ts';
import { signalProbabilities } from '../../../../electron/engine/simulate/logic/signal-probabilities.ts';
import { allVectors, bound, evaluate } from '../../../support/circuits.ts';
import { withContext } from '../../../support/design-context.ts';
import { written } from '../../../support/files.ts';
import { lacksShared, SHARED } from '../../../support/needs.ts';
import { callsTo } from '../../../support/service.ts';

const WINDOW = { clockPs: 1000, setupPs: 20, holdPs: 10, captureRule: 'overlap' };
const waveOf = (wrongZero, wrongOne, one) => ({
  timesPs: [0, 80],
  wrongZero: [wrongZero, 0],
  wrongOne: [wrongOne, 0],
  one,
});

/** The rules, and injection under every vector. Edges are sharp, and the delays differ. */
function bothWays(text, widths, window) {
  const { circuit, gateNames } = bound('x.bench', text);
  const delays = {
    delayPs: circuit.gateCell.map((_, gate) => 5 + 3 * gate),
    edgePs: circuit.gateCell.map(() => 0),
  };
  const flips = Object.entries(widths).map(([name, widthPs]) => ({ gate: gateNames.indexOf(name), widthPs }));
  const byRules = range(2 ** flips.length).map((values) => {
    const valued = flips.map((flip, i) => ({ ...flip, value: (values >> i) & 1 }));
    const { probability, waves } = propagate(
      circuit,
      delays,
      signalProbabilities({ graph: circuit, seed: 1 }),
      valued,
    );
    return probability * captureOf(circuit, waves, window).captured;
  });
  const injected = allVectors(circuit.bitCount).map((vector) =>
    captureProbability(
      injectFlips(circuit, delays, (net) => evaluate(circuit, vector)[net], flips),
      window,
    ),
  );
  return [sum(byRules), sum(injected) / injected.length];
}

test('the one rule gives those of Fazeli et al. for AND and OR', () => {
  // P1 is 0.5 and 0.1, and P0 is 0.2 and 0.25.
  const inputs = [waveOf(0.1, 0.2, 0.6), waveOf(0.3, 0.35, 0.4)];
  const [and, or] = [
    [0, 0, 0, 1],
    [0, 1, 1, 1],
  ].map((truth) => throughGate(truth, inputs));
  expect(and.wrongOne[0]).toBeCloseTo(0.7 * 0.45 - 0.05, 12);
  expect(and.wrongZero[0]).toBeCloseTo(0.6 * 0.4 - 0.05, 12);
  expect(or.wrongOne[0]).toBeCloseTo(0.4 * 0.6 - 0.05, 12);
  expect(or.wrongZero[0]).toBeCloseTo(0.3 * 0.55 - 0.05, 12);
});

test('a 40 ps pulse leaves a gate with a 40 ps edge 32 ps wide, and is latched by either rule', () => {
  const delays = { delayPs: [20], edgePs: [40] };
  expect([40, 24, 50].map((widthPs) => attenuatedPs(delays, 0, widthPs))).toEqual([32, 0, 50]);
  const waves = new Map([[0, { ...waveOf(1, 0, 1), timesPs: [0, 32] }]]);
  const capturedBy = (captureRule) =>
    captureOf({ netEndpoint: [0] }, waves, { ...WINDOW, captureRule }).captured;
  expect(['overlap', 'cover'].map(capturedBy)).toEqual([
    expect.closeTo(0.062, 12),
    expect.closeTo(0.002, 12),
  ]);
});

test('endpoints share their clock edge, and one that no error reaches adds nothing', () => {
  const waves = new Map([0, 1].map((net) => [net, waveOf(1, 0, 1)]));
  expect(captureOf({ netEndpoint: range(100) }, waves, WINDOW)).toMatchObject({
    captured: expect.closeTo(0.11, 12),
    capturedApart: expect.closeTo(1 - 0.89 ** 2, 12),
  });
});

const TREE = `${[...'abcde'].map((name) => `INPUT(${name})\n`).join('')}OUTPUT(y)\np = NAND(a, b)\nq = NOR(c, d)\nr = XOR(p, q)\ny = NAND(r, e)`;
const SELF = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nx = NAND(a, b)\nn = NOT(x)\ny = NAND(x, n)';

test.each([
  ['one flip in a tree', TREE, { p: 80 }, WINDOW],
  [
    'the same under the cover rule and a short clock',
    TREE,
    { p: 80 },
    { ...WINDOW, clockPs: 70, captureRule: 'cover' },
  ],
  ['two drivers of a gate', TREE, { p: 80, q: 50 }, WINDOW],
  ['a gate and its reader', TREE, { r: 80, y: 50 }, { ...WINDOW, setupPs: 0, holdPs: 0 }],
  ['a pulse that meets its own inverse', SELF, { x: 80 }, WINDOW],
])('the rules are exact for %s', (_, text, widths, window) => {
  const [byRules, injected] = bothWays(text, widths, window);
  expect(injected).toBeGreaterThan(0);
  expect(byRules).toBeCloseTo(injected, 12);
});

test('the method is within 15% of the transistors on a tree, with double events too', () =>
  withContext(
    { netlist: written('tree.bench', TREE), settings: { multipleShare: 0.3, chargeFc: 80 } },
    async ({ context, job }) => {
      const [ours, peer] = await Promise.all(
        ['mepp', 'transient'].map((method) => analyze(job, context, { method, seed: 1, precision: 0.02 })),
      );
      expect(Math.abs(ours.fit / peer.fit - 1)).toBeLessThan(0.15);
      expect(ours.endpointFit[0] / ours.fit).toBeCloseTo(1, 9);
    },
  ));

test.skipIf(lacksShared()).each(['s27', 's298', 's1423'])(
  'on %s the rules are within 0.025 of injection',
  { tags: 'slow' },
  async (name) => {
    const { studies } = await callsTo()('study', {
      netlist: join(SHARED, `data/circuits/iscas89/${name}.bench`),
      states: 'uniform',
      settings: { captureRule: 'overlap' },
      studies: { mepp: { sample: 100 } },
    });
    expect(studies.mepp.injected).toBeGreaterThan(0.025);
    expect(Math.abs(studies.mepp.mepp - studies.mepp.injected)).toBeLessThan(0.025);
  },
);
