/** A node's voltage over time, and what can be measured on it. */
import type { Curve } from '../../../api/inspection.ts';
import type { Interval } from '../../base/index.ts';
import type { Outcome, Probe } from './kernel.ts';

export interface Waveform {
  timesPs: ArrayLike<number>;
  volts: ArrayLike<number>;
}

/** One waveform for each probe. */
export function waveformsOf({ trace }: Outcome, probes: Probe[]): Waveform[] {
  const stride = probes.length + 1;
  const column = (offset: number): number[] => {
    const values: number[] = [];
    for (let at = offset; at < trace.length; at += stride) values.push(trace[at]);
    return values;
  };
  const timesPs = column(0);
  return probes.map((_, probe) => ({ timesPs, volts: column(probe + 1) }));
}

/** Where a sampled waveform is on the other side of VDD / 2 from its start. */
export function wrongIntervals({ timesPs, volts }: Waveform, vdd: number): Interval[] {
  const times: number[] = [];
  for (let i = 1; i < volts.length; i++) {
    if (volts[i] > vdd / 2 === volts[i - 1] > vdd / 2) continue;
    const part = (vdd / 2 - volts[i - 1]) / (volts[i] - volts[i - 1]);
    times.push(timesPs[i - 1] + part * (timesPs[i] - timesPs[i - 1]));
  }
  return times.flatMap((start, i): Interval[] =>
    i % 2 === 0 ? [[start, times.at(i + 1) ?? timesPs[timesPs.length - 1]]] : [],
  );
}

/** A net that is nearer to its rest voltage than this share of VDD has nothing more to show. */
const QUIET = 0.03;

/** Extends a waveform at its last voltage, since a simulation ends once all is at rest. */
export function curveUntil(waveform: Waveform, endPs: number): Curve {
  const timesPs = Array.from(waveform.timesPs);
  const values = Array.from(waveform.volts);
  return timesPs[timesPs.length - 1] < endPs
    ? { timesPs: [...timesPs, endPs], values: [...values, values[values.length - 1]] }
    : { timesPs, values };
}

export function lastMovePs({ timesPs, volts }: Waveform, vdd: number): number {
  const last = Array.from(volts).findLastIndex((v) => Math.abs(v - volts[0]) > QUIET * vdd);
  return timesPs[Math.min(last + 1, timesPs.length - 1)];
}
