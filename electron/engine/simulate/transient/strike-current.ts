/**
 * The current of a strike over time, for plots and for SPICE decks. The default shape is the square-root pulse that
 * Rao et al. (2007) use, the double exponential is the other usual one, and the bias-dependent shape is our own. The
 * solver does not use this file: native/strike-currents.h has the same shapes as integrals.
 */
import { positionOn, valueAt } from '../../base/index.ts';
import type { Strike, StrikePulse } from '../../model/strike.ts';
import type { Waveform } from './waveform.ts';

/** The time constant in which a bias-dependent strike is collected under the full supply, as a share of tau. */
const COLLECTION = 0.1;
const SUBSTEPS = 50;

/** Leaves out the settings that the shape does not use, so that the result can be part of a cache key. */
export function pulseOf({ tauPs, strikeShape = 'default', risePs }: StrikePulse): StrikePulse {
  if (strikeShape === 'default') return { tauPs };
  return strikeShape === 'doubleExponential' ? { tauPs, strikeShape, risePs } : { tauPs, strikeShape };
}

function freedMa(chargeFc: number, { tauPs, strikeShape, risePs = 0 }: StrikePulse, timePs: number): number {
  if (strikeShape === 'doubleExponential')
    return (chargeFc / (tauPs - risePs)) * (Math.exp(-timePs / tauPs) - Math.exp(-timePs / risePs));
  return (
    ((2 * chargeFc) / (tauPs * Math.sqrt(Math.PI))) * Math.sqrt(timePs / tauPs) * Math.exp(-timePs / tauPs)
  );
}

/** The current at each of the ascending times. Its integral is the charge. A bias-dependent one follows the `struck` node's voltage. */
export function strikeCurrentsMa(
  { chargeFc, junction }: Strike,
  pulse: StrikePulse & { vdd: number },
  struck: Waveform,
  timesPs: number[],
): number[] {
  if (pulse.strikeShape !== 'biasDependent') return timesPs.map((timePs) => freedMa(chargeFc, pulse, timePs));
  const rateAt = (timePs: number): number => {
    const level = valueAt(struck.volts, positionOn(struck.timesPs, timePs)) / pulse.vdd;
    return Math.max(0, junction === 'n' ? level : 1 - level) / (COLLECTION * pulse.tauPs);
  };
  let waitingFc = 0;
  return timesPs.map((timePs, i) => {
    const stepPs = (timePs - (i > 0 ? timesPs[i - 1] : 0)) / SUBSTEPS;
    for (let left = SUBSTEPS - 0.5; left > 0; left--)
      waitingFc =
        (waitingFc + stepPs * freedMa(chargeFc, pulse, timePs - left * stepPs)) /
        (1 + stepPs * rateAt(timePs - left * stepPs));
    return waitingFc * rateAt(timePs);
  });
}

/** The lines of a deck for a strike on `node`. The supply is the node `vdd`. */
export function strikeSource(
  name: string,
  node: string,
  { junction, chargeFc, startPs }: Omit<Strike, 'gate' | 'node'>,
  { tauPs, strikeShape, risePs = 0 }: StrikePulse,
): string[] {
  const age = (unitPs: number): string => `${startPs ? `max(time-${startPs}p,0)` : 'time'}/${unitPs}p`;
  const freed =
    strikeShape === 'doubleExponential'
      ? `${(1e-3 * chargeFc) / (tauPs - risePs)}*(exp(-${age(tauPs)})-exp(-${age(risePs)}))`
      : `${(2e-3 * chargeFc) / (tauPs * Math.sqrt(Math.PI))}*sqrt(${age(tauPs)})*exp(-${age(tauPs)})`;
  const terminals = junction === 'n' ? `${node} 0` : `0 ${node}`;
  if (strikeShape !== 'biasDependent') return [`b${name} ${terminals} i=${freed}`];
  // The waiting charge lies on a capacitor of 100 fF.
  const collected = `v(${name})*${0.1 / (COLLECTION * tauPs)}*max(${junction === 'n' ? `v(${node})` : `v(vdd,${node})`},0)/v(vdd)`;
  return [
    `c${name} ${name} 0 100f`,
    `r${name} ${name} 0 1e12`,
    `b${name}w 0 ${name} i=${freed}-${collected}`,
    `b${name} ${terminals} i=${collected}`,
  ];
}
