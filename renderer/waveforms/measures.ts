/** These functions take readings off a curve. */
import type { Curve } from '../../electron/api/inspection.ts';

export function valueAtTime({ timesPs, values }: Curve, timePs: number): number {
  const after = timesPs.findIndex((each) => each > timePs);
  if (after <= 0) return values[after === 0 ? 0 : values.length - 1];
  const part = (timePs - timesPs[after - 1]) / (timesPs[after] - timesPs[after - 1]);
  return values[after - 1] + part * (values[after] - values[after - 1]);
}

/** When it crosses VDD / 2. */
export const edgesOf = ({ timesPs, values }: Curve, vdd: number): number[] =>
  timesPs.flatMap((timePs, i) => {
    if (i === 0 || values[i] > vdd / 2 === values[i - 1] > vdd / 2) return [];
    return [timePs - ((values[i] - vdd / 2) / (values[i] - values[i - 1])) * (timePs - timesPs[i - 1])];
  });

const RMS_POINTS = 200;

/** The root mean square of the difference, in mV. */
export function differenceMv(a: Curve, b: Curve, endPs: number): number {
  const timesPs = Array.from({ length: RMS_POINTS }, (_, i) => ((i + 0.5) * endPs) / RMS_POINTS);
  const total = timesPs.reduce(
    (sum, timePs) => sum + (valueAtTime(a, timePs) - valueAtTime(b, timePs)) ** 2,
    0,
  );
  return 1000 * Math.sqrt(total / RMS_POINTS);
}
