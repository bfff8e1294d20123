import { expect, test } from 'vitest';
import {
  fitCrossSection,
  neutronFactor,
} from '../../../../electron/engine/analyses/environments/environments.ts';
import { withContext } from '../../../support/design-context.ts';
import { exhaustiveFit } from '../../../support/exhaustive.ts';
import { written } from '../../../support/files.ts';
import { callsTo } from '../../../support/service.ts';

const netlist = written('two.bench', 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\np = NAND(a, b)\ny = NOT(p)');

test('the neutron flux has its check values, and is lower at the equator', () => {
  expect([0, 1609, 3000].map((altitudeM) => neutronFactor(altitudeM, 2.08).toFixed(2))).toEqual([
    '1.00',
    '3.90',
    '10.74',
  ]);
  expect(neutronFactor(0, 15)).toBeLessThan(0.7);
});

test("a Weibull curve's parameters are found from its points", () => {
  const lets = [1, 2, 3, 5, 8, 12, 20, 35, 60];
  const sections = lets.map((each) => (each > 1.5 ? 4 * (1 - Math.exp(-(((each - 1.5) / 12) ** 1.4))) : 0));
  expect(fitCrossSection(lets, sections)).toMatchObject({
    saturationUm2: expect.closeTo(4, 1),
    thresholdLet: expect.closeTo(1.5, 1),
    widthLet: expect.closeTo(12, 1),
    shape: expect.closeTo(1.4, 1),
  });
  expect(fitCrossSection([1, 2, 3], [0, 0, 1])).toBeUndefined();
});

test(
  "an ion's cross-section is the enumerated area in which its charge is captured",
  { tags: 'slow' },
  async () => {
    const { environments } = (
      await callsTo()('study', {
        netlist,
        precision: 0.01,
        studies: { environments: { lets: [4, 0.1], depthUm: 2, altitudeM: 3000 } },
      })
    ).studies;
    const sectionUm2 = await withContext(
      { netlist, settings: { chargeFc: 4 * 2 * 10.36 } },
      ({ model, settings }) => exhaustiveFit(model, settings).fit / (3.6 * settings.fluxPerM2S * settings.k),
    );
    expect(environments.heavyIons.map((ion) => ion.sectionUm2 / sectionUm2)).toEqual([
      0,
      expect.closeTo(1, 1.4),
    ]);
    expect(environments.neutrons.fit / environments.groundFit).toBeCloseTo(10.74, 2);
    expect(environments.avionics.factor).toBeCloseTo(6000 / 13);
  },
);

test.each(['doubleExponential', 'biasDependent'])(
  'a %s strike gives the pulse that ngspice gives',
  async (strikeShape) => {
    const events = [
      { vector: '01', strikes: [{ instance: 'p', node: 'Y', junction: 'n', chargeFc: 70 }] },
      { vector: '11', strikes: [{ instance: 'p', node: 'Y', junction: 'p', chargeFc: 70 }] },
    ];
    const edgesPs = async (engine, settings) =>
      (await callsTo()('strike', { netlist, events, engine, settings })).events.flatMap(({ wrongPs }) =>
        wrongPs.y.flat(),
      );
    const ours = await edgesPs('table', { strikeShape });
    const theirs = await edgesPs('ngspice', { strikeShape });
    const plain = await edgesPs('table', {});
    expect(ours).toHaveLength(4);
    for (const [i, ps] of ours.entries()) expect(Math.abs(ps - theirs[i])).toBeLessThan(2);
    expect(Math.abs(ours[1] - plain[1])).toBeGreaterThan(4);
  },
);
