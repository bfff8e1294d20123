import { expect, test } from 'vitest';
import { analyze } from '../../../../electron/engine/analyses/fit/analyze.ts';
import { studentT } from '../../../../electron/engine/analyses/fit/sampling/strike-totals.ts';
import { range, sum } from '../../../../electron/engine/base/arrays.ts';
import { inlineJob, withContext } from '../../../support/design-context.ts';
import { exhaustiveFit } from '../../../support/exhaustive.ts';
import { written } from '../../../support/files.ts';

const netlist = written(
  'small.bench',
  'INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\np = NAND(a, b)\nr = NOR(p, c)\ns = XOR(p, q)\nt = AND(s, c)\ny = OR(r, t)\nq = DFF(s)',
);

const offBy = (value, truth) => Math.abs(value / truth - 1);

test('over 200 seeds, about 95% of the intervals hold the exhaustive value', { tags: 'slow' }, () =>
  withContext({ netlist, states: 'uniform' }, async ({ context, model, settings, job }) => {
    const truth = exhaustiveFit(model, settings).fit;
    const results = [];
    for (const seed of range(200))
      results.push(await analyze(inlineJob(job.cache), context, { method: 'auto', precision: 0.02, seed }));
    const held = results.filter(({ interval: [low, high] }) => low <= truth && truth <= high).length;
    const bias = sum(results.map(({ fit }) => fit)) / 200 / truth - 1;
    console.log(
      `${held} of 200 intervals hold the exhaustive value; the mean is off by ${(100 * bias).toFixed(2)}%`,
    );
    // 190 is expected, with a standard deviation of 3.1.
    expect(held).toBeGreaterThanOrEqual(183);
    expect(held).toBeLessThanOrEqual(197);
    expect(Math.abs(bias)).toBeLessThan(0.003);
  }),
);

test.each([
  ['the spectrum', {}],
  ['one charge', { chargeFc: 60 }],
  ['the overlap rule and a short clock', { captureRule: 'overlap', clockPs: 120 }],
])('each method is near enumeration under %s, for gates and endpoints too', { tags: 'slow' }, (_, given) =>
  withContext({ netlist, states: 'uniform', settings: given }, async ({ context, model, settings, job }) => {
    const truth = exhaustiveFit(model, settings);
    for (const [method, limit] of [
      ['auto', 0.01],
      ['transient', 0.01],
      ['descriptor', 0.08],
    ]) {
      const { fit, interval, gateFit, endpointFit, waterfall } = await analyze(job, context, {
        method,
        precision: 0.005,
        seed: 1,
      });
      expect(offBy(fit, truth.fit), method).toBeLessThan(limit);
      expect(interval === null).toBe(method === 'descriptor');
      expect(offBy(sum(gateFit), fit)).toBeLessThan(1e-9);
      for (const [gate, value] of gateFit.entries())
        expect(Math.abs(value - truth.gateFit[gate]) / fit).toBeLessThan(limit);
      for (const [endpoint, value] of endpointFit.entries())
        expect(offBy(value, truth.endpointFit[endpoint])).toBeLessThan(2 * limit);
      expect(offBy(waterfall.strikes, truth.strikes)).toBeLessThan(1e-6);
      expect(offBy(waterfall.wrong, truth.wrong)).toBeLessThan(0.02 + limit);
      expect(Object.values(waterfall)).toEqual(Object.values(waterfall).toSorted((a, b) => b - a));
    }
  }),
);

test('the widths of pulses, and the FIT at other clock periods, are near enumeration', { tags: 'slow' }, () =>
  withContext({ netlist, states: 'uniform' }, async ({ context, model, settings, job }) => {
    const truth = exhaustiveFit(model, { ...settings, clockPs: 50 });
    for (const [method, limit] of [
      ['auto', 0.03],
      ['descriptor', 0.1],
    ]) {
      const { fit, byClock, widths } = await analyze(job, context, { method, precision: 0.01, seed: 1 });
      expect(offBy(byClock.find(({ clockPs }) => clockPs === 1000).fit, fit)).toBeLessThan(1e-9);
      expect(offBy(byClock.find(({ clockPs }) => clockPs === 50).fit, truth.fit), method).toBeLessThan(limit);
      const wrongPs = sum(widths.fit.map((rate, bin) => rate * (bin + 0.5) * widths.binPs));
      expect(offBy(wrongPs, truth.wrongPs), method).toBeLessThan(limit);
    }
  }),
);

test('a glitch that static logic rules out, and the descriptors rate at zero, is still found', () => {
  const delays = range(8).map((i) => `d${i + 1} = BUF(d${i})`);
  const text = `INPUT(a)\nOUTPUT(y)\nd0 = NOT(a)\n${delays.join('\n')}\ny = XOR(d0, d8)`;
  return withContext(
    { netlist: written('hazard.bench', text), settings: { chargeFc: 100 } },
    async ({ context, model, settings, job }) => {
      const estimated = await analyze(job, context, { method: 'descriptor', seed: 1 });
      const sampled = await analyze(job, context, { method: 'auto', precision: 0.025, seed: 1 });
      const truth = exhaustiveFit(model, settings);
      expect(estimated.gateFit[0]).toBe(0);
      expect(truth.gateFit[0]).toBeGreaterThan(0.01 * truth.fit);
      expect(offBy(sampled.gateFit[0], truth.gateFit[0])).toBeLessThan(0.3);
      expect(offBy(sampled.fit, truth.fit)).toBeLessThan(2 * 0.025);
    },
  );
});

test('without fan-out the plain form of Rao et al. is the corrected one, and with reconvergence it is higher', async () => {
  const ratioOn = (gates) =>
    withContext(
      { netlist: written('x.bench', `INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\n${gates}`) },
      async ({ context, job }) => {
        const fitOf = async (plainPaths) =>
          (await analyze(job, context, { method: 'descriptor', seed: 1, plainPaths })).fit;
        return (await fitOf(true)) / (await fitOf(false));
      },
    );
  expect(await ratioOn('p = NAND(a, b)\nq = NOT(c)\ny = NOR(p, q)')).toBeCloseTo(1, 5);
  expect(await ratioOn('p = NAND(a, b)\nq = NAND(p, c)\ny = XOR(p, q)')).toBeGreaterThan(1.05);
});

test.each([
  ['no gates', 'INPUT(a)\nOUTPUT(a)', {}],
  ['no endpoint', 'INPUT(a)\ny = NOT(a)', {}],
  ['too small a charge', 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)', { chargeFc: 1 }],
])('a design with %s has a FIT of 0', (_, text, settings) =>
  withContext({ netlist: written('x.bench', text), settings }, async ({ context, job }) => {
    for (const method of ['auto', 'descriptor']) {
      const { fit, gateFit, endpointFit, interval } = await analyze(job, context, {
        method,
        precision: 0.02,
        seed: 1,
      });
      expect(new Set([fit, ...gateFit, ...endpointFit, interval?.[0] ?? 0])).toEqual(new Set([0]));
    }
  }),
);

test("Student's t is the tables'", () => {
  expect([10, 30, 120].map(studentT)).toEqual(
    [2.228, 2.042, 1.98].map((value) => expect.closeTo(value, 2.7)),
  );
});
