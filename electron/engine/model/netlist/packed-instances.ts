/** A netlist's instances as a stream of integers. As objects, a million gates would take 300 MB. */
import { IntList } from '../../base/index.ts';
import type { CellInstance, Instance, Logic } from './instance.ts';

const GATE = 0;
const CELL = 1;
const OTHER = 2;
const OPERATORS = ['net', 'and', 'or', 'xor'] as const;

/**
 * An instance is its kind, and then for a gate its line, scope, output and logic; for a cell its type, line, scope
 * and counted nets. Logic is in prefix order: an operator with its inversion, then a net or the counted operands.
 */
export class PackedInstances implements Iterable<Instance> {
  readonly names: string[] = [];
  private readonly words = new IntList();
  private readonly types: Pick<CellInstance, 'cell' | 'pins'>[] = [];
  /** For each cell, the index of its latest entry in `types`. The readers give instances with the same pins one array. */
  private readonly latestTypes = new Map<string, number>();
  /** The rarer kinds stay as they are. */
  private readonly others: Instance[] = [];

  /** Returns the new count. */
  push(instance: Instance): number {
    const { words } = this;
    if (instance.kind === 'gate' && !instance.isImplied) {
      for (const word of [GATE, instance.line, instance.scope, instance.output]) words.push(word);
      this.pushLogic(instance.logic);
    } else if (instance.kind === 'cell' && instance.clock === undefined) {
      for (const word of [CELL, this.typeOf(instance), instance.line, instance.scope, instance.nets.length])
        words.push(word);
      for (const net of instance.nets) words.push(net);
    } else {
      words.push(OTHER);
      this.others.push(instance);
    }
    return this.names.push(instance.name);
  }

  /** A change to an instance that this gives may be lost. */
  *[Symbol.iterator](): Generator<Instance> {
    const words = this.words.view();
    let at = 0;
    let other = 0;
    const counted = <T>(read: () => T): T[] => {
      const items = new Array<T>(words[at++]);
      for (let i = 0; i < items.length; i++) items[i] = read();
      return items;
    };
    const word = (): number => words[at++];
    const logic = (): Logic => {
      const op = OPERATORS[words[at] >> 1];
      const inverted = (word() & 1) === 1;
      return op === 'net' ? { op, net: word(), inverted } : { op, operands: counted(logic), inverted };
    };
    for (const name of this.names) {
      const kind = word();
      if (kind === OTHER) yield this.others[other++];
      else if (kind === GATE)
        yield { kind: 'gate', name, line: word(), scope: word(), output: word(), logic: logic() };
      else {
        const { cell, pins } = this.types[word()];
        yield { kind: 'cell', name, line: word(), scope: word(), cell, pins, nets: counted(word) };
      }
    }
  }

  private typeOf({ cell, pins }: CellInstance): number {
    let type = this.latestTypes.get(cell);
    if (type === undefined || this.types[type].pins !== pins)
      this.latestTypes.set(cell, (type = this.types.push({ cell, pins }) - 1));
    return type;
  }

  private pushLogic(logic: Logic): void {
    this.words.push(2 * OPERATORS.indexOf(logic.op) + Number(logic.inverted));
    this.words.push(logic.op === 'net' ? logic.net : logic.operands.length);
    if (logic.op !== 'net') for (const operand of logic.operands) this.pushLogic(operand);
  }
}
