// @module-tag quick
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Correlations } from '../../../../electron/engine/analyses/logic-level/correlations.ts';
import { vulnerabilities } from '../../../../electron/engine/analyses/logic-level/masking/backward.ts';
import {
  ERROR,
  FourValued,
  ONE,
  OPPOSITE,
  ZERO,
} from '../../../../electron/engine/analyses/logic-level/masking/epp.ts';
import { exactByDiagrams } from '../../../../electron/engine/analyses/logic-level/masking/exact.ts';
import {
  attenuatedPs,
  latchingProbability,
  Vulnerabilities,
} from '../../../../electron/engine/analyses/logic-level/masking/hybrid.ts';
import { sampledVectors } from '../../../../electron/engine/analyses/logic-level/masking/sampled.ts';
import { range, sum } from '../../../../electron/engine/base/arrays.ts';
import { decompose } from '../../../../electron/engine/model/logic/two-input.ts';
import {
  anyModel,
  enumeratedMasking,
  fanOutFreeModel,
  forAll,
  fromFile,
  maskingBy,
  OPTIONS,
  signalsBy,
  small,
  worstOff,
} from '../../../support/logic.ts';
import { lacksShared, SHARED } from '../../../support/needs.ts';

const offBy = (method, model) => worstOff(maskingBy(method, model).probabilities, enumeratedMasking(model));
const meanOf = (values) => sum(values) / values.length;
const near = (values, decimals = 6) => values.map((value) => expect.closeTo(value, decimals));

test.for(['epp', 'backward', 'hybrid', 'sat'])('%s is exact with no fan-out', (method) =>
  forAll(
    fanOutFreeModel,
    (model) => expect(offBy(method, model)).toBeLessThan(method === 'sat' ? 1e-4 : 1e-9),
    30,
  ),
);

test('cep is exact with no fan-out, but for the errors under its threshold that it drops', () =>
  forAll(fanOutFreeModel, (model) => expect(offBy('cep', model)).toBeLessThan(1e-4), 30));

test.for(['cep', 'sat'])('%s holds where a probability dwindles past the range of a double', (method) => {
  const net = (i) => ['a', 'b', 'c'][i] ?? `x${i}`;
  const gates = range(150).map((i) => `${net(i + 3)}=${i % 2 ? 'XOR' : 'NAND'}(${net(i)},${net(i + 2)})`);
  expect(offBy(method, small('x152', gates.join(' ')).model)).toBeLessThan(1e-4);
});

test('exact equals enumeration, and sampled stays near its interval', () =>
  forAll(anyModel, (model) => {
    expect(offBy('exact', model)).toBeLessThan(1e-12);
    const found = maskingBy('sampled', model, { within: 0.01 }).probabilities.map(
      (lanes) => lanes / sampledVectors(0.01),
    );
    expect(worstOff(found, enumeratedMasking(model))).toBeLessThan(0.02);
  }));

test('under reconvergence sat errs less than cep, and cep less than epp', () => {
  const totals = { sat: 0, cep: 0, epp: 0 };
  forAll(anyModel, (model) => {
    for (const method of Object.keys(totals)) totals[method] += offBy(method, model);
  });
  expect(totals.sat).toBeLessThan(totals.cep / 2);
  expect(totals.cep).toBeLessThan(totals.epp / 2);
});

describe("Asadi and Tahoori's examples", () => {
  test('Fig. 3', () => {
    const { model, site } = small('z', 'a=NOT(x) y=AND(a,b) z=OR(y,c)', { b: 0.2, c: 0.3 });
    expect(maskingBy('epp', model).probabilities[site('a')]).toBeCloseTo(0.14, 12);
  });

  test('Fig. 5', () => {
    const { model, net, gate } = small('h', 'a=NOT(x) e=NOT(a) d=AND(a,b) g=AND(e,f) h=OR(c,d,g)', {
      b: 0.2,
      c: 0.3,
      f: 0.7,
    });
    const propagation = new FourValued(model.graph, signalsBy('exact', model));
    propagation.follow(gate('a'), () => undefined);
    expect([ZERO, ONE, ERROR, OPPOSITE].map((value) => propagation.values[4 * net('h') + value])).toEqual(
      near([0.168, 0.398, 0.042, 0.392]),
    );
    expect(enumeratedMasking(model)[0]).toBeCloseTo(0.434, 12);
  });

  test('Fig. 6(a), outputs in series', () => {
    const { model, site } = small('y z', 'a=NOT(x) y=AND(a,b,c) z=NOT(y)');
    const found = [['epp'], ['epp', { stopsAtEndpoints: true }], ['cep']].map(
      ([method, options]) => maskingBy(method, model, options).probabilities[site('a')],
    );
    expect(found).toEqual(near([0.4375, 0.25, 0.25]));
  });
});

test("Chen's 4.5: the probabilities of values and errors, and their correlations", () => {
  const { model, net } = small('x y1 y2 y3', 'x=NOT(i1) y1=AND(i1,i2) y2=OR(y1,i3) y3=AND(y2,i4)');
  const nodes = decompose(model.graph);
  const correlations = new Correlations(nodes, model.probabilities, 4);
  correlations.inject(new Map([[net('i1'), 0.5]]));
  const [x, ...ys] = ['x', 'y1', 'y2', 'y3'].map((name) => correlations.resolve(nodes.literalOf[net(name)]));
  expect(ys.map((y) => correlations.probabilityOfOne(y))).toEqual(near([0.25, 0.625, 0.3125]));
  expect(ys.map((y) => correlations.probabilityOfWrong(y >> 1))).toEqual(near([0.25, 0.125, 0.0625]));
  const pearson = (y, bitOf) => {
    const joint = correlations.jointOf(x >> 1, y >> 1);
    const meanBy = (term) =>
      sum(joint.map((probability, i) => probability * term(bitOf(i >> 2, x), bitOf(i & 3, y))));
    const p = meanBy((a) => a);
    const q = meanBy((_, b) => b);
    return (meanBy((a, b) => a * b) - p * q) / Math.sqrt(p * (1 - p) * q * (1 - q));
  };
  expect(ys.map((y) => pearson(y, (state, literal) => (state ^ literal) & 1))).toEqual(
    near([-0.5774, -0.2582, -0.1348], 3.9),
  );
  expect(ys.map((y) => pearson(y, (state) => state >> 1))).toEqual(near([0.5774, 0.378, 0.2582], 3.9));
});

test("Anglada's 4.1.1, in its printed form", () => {
  const zeros = { a: 0.1, g4: 0.7, g5: 0.015, g6: 0.325, g3: 0.004875 };
  const flips = { g3: [0.3, 0.8], g4: [0.7, 0.5], g5: [0.8, 0.3], g6: [0.9, 0.4] };
  const { model, net } = small('g1 g2', 'g3=OR(g5,g6) g1=NAND(g3,a) g2=AND(g3,g4)');
  const signals = [];
  const flipping = [];
  for (const [name, zero] of Object.entries(zeros)) signals[net(name)] = 1 - zero;
  for (const [name, [up, down]] of Object.entries(flips))
    flipping[net(name)] = zeros[name] * up + (1 - zeros[name]) * down;
  const found = vulnerabilities(model.graph, signals, (each) => flipping[each]);
  const byGate = ['g1', 'g2', 'g3', 'g4', 'g5', 'g6'].map((name) => found[net(name)]);
  expect([...byGate, meanOf(byGate)]).toEqual(
    near([1, 1, 0.785326, 0.63688, 0.078484, 0.006626, 0.584553], 5.5),
  );
});

describe('hybrid', () => {
  test('a pulse of 40 ps leaves a gate of 20 ps with 32, and is latched by either rule', () => {
    expect([40, 24, 60].map((widthPs) => attenuatedPs(widthPs, 20))).toEqual(near([32, 0, 60]));
    expect(
      ['overlap', 'cover'].map((captureRule) => latchingProbability(32, { ...OPTIONS.window, captureRule })),
    ).toEqual(near([0.062, 0.002]));
    const { model } = small('y', 'a=NOT(x) y=AND(a,b)');
    expect([...maskingBy('hybrid', model, { widthPs: 40 }).captured]).toEqual(near([0.031, 0.07]));
  });

  test('an update equals a full run, and rates only the gates before the change', () =>
    forAll(anyModel, (model) => {
      const [updated, fresh] = range(2).map(
        () => new Vulnerabilities(model.graph, signalsBy('exact', model), OPTIONS),
      );
      const changed = new Map([[model.sites.length >> 1, 45]]);
      for (const gate of model.sites) updated.rate(gate);
      expect(updated.setDelays(changed)).toBeLessThanOrEqual(model.sites.length >> 1);
      fresh.setDelays(changed);
      for (const gate of model.sites) expect(updated.rated.get(gate)).toEqual(fresh.rate(gate));
    }));
});

test('the decoder and the full adder of Anglada', () => {
  const decoder = small('y0 y1 y2 y3', 'p=NOT(a) q=NOT(b) y0=AND(p,q) y1=AND(p,b) y2=AND(a,q) y3=AND(a,b)');
  const adder = small('s co', 'x=XOR(a,b) s=XOR(x,c) g=AND(a,b) p=AND(x,c) co=OR(g,p)');
  const means = [decoder, adder].flatMap(({ model }) =>
    ['exact', 'backward'].map((method) => meanOf(maskingBy(method, model).probabilities)),
  );
  expect(means).toEqual(near([1, 0.916667, 0.9, 0.9]));
});

describe.skipIf(lacksShared())('on the public circuits', { tags: 'slow' }, () => {
  const circuit = (name) =>
    fromFile(join(SHARED, `data/circuits/iscas${name[0] === 'c' ? 85 : 89}/${name}.bench`)).model;

  test.for([
    ['c17', 0.822917, 0.833333],
    ['s27', 0.7, 0.83213],
    ['s298', 0.522644, 0.517178],
    ['s386', 0.359578, 0.373701],
    ['s1488', 0.27029, 0.266868],
    ['s1494', 0.272404, 0.268497],
  ])('%s has the exact mean %d, and %d by epp', ([name, exact, epp]) => {
    const model = circuit(name);
    const found = [
      maskingBy('exact', model).probabilities,
      exactByDiagrams(model, 1e6),
      maskingBy('epp', model, { signals: 'exact' }).probabilities,
    ];
    expect(found.map(meanOf)).toEqual(near([exact, exact, epp]));
  });

  test("c17's gates, exactly and backward", () => {
    expect([...maskingBy('exact', circuit('c17')).probabilities]).toEqual([0.625, 0.75, 0.9375, 0.625, 1, 1]);
    expect([...maskingBy('backward', circuit('c17')).probabilities]).toEqual(
      near([0.625, 0.624023, 0.90625, 0.625, 1, 1]),
    );
  });

  test.for([
    ['c432', 0.291, 0.298],
    ['c499', 0.465, 0.484],
    ['c880', 0.575, 0.491],
    ['c1355', 0.419, 0.368],
    ['c1908', 0.462, 0.289],
    // The notes' netlist has 76 more buffers, each from an input to an output.
    ['c2670', (0.414 * 1269 - 76) / 1193, (0.325 * 1269 - 76) / 1193],
    ['c3540', 0.3, 0.201],
    ['c5315', 0.351, 0.263],
    ['c6288', 0.895, 0.633],
    ['c7552', 0.403, 0.237],
  ])('%s has the sampled mean %d, and %d backward', ([name, injected, backward]) => {
    const model = circuit(name);
    const found = [
      meanOf(maskingBy('sampled', model).probabilities) / sampledVectors(0.005),
      meanOf(maskingBy('backward', model, { signals: 'sampled' }).probabilities),
    ];
    expect(worstOff(found, [injected, backward])).toBeLessThan(0.003);
  });
});
