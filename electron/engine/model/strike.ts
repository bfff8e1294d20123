/**
 * How often a junction is struck, and with what charge. The model is that of Rao et al. (2007): the rate is
 * proportional to the flux and to the junction's area, and the charge is exponentially distributed. No particle
 * transport is simulated.
 */
import type { Settings } from '../../api/settings.ts';
import type { Polarity } from './library/cell.ts';

/** Seconds in a billion hours, times square metres in a square micrometre. */
const FIT_PER_UM2 = 3.6e12 * 1e-12;

/** Strikes of any charge in a billion hours. */
export const strikeFit = ({ fluxPerM2S, k }: Settings, areaUm2: number): number =>
  FIT_PER_UM2 * fluxPerM2S * k * areaUm2;

export const meanChargeFc = (settings: Settings, junction: Polarity): number =>
  junction === 'n' ? settings.qsNmosFc : settings.qsPmosFc;

/** By default the shape is the square-root one. */
export type StrikePulse = Pick<Settings, 'tauPs'> & Partial<Pick<Settings, 'strikeShape' | 'risePs'>>;

export interface Strike {
  gate: number;
  node: number;
  junction: Polarity;
  chargeFc: number;
  /** By default 0. */
  startPs?: number;
}

/** Simultaneous strikes on a circuit at rest. */
export interface StrikeEvent {
  vector: string;
  strikes: Strike[];
}
