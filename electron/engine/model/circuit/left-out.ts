/** Measures how much of a design lies in black boxes, where no strike is counted. */
import type { LeftOut } from '../../../api/analysis.ts';
import { sum } from '../../base/index.ts';
import type { Library } from '../library/library.ts';
import type { Design } from './circuit.ts';

export function leftOutOf(
  { blackBoxes, instances, registers }: Design,
  { libertyCells }: Library,
): LeftOut | undefined {
  if (blackBoxes.length === 0) return undefined;
  const areaOf = (cells: (string | undefined)[]): number =>
    sum(cells.map((cell) => libertyCells.get(cell?.toLowerCase() ?? '')?.areaUm2 ?? NaN));
  const kept = [...Array.from(instances, ({ cell }) => cell), ...registers.map(({ cell }) => cell?.name)];
  const areaUm2 = areaOf(blackBoxes.map(({ cell }) => cell));
  const areaShare = areaUm2 / (areaUm2 + areaOf(kept));
  return {
    instances: blackBoxes.length,
    share: blackBoxes.length / (blackBoxes.length + kept.length),
    areaShare: Number.isNaN(areaShare) ? undefined : areaShare,
    cells: Array.from(
      Map.groupBy(blackBoxes, ({ cell }) => cell),
      ([cell, { length }]) => ({ cell, count: length }),
    ),
  };
}
