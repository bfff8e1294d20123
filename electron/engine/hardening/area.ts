/** The area of cells, and of a design. Wires and empty space are not counted. */
import { sum } from '../base/index.ts';
import type { DesignContext } from '../characterize/design-context.ts';
import { registerCells } from '../characterize/sequential/register-cells.ts';
import { type Cell, type LogicCell, type SequentialCell, totalWidthUm } from '../model/library/cell.ts';
import { type Library, partsIn } from '../model/library/library.ts';

export interface AreaRule {
  /** It is Liberty's area if every cell in use has one, and else the summed width of the transistors, as in Rao et al. (2006). */
  unit: 'µm²' | 'µm';
  of(cell: string | undefined): number;
}

const networksOf = (cell?: Cell): (LogicCell | SequentialCell)[] =>
  cell?.kind === 'sequential' ? [cell] : partsIn(cell);

function areaRule({ cells, libertyCells }: Library, used: string[]): AreaRule {
  const stated = (name: string): number | undefined => libertyCells.get(name.toLowerCase())?.areaUm2;
  if (used.length > 0 && used.every(stated))
    return { unit: 'µm²', of: (name) => (name === undefined ? 0 : (stated(name) ?? NaN)) };
  return {
    unit: 'µm',
    of: (name = '') =>
      networksOf(cells.get(name.toLowerCase())).reduce((total, part) => total + totalWidthUm(part), 0),
  };
}

export function areaOf(context: DesignContext): { rule: AreaRule; area: number } {
  const { design, library } = context;
  const { cells, gateCell } = design.circuit;
  const used = [
    ...[...design.instances].flatMap(
      ({ cell, gates }) => cell ?? gates.map((gate) => cells[gateCell[gate]].name),
    ),
    ...registerCells(context).flatMap((cell) => cell?.name ?? []),
  ];
  const counts = Map.groupBy(used, (name) => name);
  const rule = areaRule(library, [...counts.keys()]);
  return { rule, area: sum(Array.from(counts, ([name, { length }]) => length * rule.of(name))) };
}
