/**
 * Decomposes a logic graph into another whose gates are two-input ANDs and XORs, with inverters on their pins. The
 * methods that reason about pairs of nets, and those that build BDDs or SAT problems, need only these two rules then.
 * The design is our own. It does not simplify the logic or share equal gates, since every gate must remain a place
 * for an error.
 *
 * A literal is twice a net, plus 1 if it is inverted.
 */
import { range } from '../../base/index.ts';
import { cellOf, gateCount, GraphBuilder, inputsOf, type LogicGraph, netCount } from './logic-graph.ts';

export const ONE_LITERAL = 2;

/** A cell's kind has this bit for an XOR, and bits 0 and 1 where its first and its second pin are inverted. */
export const XOR_KIND = 4;

/** They are listed by kind. */
export const TWO_INPUT_CELLS = range(8).map((kind) => ({
  kind,
  truth: (kind & XOR_KIND ? [0, 1, 1, 0] : [0, 0, 0, 1]).map((_, state, plain) => plain[state ^ (kind & 3)]),
}));

/**
 * The two-input graph, and how it stands to the original. The sources keep their numbers. Every original gate ends in
 * a net of its own, so an inverter becomes an AND with the constant 1. An endpoint may be the opposite of the original.
 */
export interface Decomposition extends LogicGraph<(typeof TWO_INPUT_CELLS)[number]> {
  original: LogicGraph;
  /** For each original net, the literal that equals it. */
  literalOf: Int32Array;
  /** The original gate g has the nets from `firstNet[g]` up to `firstNet[g + 1]`. */
  firstNet: Int32Array;
  /** The original gates, such as a majority, that cannot be split without using a pin twice, by their last net. */
  reconvergentGates: Map<number, number>;
}

type Term = { pin: number; inverted: number } | { isXor: boolean; left: Term; right: Term; inverted: number };

/** The original's sources are the two constants, and then one for each bit. */
export function decompose(original: LogicGraph): Decomposition {
  const { sourceCount, gateCell } = original;
  const builder = new GraphBuilder<Decomposition['cells'][number]>(original.bitCount);
  const literalOf = new Int32Array(netCount(original)).map((_, net) => 2 * net);
  const firstNet = new Int32Array(gateCount(original) + 1).fill(sourceCount);
  const reconvergentGates = new Map<number, number>();
  const terms = original.cells.map(({ truth }) => termOf(truth));
  const usesPinTwice = terms.map(pinsIn).map((pins) => new Set(pins).size < pins.length);
  const add = (isXor: boolean, a: number, b: number): number =>
    2 * builder.add(TWO_INPUT_CELLS[(isXor ? XOR_KIND : 0) | (a & 1) | ((b & 1) << 1)], [a >> 1, b >> 1]);
  const build = (term: Term, inputs: Int32Array): number =>
    'pin' in term
      ? (term.pin < 0 ? 0 : literalOf[inputs[term.pin]]) ^ term.inverted
      : add(term.isXor, build(term.left, inputs), build(term.right, inputs)) ^ term.inverted;
  for (const [gate, cell] of gateCell.entries()) {
    const built = build(terms[cell], inputsOf(original, gate));
    const literal = 'pin' in terms[cell] ? add(false, built, ONE_LITERAL) : built;
    literalOf[sourceCount + gate] = literal;
    firstNet[gate + 1] = (literal >> 1) + 1;
    if (usesPinTwice[cell]) reconvergentGates.set(literal >> 1, gate);
  }
  const graph = builder.finish(Array.from(original.endpointNet, (net) => literalOf[net] >> 1));
  return { ...graph, original, literalOf, firstNet, reconvergentGates };
}

/** The net in which an original gate ends. */
export const lastNetOf = ({ firstNet }: Decomposition, gate: number): number => firstNet[gate + 1] - 1;

/** The kind of the gate that drives a net. */
export const gateKindOf = (graph: Decomposition, net: number): number =>
  cellOf(graph, net - graph.sourceCount).kind;

/** The net on pin 0 or 1 of the gate that drives a net. */
export const netOnPin = ({ pinNet, sourceCount }: Decomposition, net: number, pin: number): number =>
  pinNet[2 * (net - sourceCount) + pin];

export const literalOnPin = (graph: Decomposition, net: number, pin: number): number =>
  2 * netOnPin(graph, net, pin) + ((gateKindOf(graph, net) >> pin) & 1);

/** Says whether a net is driven by a gate that only passes on its first input, or the opposite of that. */
export const isBuffered = (graph: Decomposition, net: number): boolean =>
  net >= graph.sourceCount && literalOnPin(graph, net, 1) === ONE_LITERAL;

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
  const imbalanceOf = (mask: number): number =>
    Math.abs(2 * pins.filter((pin) => (mask >> pin) & 1).length - pins.length);
  const masks = range(all).filter((mask) => mask > 0 && (mask & ~all) === 0);
  for (const mask of masks.sort((a, b) => imbalanceOf(a) - imbalanceOf(b))) {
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
  const isBinate = (pin: number): boolean => {
    const [low, high] = cofactorsOf(pin);
    return low.some((value, i) => value > high[i]) && low.some((value, i) => value < high[i]);
  };
  // A multiplexer splits best on its select, the one pin that works both ways.
  const pin = pins.find(isBinate) ?? pins[0];
  const [low, high] = cofactorsOf(pin).map(termOf);
  return not(and(not(and({ pin, inverted: 1 }, low)), not(and({ pin, inverted: 0 }, high))));
}
