// @module-tag quick
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findConflicts } from '../../../../electron/engine/analyses/logic-level/signals/compatible-inputs.ts';
import { sampleGroups, tiedInputs } from '../../../../electron/engine/analyses/logic-level/signals/romc.ts';
import { range, sum } from '../../../../electron/engine/base/arrays.ts';
import { Random } from '../../../../electron/engine/base/random.ts';
import {
  anyModel,
  enumeratedSignals,
  fanOutFreeModel,
  forAll,
  fromFile,
  signalsBy,
  small,
  worstOff,
} from '../../../support/logic.ts';
import { lacksShared, SHARED } from '../../../support/needs.ts';

const offBy = (method, model, options) =>
  worstOff(signalsBy(method, model, options), enumeratedSignals(model));

test.for(['independent', 'correlated', 'bam', 'possibilistic', 'cones', 'hybrid', 'exact'])(
  '%s is exact with no fan-out',
  (method) => forAll(fanOutFreeModel, (model) => expect(offBy(method, model)).toBeLessThan(1e-9), 30),
);

test.for(['exact', 'cones', 'hybrid'])('%s equals enumeration on small circuits of any shape', (method) =>
  forAll(anyModel, (model) => expect(offBy(method, model)).toBeLessThan(1e-9)),
);

test('sampling stays near its interval, and the approximations stay probabilities', () =>
  forAll(anyModel, (model) => {
    expect(offBy('sampled', model, { within: 0.01 })).toBeLessThan(0.02);
    const found = signalsBy('romc', model);
    const expected = enumeratedSignals(model);
    for (const net of model.graph.endpointNet)
      expect(Math.abs(found[net] - expected[net])).toBeLessThan(0.011);
    for (const method of ['correlated', 'bam', 'possibilistic'])
      expect(
        signalsBy(method, model).every((probability) => probability >= 0 && probability <= 1 + 1e-12),
        method,
      ).toBe(true);
  }));

test("Yu's Fig. 2.1: independence gives 0.21875, and the corrections 0.125", () => {
  const { model, net } = small('y', 'a=AND(x1,x2) b=AND(x3,x4) c=OR(a,b) n=NOT(x4) y=AND(c,n)');
  expect(signalsBy('independent', model)[net('y')]).toBe(0.21875);
  for (const method of ['bam', 'possibilistic', 'cones', 'exact'])
    expect(signalsBy(method, model)[net('y')], method).toBeCloseTo(0.125, 12);
});

describe('reduced-ordered Monte Carlo', () => {
  test("Yu's Fig. 2.2 is exact with four vectors", () => {
    const { model, net } = small('z', 'n=NOT(x1) a=AND(n,x2) b=AND(x1,x3) z=OR(a,b) unused=NOT(x4)');
    expect(
      tiedInputs(model, findConflicts(model.graph).conflicts).find((group) => group.includes(net('x2'))),
    ).toContain(net('x3'));
    for (const seed of range(5))
      expect(signalsBy('romc', model, { sampleBits: 2, seed })[net('z')]).toBe(0.5);
    expect(signalsBy('romc', model)[net('a')]).toBeNaN();
  });

  test('his 2.4 has its six compatible pairs', () => {
    const { model, net } = small(
      'g',
      'a=NAND(x1,x2) b=OR(a,x4) n=NOT(x3) c=AND(n,b) d=NAND(x5,x6) e=AND(x3,d) g=OR(c,e)',
    );
    const against = findConflicts(model.graph).conflicts;
    const pairs = [1, 2, 3, 4, 5, 6].flatMap((a, i, all) =>
      all
        .slice(i + 1)
        .filter((b) => !against[net(`x${a}`)].has(net(`x${b}`)))
        .map((b) => `${a}${b}`),
    );
    expect(pairs).toEqual(['15', '16', '25', '26', '45', '46']);
    expect(signalsBy('romc', model, { sampleBits: 4 })[net('g')]).toBe(0.8125);
  });

  test('his Fig. 2.5 has the variance 3/128, where plain sampling has 1/16', () => {
    const { model, net } = small(
      'z',
      'cd=AND(c,d) na=NOT(a) nb=NOT(b) t=XOR(a,cd) u=AND(nb,t) v=AND(na,b) z=OR(u,v)',
    );
    const groups = [...'abcd'].map((name) => [net(name)]);
    const squares = range(2000).map(
      (seed) => (sampleGroups(model, groups, 2, new Random(seed, 0)).probabilities[net('z')] - 0.5) ** 2,
    );
    expect(sum(squares) / 2000 / (3 / 128)).toBeCloseTo(1, 0.7);
  });
});

describe.skipIf(lacksShared())("on ISCAS'85", { tags: 'slow' }, () => {
  const circuit = (name) => fromFile(join(SHARED, `data/circuits/iscas85/${name}.bench`)).model;

  test("c17's outputs are 0.5625, and BAM has one at 0.578125", () => {
    const model = circuit('c17');
    const outputsBy = (method) => Array.from(model.graph.endpointNet, (net) => signalsBy(method, model)[net]);
    expect(outputsBy('bam')).toEqual([0.5625, 0.578125]);
    expect(outputsBy('cones')).toEqual([0.5625, 0.5625]);
  });

  test.for(['c432', 'c880', 'c1355'])('each correction helps on %s, and hybrid is within 0.001', (name) => {
    const model = circuit(name);
    const exact = signalsBy('exact', model);
    const errorOf = (method) =>
      sum(signalsBy(method, model).map((probability, net) => Math.abs(probability - exact[net]))) /
      model.sites.length;
    for (const method of ['correlated', 'bam', 'possibilistic', 'cones'])
      expect(errorOf(method), method).toBeLessThan(0.7 * errorOf('independent'));
    expect(errorOf('hybrid')).toBeLessThan(0.001);
  });
});
