/** Measures how far one logic-level method's values lie from those of the reference. */
import { highest, mean } from '../../base/index.ts';

/** Both have their values by name. A value that the method does not give is null, and is left out of its errors. */
export function errorsAgainst(
  reference: [name: string, value: number][],
  found: Map<string, number>,
): { values: (number | null)[]; meanError: number; worstError: number } {
  const values = reference.map(([name]) => found.get(name) ?? null);
  const errors = values.flatMap((value, i) => (value === null ? [] : [Math.abs(value - reference[i][1])]));
  return { values, meanError: mean(errors), worstError: highest(errors) };
}
