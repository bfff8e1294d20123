/**
 * Builds the logic between the variables of marked RTL, with one fault switched on or none. It has no notion of time;
 * it only lists the processes, and the edges or levels on which they run.
 */
import { getOrInsert } from '../../../base/index.ts';
import { OP, type RtlNetlist } from '../../../formats/rtl/bit-netlist.ts';
import { Aig, FALSE, TRUE } from '../../../simulate/sat/aig.ts';
import type { Injection, MarkRole } from './faults.ts';

export interface MarkedDesign {
  netlist: RtlNetlist;
  roles: MarkRole[];
}

/** A bit of the netlist that keeps a value. `variable` and `next` are literals. */
export interface Stored {
  bit: number;
  variable: number;
  next: number;
  /** It follows levels, and depends on itself. */
  isLatch?: boolean;
}

export interface Process {
  edges: { signal: number; isRising: boolean }[];
  stored: Stored[];
}

const UNSEEN = -1;
const OPEN = -2;

/** It has only what the outputs and the watched bits depend on. */
export class RtlMachine {
  readonly logic = new Aig(true);
  /** A variable that is always unknown. */
  readonly unknown = this.logic.variable();
  /** For each port, the most significant bit first. */
  readonly inputs: Omit<Stored, 'next'>[][];
  readonly outputs: number[];
  readonly stored: Stored[] = [];
  readonly processes: Process[];
  /** The stored bits of the processes that follow levels, each after the ones that it reads. */
  readonly following: Stored[];
  /** A bit on a combinational loop, which is cut there by an unknown. */
  loopBit?: number;
  private readonly design: MarkedDesign;
  private readonly injection?: Injection;
  private readonly literals: Int32Array;

  constructor(design: MarkedDesign, injection?: Injection, watched: number[] = []) {
    this.design = design;
    this.injection = injection;
    const { ops, pins, inputs, outputs } = design.netlist;
    this.literals = new Int32Array(ops.length).fill(UNSEEN);
    this.inputs = inputs.map(({ bits }) =>
      bits.toReversed().map((bit) => ({ bit, variable: (this.literals[bit] = this.logic.variable()) })),
    );
    this.outputs = [...outputs.flatMap(({ bits }) => bits.toReversed()), ...watched].map((bit) =>
      this.build(bit),
    );
    const byClock = new Map<number, Process>();
    const following = new Map<number, Stored>();
    for (const each of this.stored) {
      if (ops[each.bit] !== OP.storage) continue;
      const [data, clock] = pins.subarray(3 * each.bit);
      each.next = this.build(data);
      if (ops[clock] === OP.mark) following.set(each.variable >> 1, each);
      else getOrInsert(byClock, clock, () => ({ edges: this.edgesOf(clock), stored: [] })).stored.push(each);
    }
    this.processes = [...byClock.values()];
    this.following = inReadingOrder(this.logic, following);
  }

  /** A clock is an OR of marked signals. */
  private edgesOf(clock: number): Process['edges'] {
    const { ops, pins } = this.design.netlist;
    const [a, b] = pins.subarray(3 * clock);
    if (ops[clock] === OP.or) return [a, b].flatMap((bit) => this.edgesOf(bit));
    const tag = pins[3 * a];
    const signal = this.build(b);
    const isRising = this.design.roles[tag] === 'rising';
    const directions = { own: [isRising], either: [true, false], neither: [], opposite: [!isRising] };
    return directions[(this.injection?.tag === tag && this.injection.edges) || 'own'].map((each) => ({
      signal,
      isRising: each,
    }));
  }

  private build(root: number): number {
    const { literals } = this;
    const { ops, pins } = this.design.netlist;
    const waiting = [root];
    while (literals[root] < 0) {
      const bit = waiting[waiting.length - 1];
      literals[bit] = OPEN;
      const a = pins[3 * bit];
      const b = pins[3 * bit + 1];
      const select = pins[3 * bit + 2];
      // The faults that are off, which are nearly all of the netlist, are never looked at.
      const known = ops[bit] === OP.mux ? literals[select] : UNSEEN;
      const needed =
        ops[bit] <= OP.storage ? [] : known === TRUE ? [b] : known === FALSE ? [a] : [select, a, b];
      const missing = needed.find((pin) => pin >= 0 && literals[pin] < 0);
      if (missing !== undefined && literals[missing] === UNSEEN) {
        waiting.push(missing);
        continue;
      }
      if (missing !== undefined) this.loopBit = missing;
      literals[bit] = missing === undefined ? this.literalOf(bit, a, b, select) : this.unknown;
      waiting.pop();
    }
    return literals[root];
  }

  private literalOf(bit: number, a: number, b: number, select: number): number {
    const { logic, literals, injection } = this;
    const op = this.design.netlist.ops[bit];
    if (op === OP.storage || (op === OP.mark && this.design.roles[a] === 'held')) {
      const variable = logic.variable();
      this.stored.push({ bit, variable, next: variable });
      return variable;
    }
    if (op === OP.mark) return injection?.tag === a && injection.place === b ? TRUE : FALSE;
    if (op === OP.zero || op === OP.one) return op === OP.one ? TRUE : FALSE;
    if (op === OP.not) return literals[a] ^ 1;
    if (op === OP.and) return logic.and(literals[a], literals[b]);
    if (op === OP.or) return logic.or(literals[a], literals[b]);
    if (op === OP.xor || op === OP.xnor) return logic.xor(literals[a], literals[b]) ^ Number(op === OP.xnor);
    if (op === OP.mux) return logic.mux(literals[select], literals[b], literals[a]);
    return op === OP.taint ? logic.and(literals[a], literals[a] ^ 1) : this.unknown;
  }
}

/** `byNode` has them by their variables. Those on a cycle come in any order, and the latches are marked. */
function inReadingOrder({ fanins }: Aig, byNode: Map<number, Stored>): Stored[] {
  const ordered = new Set<Stored>();
  const seen = new Set([0]);
  const waiting: (number | Stored)[] = [...byNode.keys()];
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (typeof node !== 'number') {
      ordered.add(node);
      continue;
    }
    const stored = byNode.get(node);
    if (!seen.has(node))
      waiting.push(
        ...(stored ? [stored, stored.next >> 1] : [fanins[2 * node] >> 1, fanins[2 * node + 1] >> 1]),
      );
    else if (stored && !ordered.has(stored)) stored.isLatch = true;
    seen.add(node);
  }
  return [...ordered];
}
