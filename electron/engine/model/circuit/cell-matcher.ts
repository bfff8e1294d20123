/**
 * Boolean matching: finds the smallest library cell that computes a function. It looks the truth table up among
 * those of all cells under every permutation of their pins. It tries no inversion of inputs or output; mapper.ts
 * does that.
 */
import { getOrInsert, range } from '../../base/index.ts';
import type { LogicCell } from '../library/cell.ts';
import { type Library, logicCells } from '../library/library.ts';
import { MAX_CELL_INPUTS } from '../library/logic-cell.ts';
import type { Logic } from '../netlist/instance.ts';

export interface CellMatch {
  cell: LogicCell;
  /** The net on each of the cell's pins. */
  inputs: number[];
}

/** Cells whose names mark them as meant for clocks, delays or level shifting rather than for logic. */
export const SPECIAL_PURPOSE = /clk|dly|delay|lpflow|probe/i;

const OPERATORS = ['and', 'or', 'xor'];

export class CellMatcher {
  private readonly cells: LogicCell[];
  /** The keys are the input count and then the truth table. `order[pin]` is the variable on that pin. */
  private readonly tables = new Map<number, Map<string, { cell: LogicCell; order: number[] }>>();

  /** The key packs the operator and the inversions behind a leading 1. A match's inputs index the operands. */
  private readonly byShape = new Map<number, CellMatch | undefined>();

  constructor(library: Library) {
    const isSpecial = (cell: LogicCell): number => Number(SPECIAL_PURPOSE.test(cell.name));
    this.cells = logicCells(library).sort((a, b) => isSpecial(a) - isSpecial(b));
  }

  match(logic: Logic): CellMatch | undefined {
    return this.matchPlain(logic) ?? this.matchByTruth(logic);
  }

  /** Matches only one operator over distinct nets. Most gates are of that kind, and those of one shape match alike. */
  matchPlain(logic: Logic): CellMatch | undefined {
    if (logic.op === 'net' || logic.operands.length > MAX_CELL_INPUTS) return undefined;
    const nets: number[] = [];
    let shape = 8 + 2 * OPERATORS.indexOf(logic.op) + Number(logic.inverted);
    for (const operand of logic.operands) {
      if (operand.op !== 'net' || nets.includes(operand.net)) return undefined;
      nets.push(operand.net);
      shape = 2 * shape + Number(operand.inverted);
    }
    if (!this.byShape.has(shape))
      this.byShape.set(shape, this.matchOver(logic, range(nets.length), range(nets.length)));
    const found = this.byShape.get(shape);
    return found && { cell: found.cell, inputs: found.inputs.map((operand) => nets[operand]) };
  }

  private matchByTruth(logic: Logic): CellMatch | undefined {
    const leaves = leavesOf(logic);
    const nets = [...new Set(leaves)];
    // A net that is written twice takes two pins, if there is such a cell.
    const asWritten =
      nets.length < leaves.length ? this.matchOver(logic, leaves, range(leaves.length)) : undefined;
    if (asWritten || nets.length > MAX_CELL_INPUTS) return asWritten;
    return this.matchOver(
      logic,
      nets,
      leaves.map((net) => nets.indexOf(net)),
    );
  }

  private matchOver(logic: Logic, nets: number[], leafVariables: number[]): CellMatch | undefined {
    if (nets.length > MAX_CELL_INPUTS) return undefined;
    let truth = '';
    for (let state = 0; state < 1 << nets.length; state++) {
      let leaf = 0;
      truth += String(evaluate(logic, () => (state >> leafVariables[leaf++]) & 1));
    }
    const found = getOrInsert(this.tables, nets.length, () => this.tableFor(nets.length)).get(truth);
    return found && { cell: found.cell, inputs: found.order.map((variable) => nets[variable]) };
  }

  private tableFor(inputCount: number): Map<string, { cell: LogicCell; order: number[] }> {
    const table = new Map<string, { cell: LogicCell; order: number[] }>();
    const orders = permutations(range(inputCount));
    for (const cell of this.cells) {
      if (cell.inputs.length !== inputCount || table.has(cell.truth.join(''))) continue;
      for (const order of orders) {
        const onPins = (state: number): number =>
          order.reduce((pins, variable, pin) => pins | (((state >> variable) & 1) << pin), 0);
        const truth = cell.truth.map((_, state) => cell.truth[onPins(state)]).join('');
        if (!table.has(truth)) table.set(truth, { cell, order });
      }
    }
    return table;
  }
}

const leavesOf = (logic: Logic): number[] =>
  logic.op === 'net' ? [logic.net] : logic.operands.flatMap(leavesOf);

/** `nextLeaf` is called once for each leaf, from left to right. */
function evaluate(logic: Logic, nextLeaf: () => number): number {
  if (logic.op === 'net') return nextLeaf() ^ Number(logic.inverted);
  let ones = 0;
  for (const operand of logic.operands) ones += evaluate(operand, nextLeaf);
  const value = { and: ones === logic.operands.length, or: ones > 0, xor: ones % 2 === 1 }[logic.op];
  return Number(value !== logic.inverted);
}

export function permutations(items: number[]): number[][] {
  if (items.length <= 1) return [items];
  return items.flatMap((first) =>
    permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
  );
}
