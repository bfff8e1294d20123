/** Units as design files write them: `ns`, `10 ps`, `1.0 PF`. */
import { InputError, type Place, quoted } from '../base/index.ts';

const EXPONENTS: Partial<Record<string, number>> = { '': 0, m: -3, u: -6, n: -9, p: -12, f: -15, a: -18 };

export function inUnits(text: string, unit: 'ps' | 'fF', place: Place): number {
  const [wantedPrefix, wantedBase] = unit.toLowerCase();
  const [, count = '', prefix = '', base = ''] =
    /^([\d.e+-]*)\s*([munpfa]?)([sf])$/.exec(text.trim().toLowerCase()) ?? [];
  const size = Number(count || 1) * 10 ** ((EXPONENTS[prefix] ?? NaN) - (EXPONENTS[wantedPrefix] ?? NaN));
  if (base === wantedBase && size > 0 && size < Infinity) return size;
  throw new InputError(`${quoted(text)} is not a unit of ${unit === 'ps' ? 'time' : 'capacitance'}`, place);
}
