/** How often a junction is struck, and with what charge. */
import type { Settings } from '../../api/settings.ts';
import type { Polarity } from '../cells/cell.ts';

/** Seconds in a billion hours, times square metres in a square micrometre. */
const FIT_PER_UM2 = 3.6e12 * 1e-12;

/** Strikes of any charge in a billion hours. */
export const strikeFit = ({ fluxPerM2S, k }: Settings, areaUm2: number): number =>
  FIT_PER_UM2 * fluxPerM2S * k * areaUm2;

export const meanChargeFc = (settings: Settings, junction: Polarity): number =>
  junction === 'n' ? settings.qsNmosFc : settings.qsPmosFc;

/** The rate that is left after each kind of masking, in FIT. */
export interface Waterfall {
  strikes: number;
  /** Those that flip their cell's output. */
  flipping: number;
  /** Those of them whose static flip reaches an endpoint. */
  reaching: number;
  /** Those that make an endpoint wrong. */
  wrong: number;
  captured: number;
}

/** The share of all strikes that each kind of masking removes. A pulse too weak to start or to arrive is electrical. */
export function maskingShares({
  strikes,
  flipping,
  reaching,
  wrong,
  captured,
}: Waterfall): Record<'electrical' | 'logical' | 'latchWindow', number> {
  const share = (fit: number): number => (strikes > 0 ? Math.max(0, fit) / strikes : 0);
  return {
    electrical: share(strikes - flipping + reaching - wrong),
    logical: share(flipping - reaching),
    latchWindow: share(wrong - captured),
  };
}
