/**
 * A network as two-input ANDs and XORs. A literal is twice a node, plus 1 if it is inverted. The sources keep their
 * numbers, and every gate ends in a node of its own; an inverter's is an AND with the constant 1.
 */
import { range, startsOf } from '../../base/arrays.ts';
import { gateCount, inputsOf, type LogicGraph, netCount } from './logic-graph.ts';

export const TRUE = 2;

type Term = { pin: number; inverted: number } | { isXor: boolean; left: Term; right: Term; inverted: number };

export class TwoInputNetwork {
  readonly graph: LogicGraph;
  readonly left: number[];
  readonly right: number[];
  readonly isXor: boolean[];
  readonly literalOf: Int32Array;
  /** Gate g has the nodes from `firstNode[g]` up to `firstNode[g + 1]`. */
  readonly firstNode: Int32Array;
  readonly readerStart: Int32Array;
  readonly readers: Int32Array;
  /** By their last node: the gates, such as a majority, that cannot be split without using a pin twice. */
  readonly tangled = new Map<number, number>();

  constructor(graph: LogicGraph) {
    const { sourceCount } = graph;
    this.graph = graph;
    this.left = range(sourceCount).fill(-1);
    this.right = range(sourceCount).fill(-1);
    this.isXor = range(sourceCount).map(() => false);
    this.literalOf = new Int32Array(netCount(graph)).map((_, net) => 2 * net);
    this.firstNode = new Int32Array(gateCount(graph) + 1).fill(sourceCount);
    const terms = graph.cells.map(({ truth }) => termOf(truth));
    const isTangled = terms.map(pinsIn).map((pins) => new Set(pins).size < pins.length);
    for (let gate = 0; gate < gateCount(graph); gate++) {
      const term = terms[graph.gateCell[gate]];
      const inputs = inputsOf(graph, gate);
      const literal = this.add(term, inputs);
      this.literalOf[sourceCount + gate] = 'pin' in term ? this.node(false, literal, TRUE) : literal;
      this.firstNode[gate + 1] = this.left.length;
      if (isTangled[graph.gateCell[gate]]) this.tangled.set(this.nodeOf(gate), gate);
    }
    const lists = this.left.map((): number[] => []);
    for (let node = sourceCount; node < lists.length; node++)
      for (const literal of [this.left[node], this.right[node]])
        if (literal > 3) lists[literal >> 1].push(node);
    this.readerStart = startsOf(lists.map(({ length }) => length));
    this.readers = Int32Array.from(lists.flat());
  }

  get nodeCount(): number {
    return this.left.length;
  }

  nodeOf(gate: number): number {
    return this.firstNode[gate + 1] - 1;
  }

  /** Fills in the words of a gate's nodes. `rowOf` says where a node's words start. */
  evaluate(gate: number, words: Int32Array, count: number, rowOf: (node: number) => number): void {
    for (let node = this.firstNode[gate]; node < this.firstNode[gate + 1]; node++) {
      const left = this.left[node];
      const right = this.right[node];
      const to = rowOf(node);
      const a = rowOf(left >> 1);
      const b = rowOf(right >> 1);
      const notA = -(left & 1);
      const notB = -(right & 1);
      const isXor = this.isXor[node];
      for (let i = 0; i < count; i++)
        words[to + i] = isXor
          ? words[a + i] ^ notA ^ words[b + i] ^ notB
          : (words[a + i] ^ notA) & (words[b + i] ^ notB);
    }
  }

  private add(term: Term, inputs: Int32Array): number {
    if ('pin' in term) return (term.pin < 0 ? 0 : this.literalOf[inputs[term.pin]]) ^ term.inverted;
    return this.node(term.isXor, this.add(term.left, inputs), this.add(term.right, inputs)) ^ term.inverted;
  }

  private node(isXor: boolean, left: number, right: number): number {
    this.isXor.push(isXor);
    this.right.push(right);
    return 2 * (this.left.push(left) - 1);
  }
}

const pinsIn = (term: Term): number[] =>
  'pin' in term ? [term.pin] : [term.left, term.right].flatMap(pinsIn);
const not = (term: Term): Term => ({ ...term, inverted: 1 - term.inverted });
const and = (left: Term, right: Term): Term => ({ isXor: false, left, right, inverted: 0 });

/** Each pin is used once wherever the function allows it, so that no reconvergence is made up. Pin -1 is the constant 0. */
function termOf(truth: number[]): Term {
  const pins = range(Math.log2(truth.length)).filter((pin) =>
    truth.some((value, state) => value !== truth[state ^ (1 << pin)]),
  );
  if (pins.length <= 1) return { pin: pins.at(0) ?? -1, inverted: truth[0] };
  const all = pins.reduce((bits, pin) => bits | (1 << pin), 0);
  const sizeOf = (mask: number): number =>
    Math.abs(2 * pins.filter((pin) => (mask >> pin) & 1).length - pins.length);
  const masks = range(all).filter((mask) => mask > 0 && (mask & ~all) === 0);
  for (const mask of masks.sort((a, b) => sizeOf(a) - sizeOf(b))) {
    const sidesAt = (base: number): number[][] =>
      [mask, ~mask].map((own) => truth.map((_, state) => truth[(state & own) | (base & ~own)]));
    for (const inverted of [0, 1]) {
      const [left, right] = sidesAt(truth.indexOf(1 - inverted)).map((side) =>
        side.map((value) => value ^ inverted),
      );
      if (truth.every((value, state) => (value ^ inverted) === (left[state] & right[state])))
        return { ...and(termOf(left), termOf(right)), inverted };
    }
    const [left, right] = sidesAt(0);
    if (truth.every((value, state) => value === (left[state] ^ right[state] ^ truth[0])))
      return { isXor: true, left: termOf(left), right: termOf(right), inverted: truth[0] };
  }
  const cofactorsOf = (pin: number): number[][] =>
    [0, 1].map((value) => truth.map((_, state) => truth[(state & ~(1 << pin)) | (value << pin)]));
  const influenceOf = (pin: number): number => {
    const [low, high] = cofactorsOf(pin);
    return Number(low.some((value, i) => value > high[i]) && low.some((value, i) => value < high[i]));
  };
  // A multiplexer splits best on its select, the one pin that works both ways.
  const pin = pins.find(influenceOf) ?? pins[0];
  const [low, high] = cofactorsOf(pin).map(termOf);
  return not(and(not(and({ pin, inverted: 1 }, low)), not(and({ pin, inverted: 0 }, high))));
}

export function endpointNodes({ graph, literalOf, nodeCount }: TwoInputNetwork): Uint8Array {
  const isEndpoint = new Uint8Array(nodeCount);
  for (const net of graph.endpointNet) isEndpoint[literalOf[net] >> 1] = 1;
  return isEndpoint;
}
