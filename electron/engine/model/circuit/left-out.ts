/** How much of a design lies behind boundaries, where no strike is counted. */
import type { LeftOut } from '../../../api/analysis.ts';
import { sum } from '../../base/arrays.ts';
import type { Library } from '../library/library.ts';
import type { Design } from './circuit.ts';

export function leftOutOf(
  { boundaries, instances, registers }: Design,
  { facts }: Library,
): LeftOut | undefined {
  if (boundaries.length === 0) return undefined;
  const areaOf = (cells: (string | undefined)[]): number =>
    sum(cells.map((cell) => facts.get(cell?.toLowerCase() ?? '')?.areaUm2 ?? NaN));
  const kept = [...Array.from(instances, ({ cell }) => cell), ...registers.map(({ cell }) => cell?.name)];
  const areaUm2 = areaOf(boundaries.map(({ cell }) => cell));
  const areaShare = areaUm2 / (areaUm2 + areaOf(kept));
  return {
    instances: boundaries.length,
    share: boundaries.length / (boundaries.length + kept.length),
    areaShare: Number.isNaN(areaShare) ? undefined : areaShare,
    cells: Array.from(
      Map.groupBy(boundaries, ({ cell }) => cell),
      ([cell, { length }]) => ({ cell, count: length }),
    ),
  };
}
