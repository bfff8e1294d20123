/**
 * Describes a pulse by the normalised Weibull curve of Rao et al. (2007), whose peak is c, and fits that curve to a
 * waveform by least squares. The part above VDD is cut off. A waveform with several peaks is fitted as one pulse.
 */
import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { clamped, highest, positionOn, range, sum, valueAt } from '../../base/index.ts';
import type { Waveform } from '../../simulate/transient/waveform.ts';

/** V(t) = c (t / p)^(a - 1) exp((a - 1) / a - t^a / b), where p is the time of the peak and t counts from `startPs`. */
export interface Weibull {
  a: number;
  /** Its unit is ps to the power a. */
  b: number;
  /** Its unit is the volt. */
  c: number;
  startPs: number;
}

export interface WeibullFit extends Weibull {
  /** The root-mean-square difference, over the pulse's height. */
  error: number;
}

const FIT_POINTS = 60;
const CUT_OFF_HEIGHTS = [1.1, 1.6, 3, 8, 30];
/** Where a pulse is below this share of its height, it is left out of the fit. */
const FIT_FLOOR = 0.03;

/** The curve with its peak at (1, 1). */
export function unitWeibull(a: number, x: number): number {
  if (x <= 0) return 0;
  const log = Math.log(x);
  return Math.exp((a - 1) * (log + (1 - Math.exp(a * log)) / a));
}

export const scaleOf = (a: number, peakPs: number): number => (peakPs ** a * a) / (a - 1);

/** The pulse's distance from the rest voltage. */
export function weibullAt({ a, b, c, startPs }: Weibull, timePs: number, vdd: number): number {
  return Math.min(vdd, c * unitWeibull(a, (timePs - startPs) / ((b * (a - 1)) / a) ** (1 / a)));
}

/** The two places at which the unit curve has a value below 1. */
export function unitCrossings(a: number, level: number): [number, number] {
  const between = (inside: number, outside: number): number => {
    for (let i = 0; i < 34; i++) {
      const middle = (inside + outside) / 2;
      if (unitWeibull(a, middle) > level) inside = middle;
      else outside = middle;
    }
    return inside;
  };
  return [between(1, 0), between(1, 1000)];
}

/** Fits the waveform's distance from where it starts. With `fixedA`, the fit is unique. */
export function fitWeibull(
  { timesPs, volts }: Waveform,
  vdd: number,
  fixedA?: number,
): WeibullFit | undefined {
  const sign = volts[0] > vdd / 2 ? -1 : 1;
  const pulse = Array.from(volts, (v) => clamped((sign * (v - volts[0])) / vdd));
  const height = highest(pulse);
  if (height < 0.1) return undefined;
  const spanAbove = (share: number): [number, number] => [
    timesPs[Math.max(0, pulse.findIndex((value) => value > share * height) - 1)],
    timesPs[Math.min(pulse.length - 1, pulse.findLastIndex((value) => value > share * height) + 1)],
  ];
  const [fromPs, toPs] = spanAbove(FIT_FLOOR);
  const spanPs = toPs - fromPs;
  const x = range(FIT_POINTS).map((i) => i / (FIT_POINTS - 1));
  const y = x.map((part) => valueAt(pulse, positionOn(timesPs, fromPs + part * spanPs)));

  // Fitted are the start, the logarithms of the time to the peak and of the height, and a; times are over `spanPs`.
  const curve = ([start, logPeak, logHeight, a]: number[]): ((part: number) => number) => {
    const peak = Math.exp(logPeak);
    const top = Math.exp(logHeight);
    return (part) => Math.min(1, top * unitWeibull(fixedA ?? a, (part - start) / peak));
  };
  const errorOf = (parameters: number[]): number => {
    const fitted = curve(parameters);
    return Math.sqrt(sum(x.map((part, i) => (fitted(part) - y[i]) ** 2)) / FIT_POINTS) / height;
  };
  const kept = (values: number[]): number[] => values.slice(0, fixedA === undefined ? 4 : 3);
  const [halfFrom, halfTo] = spanAbove(0.5).map((timePs) => (timePs - fromPs) / spanPs);
  // A pulse that is cut off hides its height. Starting from the best of several saves most of the iterations.
  const guesses = (height > 0.97 ? CUT_OFF_HEIGHTS : [height]).map((guess) => {
    const a = fixedA ?? 2.5;
    const [rise, fall] = unitCrossings(a, height / 2 / guess);
    const peak = (halfTo - halfFrom) / (fall - rise);
    const values = kept([halfFrom - rise * peak, Math.log(peak), Math.log(guess), a]);
    return { values, error: errorOf(values) };
  });
  const { parameterValues } = levenbergMarquardt({ x, y }, curve, {
    initialValues: guesses.reduce((best, guess) => (guess.error < best.error ? guess : best)).values,
    minValues: kept([-3, -6, -3, 1.1]),
    maxValues: kept([1, 2, 12, 8]),
    gradientDifference: 1e-4,
    damping: 0.01,
    maxIterations: fixedA === undefined ? 40 : 6,
  });
  const [start, logPeak, logHeight, freeA] = parameterValues;
  const a = fixedA ?? freeA;
  const b = scaleOf(a, Math.exp(logPeak) * spanPs);
  return {
    a,
    b,
    c: Math.exp(logHeight) * vdd,
    startPs: fromPs + start * spanPs,
    error: errorOf(parameterValues),
  };
}
