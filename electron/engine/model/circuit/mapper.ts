/**
 * Technology mapping, one generic gate at a time. A gate that no single cell computes is decomposed by De Morgan's
 * law and by grouping its operands. The rules are our own. It does not optimise across gates, so that each of the
 * user's nets and names survives; only the inverters of a net are shared.
 */
import { getOrInsert, InputError, quoted } from '../../base/index.ts';
import type { Library } from '../library/library.ts';
import {
  chosen,
  type GenericGate,
  literal,
  type Logic,
  negated,
  type Operation,
} from '../netlist/instance.ts';
import { CONSTANT_0, CONSTANT_1, type Netlist } from '../netlist/netlist.ts';
import { type CellMatch, CellMatcher } from './cell-matcher.ts';

export interface MappedCell extends CellMatch {
  output: number;
}

/** Wider stacks are slow, and few libraries have them. */
const MAX_FAN_IN = 4;

export class Mapper {
  private readonly netlist: Netlist;
  private readonly libraryName: string;
  private readonly matcher: CellMatcher;
  private readonly inverseOf = new Map<number, number>();

  constructor(netlist: Netlist, library: Library) {
    this.netlist = netlist;
    this.libraryName = library.name;
    this.matcher = new CellMatcher(library);
  }

  /** The gates after this share no inverter with those before. */
  forgetInverters(): void {
    this.inverseOf.clear();
  }

  /** Returns the cells of a gate, with the one that drives its output last. For a constant gate it returns that net. */
  map(gate: GenericGate): MappedCell[] | number {
    const isEmpty = gate.logic.op !== 'net' && gate.logic.operands.length === 0;
    const match = isEmpty ? undefined : this.matcher.matchPlain(gate.logic);
    return match ? [{ cell: match.cell, inputs: match.inputs, output: gate.output }] : this.compose(gate);
  }

  private compose(gate: GenericGate): MappedCell[] | number {
    const logic = simplified(gate.logic);
    if (logic.op !== 'net' && logic.operands.length === 0)
      return (logic.op === 'and') !== logic.inverted ? CONSTANT_1 : CONSTANT_0;
    const cells: MappedCell[] = [];

    const addCell = (match: CellMatch, output?: number): number => {
      const net = output ?? this.netlist.newNet(`${gate.name}$${cells.length + 1}`);
      cells.push({ ...match, output: net });
      return net;
    };
    const netOf = (operand: Logic): number => {
      if (operand.op !== 'net') return addCell(lastCell(operand));
      if (!operand.inverted) return operand.net;
      return getOrInsert(this.inverseOf, operand.net, () => addCell(lastCell(operand)));
    };
    /** Adds all the cells of `target` but the last, and returns that one. */
    const lastCell = (target: Logic): CellMatch => {
      const match = this.matcher.match(target);
      if (match) return match;
      const opposite = this.matcher.match(negated(target));
      if (target.op === 'net' && target.inverted) return inverter(target.net);
      if (target.op === 'net') return inverter(netOf(negated(target)));
      if (opposite) return inverter(addCell(opposite));
      if (target.op === 'xor' && target.operands.length > 2) return lastCell(onNets(grouped(target, 2)));
      if (target.op !== 'xor' && target.operands.length > MAX_FAN_IN)
        return lastCell(onNets(cheaperForm(grouped(target, MAX_FAN_IN))));
      if (!target.operands.every((operand) => operand.op === 'net' && !operand.inverted))
        return lastCell(onNets(target.op === 'xor' ? target : cheaperForm(target)));
      if (target.operands.length > 2) return lastCell(onNets(grouped(target, 2)));
      if (target.op === 'xor') return lastCell(onNets(cheaperForm(sumOfProducts(target))));
      const other = onNets(dual(target));
      if (this.matcher.match(other) ?? this.matcher.match(negated(other))) return lastCell(other);
      throw lacking('no two-input NAND, NOR, AND or OR');
    };
    const onNets = (operation: Operation): Operation => ({
      ...operation,
      operands: operation.operands.map((operand) => literal(netOf(operand))),
    });
    const inverter = (net: number): CellMatch => {
      const twice = [literal(net), literal(net)];
      const match =
        this.matcher.match(literal(net, true)) ??
        this.matcher.match({ op: 'and', operands: twice, inverted: true }) ??
        this.matcher.match({ op: 'or', operands: twice, inverted: true });
      if (!match) throw lacking('no inverter');
      return match;
    };
    const lacking = (what: string): InputError =>
      new InputError(
        `cannot build ${quoted(gate.name)}: library ${quoted(this.libraryName)} has ${what}`,
        this.netlist.at(gate.line),
      );

    addCell(lastCell(logic), gate.output);
    return cells;
  }
}

/** Removes operations of one operand, and folds constants. Only the whole result can be an empty operation. */
function simplified(logic: Logic): Logic {
  if (logic.op === 'net') return logic;
  let { inverted } = logic;
  const operands: Logic[] = [];
  for (const operand of logic.operands.map(simplified)) {
    if (operand.op === 'net' || operand.operands.length > 0) {
      operands.push(operand);
      continue;
    }
    const value = (operand.op === 'and') !== operand.inverted;
    if (logic.op === 'xor') inverted = inverted !== value;
    else if (value === (logic.op === 'or')) return { op: 'or', operands: [], inverted: value !== inverted };
  }
  if (operands.length === 1) return inverted ? negated(operands[0]) : operands[0];
  return { op: logic.op, operands, inverted };
}

/** De Morgan's law. */
const dual = ({ op, operands, inverted }: Operation): Operation => ({
  op: op === 'and' ? 'or' : 'and',
  operands: operands.map(negated),
  inverted: !inverted,
});

/** In static CMOS a net is free as it stands, and an operation is cheapest inverted. */
function cheaperForm(operation: Operation): Operation {
  const awkward = operation.operands.filter(({ op, inverted }) => inverted === (op === 'net')).length;
  return 2 * awkward > operation.operands.length ? dual(operation) : operation;
}

/** The same operation over at most `groupCount` even groups of its operands. */
function grouped(operation: Operation, groupCount: number): Operation {
  const { op, operands } = operation;
  const count = Math.min(groupCount, Math.max(2, Math.ceil(operands.length / groupCount)));
  const border = (group: number): number => Math.round((group * operands.length) / count);
  const groups = Array.from({ length: count }, (_, group) =>
    simplified({ op, operands: operands.slice(border(group), border(group + 1)), inverted: false }),
  );
  return { ...operation, operands: groups };
}

/** An exclusive OR of two operands is a multiplexer between the second and its inverse. */
const sumOfProducts = ({ operands: [a, b], inverted }: Operation): Operation =>
  inverted ? chosen(a, b, negated(b)) : chosen(a, negated(b), b);
