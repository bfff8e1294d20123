// @module-tag quick
import { expect, test } from 'vitest';
import { range } from '../../../electron/engine/base/arrays.ts';
import { fitWeibull, weibullAt } from '../../../electron/engine/characterize/pulses/weibull.ts';

/** Equation 2 of Rao et al. (2007), as printed. */
const published = (a, b, c, t) =>
  t > 0
    ? c *
      ((b * (a - 1)) / a) ** ((1 - a) / a) *
      Math.exp((a - 1) / a) *
      t ** (a - 1) *
      Math.exp(-(t ** a) / b)
    : 0;

const timesPs = range(600).map((i) => i / 2);

test('the curve is that of Rao et al., and its peak is c', () => {
  const volts = timesPs.map((t) => weibullAt({ a: 2.4, b: 9000, c: 0.8, startPs: 0 }, t, 1.1));
  expect(volts).toEqual(timesPs.map((t) => expect.closeTo(published(2.4, 9000, 0.8, t), 10)));
  expect(Math.max(...volts)).toBeCloseTo(0.8, 3);
});

test.each([
  ['a low rising pulse', 0, 0.7, undefined],
  ['a falling pulse that is cut off at the rail', 1.1, 2.5, 3],
])('a fit recovers %s', (_, restV, c, fixedA) => {
  const volts = timesPs.map((t) => Math.abs(restV - Math.min(1.1, published(3, 2e5, c, t - 20))));
  const fit = fitWeibull({ timesPs, volts }, 1.1, fixedA);
  expect([fit.a / 3, Math.log(fit.b) / Math.log(2e5), fit.c / c, fit.startPs / 20]).toEqual(
    range(4).map(() => expect.closeTo(1, 1)),
  );
  expect(fit.error).toBeLessThan(0.005);
});

test('a ripple has no fit', () => {
  expect(fitWeibull({ timesPs, volts: timesPs.map((t) => 0.02 * Math.sin(t)) }, 1)).toBeUndefined();
});
