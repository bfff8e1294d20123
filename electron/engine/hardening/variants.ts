/**
 * The cells that can take a gate's place, and the orders of their pins that keep its function, found by comparing truth
 * tables. Reordering pins against soft errors is from Rezaei et al. (2014). A cell whose pins have other names is not found.
 */
import { range } from '../base/index.ts';
import { permutations, SPECIAL_PURPOSE } from '../model/circuit/cell-matcher.ts';
import type { LogicCell, Ports, SequentialCell } from '../model/library/cell.ts';
import { type Library, logicCells } from '../model/library/library.ts';
import { nextStateTable } from '../model/library/sequential-cell.ts';
import type { Variant } from './problem.ts';

const pinsText = ({ inputs, outputs }: Ports): string => [inputs.toSorted(), outputs].join(';');

/** The gate's state when a cell that is wired by `inputOn` is in this state. */
const stateThrough = (inputOn: number[], state: number): number =>
  inputOn.reduce((own, input, pin) => own | (((state >> pin) & 1) << input), 0);

/** For each pin of `other`, the input of `cell` that has its name. */
const namesakes = (cell: Ports, other: Ports): number[] =>
  other.inputs.map((pin) => cell.inputs.indexOf(pin));

export const computesAlike = (cell: LogicCell, other: LogicCell, inputOn: number[]): boolean =>
  pinsText(cell) === pinsText(other) &&
  inputOn.toSorted().every((input, place) => input === place) &&
  other.truth.every((value, state) => value === cell.truth[stateThrough(inputOn, state)]);

/** The library's other cells with the same pins and function. Those meant for clocks or delay are left alone. */
export const otherSizes = (cell: LogicCell, library: Library): LogicCell[] =>
  logicCells(library).filter(
    (other) =>
      other !== cell &&
      !SPECIAL_PURPOSE.test(other.name) &&
      computesAlike(cell, other, namesakes(cell, other)),
  );

/** Lists the ways to wire `other` in the place of `cell`. The first has each net on the pin of the same name. */
export function wiringsOf(
  cell: LogicCell,
  other: LogicCell,
  mayReorder: boolean,
): Omit<Variant, 'cell' | 'area'>[] {
  const orders = mayReorder ? permutations(namesakes(cell, other)) : [namesakes(cell, other)];
  return orders
    .filter((inputOn, i) => i === 0 || computesAlike(cell, other, inputOn))
    .map((inputOn) => ({
      inputOn,
      order: inputOn.reduce((code, input, pin) => code | (input << (3 * namesakes(cell, other)[pin])), 0),
      pinOf: range(inputOn.length).map((input) => inputOn.indexOf(input)),
      states: Uint8Array.from(other.truth, (_, state) => stateThrough(inputOn, state)),
    }));
}

/** Whether two flip-flops or latches have the same pins and behave alike. */
export function behavesAlike(
  cell: SequentialCell,
  other: SequentialCell,
  { libertyCells }: Library,
): boolean {
  const rolesOf = (each: SequentialCell): string =>
    JSON.stringify([
      each.inputs,
      each.outputs,
      each.clockInput,
      each.isLatch,
      each.isClockGate,
      each.isInverted,
      libertyCells.get(each.name.toLowerCase())?.storage?.clock,
    ]);
  return rolesOf(cell) === rolesOf(other) && nextStateTable(cell).join() === nextStateTable(other).join();
}
