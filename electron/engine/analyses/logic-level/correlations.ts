/**
 * The correlation coefficient method, for values and for errors (Chen et al., 2013). A node has four states: bit 0 is
 * its correct value, and bit 1 says that it is wrong. Two nodes have a coefficient P(s, t) / (P(s) P(t)) for each pair
 * of states, and a gate's with a third node is the product of its inputs'. That one rule gives all the paper's
 * super-gate formulas. Coefficients are found on demand, by going back at most `depth` gates on either side.
 */
import { RisingQueue } from '../../base/rising-queue.ts';
import { cellOf, inputsOf } from '../../model/logic/logic-graph.ts';
import { TRUE, type TwoInputNetwork } from '../../model/logic/two-input.ts';

/** 16 numbers: 4 times the first node's state, plus the second's. Undefined stands for all ones. */
type Coefficients = number[] | undefined;

/** What an earlier block has found for the sources that it drives. */
export interface Given {
  states: Map<number, number[]>;
  between: (a: number, b: number) => Coefficients;
}

/** The paper's threshold: a net that is wrong less often counts as right. */
const BLOCKED_UNDER = 1e-4;
const MAX_MEMO = 1_000_000;
/** With more wrong endpoints, the virtual gates that join them count towards the depth. */
const FREELY_JOINED = 16;

/** [kind][4 a + b], where the kinds are AND and XOR under each inversion of the inputs, and "either is wrong". */
const OUTCOMES = Array.from({ length: 9 }, (_, kind) =>
  Uint8Array.from({ length: 16 }, (_unused, both) => {
    const a = (both >> 2) ^ (kind & 1);
    const b = (both & 3) ^ ((kind >> 1) & 1);
    const apply = (x: number, y: number): number => (kind & 4 ? x ^ y : x & y) & 1;
    const right = apply(a, b);
    return kind === 8 ? (a | b) & 2 : right | ((right ^ apply(a ^ (a >> 1), b ^ (b >> 1))) << 1);
  }),
);
const EITHER = 8;

/** A node with its inputs looked up past inverters, and their joint distribution. */
interface Gate {
  a: number;
  b: number;
  outcomes: Uint8Array;
  inputs: number[];
  /** The probability that it flips by itself. */
  flip: number;
  /** What going back through it costs of the depth. */
  cost: number;
}

export class Correlations {
  private readonly nodes: TwoInputNetwork;
  private readonly steps: number;
  private readonly given?: Given;
  /** Without errors, and with the present ones. The second has entries for the wrong nodes only. */
  private readonly clean: { states: number[][]; gates: Gate[]; memo: Map<number, Coefficients> };
  private readonly wrong = {
    states: [] as (number[] | undefined)[],
    gates: [] as Gate[],
    memo: new Map<number, Coefficients>(),
  };
  /** Two words for each node: a hash of the stems within reach before it. Nodes that share none are independent. */
  private readonly stems: number[];
  private readonly queue: RisingQueue;
  private touched: number[] = [];
  private sites = new Map<number, number>();
  private nextVirtual: number;

  constructor(nodes: TwoInputNetwork, probabilities: Float64Array, depth: number, given?: Given) {
    this.nodes = nodes;
    this.steps = 2 * depth;
    this.given = given;
    this.queue = new RisingQueue(nodes.nodeCount);
    this.nextVirtual = nodes.nodeCount;
    this.stems = stemsWithin(nodes, this.steps, given);
    this.clean = {
      states: Array.from(probabilities, (one) => [1 - one, one, 0, 0]),
      gates: [],
      memo: new Map(),
    };
    for (const [node, [low, high, wrongLow, wrongHigh]] of given?.states ?? [])
      this.clean.states[node] = [low + wrongLow, high + wrongHigh, 0, 0];
    for (let node = probabilities.length; node < nodes.nodeCount; node++)
      this.clean.states[node] = this.statesAt(node, (this.clean.gates[node] = this.gateOf(node)));
  }

  /** The node that a literal comes from, past inverters, and its states as the literal has them. */
  resolve(given: number): number {
    const { left, right, isXor } = this.nodes;
    let literal = given;
    for (
      let node = literal >> 1;
      right[node] === TRUE && !isXor[node] && !this.sites.has(node);
      node = literal >> 1
    )
      literal = left[node] ^ (literal & 1);
    return literal;
  }

  statesOf(node: number): number[] {
    return this.wrong.states[node] ?? this.clean.states[node];
  }

  probabilityOfOne(literal: number): number {
    return this.clean.states[literal >> 1][1 - (literal & 1)];
  }

  probabilityOfWrong(node: number): number {
    const states = this.statesOf(node);
    return states[2] + states[3];
  }

  /** Flips each node with its own independent probability, in place of the earlier errors. Returns the nodes that go wrong. */
  inject(sites: Map<number, number>): number[] {
    const { nodes, queue, wrong, clean } = this;
    for (const node of this.touched) wrong.states[node] = undefined;
    if (clean.memo.size > MAX_MEMO) clean.memo.clear();
    wrong.memo.clear();
    this.touched = [];
    this.sites = sites;
    this.nextVirtual = nodes.nodeCount;
    for (const node of [...sites.keys(), ...(this.given?.states.keys() ?? [])]) queue.add(node);
    for (let node = queue.take(); node >= 0; node = queue.take()) {
      const flip = sites.get(node) ?? 0;
      const states =
        nodes.left[node] < 0
          ? flipped(this.given?.states.get(node) ?? clean.states[node], flip)
          : this.statesAt(node, (wrong.gates[node] = this.gateOf(node)));
      if (states[2] + states[3] < BLOCKED_UNDER && flip === 0) continue;
      wrong.states[node] = states;
      this.touched.push(node);
      for (let at = nodes.readerStart[node]; at < nodes.readerStart[node + 1]; at++)
        queue.add(nodes.readers[at]);
    }
    return [...this.touched];
  }

  /** The probability that any of the nodes is wrong, by virtual gates that join them. */
  probabilityOfAnyWrong(given: number[]): number {
    const pending = [...new Set(given.map((node) => this.resolve(2 * node) >> 1))];
    const cost = Number(pending.length > FREELY_JOINED);
    for (let i = 0; i + 1 < pending.length; i += 2) {
      const a = pending[i];
      const b = pending[i + 1];
      const node = this.nextVirtual++;
      this.wrong.gates[node] = {
        a,
        b,
        outcomes: OUTCOMES[EITHER],
        inputs: this.jointOf(a, b),
        flip: 0,
        cost,
      };
      this.wrong.states[node] = statesAfter(this.wrong.gates[node]);
      for (const word of [0, 1])
        this.stems[2 * node + word] = this.stems[2 * a + word] | this.stems[2 * b + word];
      this.touched.push(node);
      pending.push(node);
    }
    return pending.length > 0 ? this.probabilityOfWrong(pending[pending.length - 1]) : 0;
  }

  /** The probabilities of the two nodes' states together. */
  jointOf(a: number, b: number): number[] {
    const ofA = this.statesOf(a);
    const ofB = this.statesOf(b);
    const coefficients = this.between(a, b, this.steps);
    const joint = new Array<number>(16);
    for (let i = 0; i < 16; i++) joint[i] = ofA[i >> 2] * ofB[i & 3] * (coefficients ? coefficients[i] : 1);
    return joint;
  }

  /** A gate whose own two-input form reconverges is taken whole, as long as its inputs are independent. */
  private statesAt(node: number, gate: Gate): number[] {
    const { tangled, graph, literalOf } = this.nodes;
    const whole = tangled.get(node);
    if (whole === undefined) return statesAfter(gate);
    const inputs = Array.from(inputsOf(graph, whole), (net) => this.resolve(literalOf[net]));
    if (inputs.some((a, i) => inputs.slice(0, i).some((b) => this.between(a >> 1, b >> 1, this.steps))))
      return statesAfter(gate);
    const { truth } = cellOf(graph, whole);
    const inverted = literalOf[graph.sourceCount + whole] & 1;
    const states = [0, 0, 0, 0];
    const add = (pin: number, right: number, wrong: number, probability: number): void => {
      if (pin === inputs.length)
        return void (states[(truth[right] ^ inverted) | ((truth[right] ^ truth[right ^ wrong]) << 1)] +=
          probability);
      for (const [state, own] of this.statesOf(inputs[pin] >> 1).entries())
        if (own > 0)
          add(
            pin + 1,
            right | (((state ^ inputs[pin]) & 1) << pin),
            wrong | ((state >> 1) << pin),
            probability * own,
          );
    };
    add(0, 0, 0, 1);
    return flipped(states, gate.flip);
  }

  private gateOf(node: number): Gate {
    const { left, right, isXor } = this.nodes;
    const a = this.resolve(left[node]);
    const b = this.resolve(right[node]);
    const outcomes = OUTCOMES[(a & 1) | ((b & 1) << 1) | (isXor[node] ? 4 : 0)];
    const flip = this.sites.get(node) ?? 0;
    return {
      a: a >> 1,
      b: b >> 1,
      outcomes,
      inputs: this.jointOf(a >> 1, b >> 1),
      flip,
      cost: Number(b !== TRUE),
    };
  }

  private between(a: number, b: number, steps: number): Coefficients {
    if (a === b)
      return this.statesOf(a).flatMap((probability, state) =>
        [0, 1, 2, 3].map((other) => (other === state && probability > 0 ? 1 / probability : 0)),
      );
    if (a < b) return transposed(this.between(b, a, steps));
    const { stems, wrong, clean } = this;
    if (((stems[2 * a] & stems[2 * b]) | (stems[2 * a + 1] & stems[2 * b + 1])) === 0) return undefined;
    const isWrong = wrong.states[a] !== undefined;
    const isClean = !isWrong && wrong.states[b] === undefined;
    if (a < this.nodes.graph.sourceCount) return this.givenBetween(a, b);
    const gate = (isWrong ? wrong : clean).gates[a];
    if (steps < gate.cost) return undefined;
    // An error that died before a right node may still be among its inputs, so such a pair is looked at without errors.
    const { memo } = isClean ? clean : wrong;
    const key = ((a * (a - 1)) / 2 + b) * 32 + steps;
    if (memo.has(key)) return memo.get(key);
    const found = isWrong ? this.through(gate, a, b, steps) : this.throughRight(gate, a, b, steps, isClean);
    memo.set(key, found);
    return found;
  }

  private throughRight(gate: Gate, a: number, b: number, steps: number, isClean: boolean): Coefficients {
    if (!isClean) return this.through(gate, a, b, steps);
    const { states } = this.wrong;
    this.wrong.states = [];
    const found = this.through(gate, a, b, steps);
    this.wrong.states = states;
    return found;
  }

  private givenBetween(a: number, b: number): Coefficients {
    const joint = this.given?.between(a, b);
    if (!joint) return undefined;
    const fold = (node: number, state: number): number => (this.wrong.states[node] ? state : state & 1);
    const folded = new Array<number>(16).fill(0);
    for (const [i, probability] of joint.entries())
      folded[4 * fold(a, i >> 2) + fold(b, i & 3)] += probability;
    return fitted(folded, this.statesOf(a), this.statesOf(b));
  }

  private through(
    { a, b, outcomes, inputs, flip, cost }: Gate,
    node: number,
    other: number,
    steps: number,
  ): Coefficients {
    // The inputs' joint distribution has the other node in it already, if that is one of them.
    const withA = b === other && a !== other ? undefined : this.between(a, other, steps - cost);
    const withB = a === other || a === b ? undefined : this.between(b, other, steps - cost);
    if (!withA && !withB) return undefined;
    const ofA = this.statesOf(a);
    const ofB = this.statesOf(b);
    const ofOther = this.statesOf(other);
    // A right node's gate knows its inputs' values alone, and they may be wrong now.
    const isRight = this.wrong.states[node] === undefined;
    const [byA, byB] = isRight ? [byValue(withA, ofA), byValue(withB, ofB)] : [withA, withB];
    const joint = new Array<number>(16).fill(0);
    for (let both = 0; both < 16; both++) {
      if (inputs[both] === 0) continue;
      for (let state = 0; state < 4; state++) {
        const probability =
          inputs[both] *
          ofOther[state] *
          (byA ? byA[(both & 12) + state] : 1) *
          (byB ? byB[4 * (both & 3) + state] : 1);
        joint[4 * outcomes[both] + state] += probability * (1 - flip);
        joint[4 * (outcomes[both] ^ 2) + state] += probability * flip;
      }
    }
    return fitted(joint, this.statesOf(node), ofOther);
  }
}

const flipped = (states: number[], flip: number): number[] =>
  flip === 0
    ? states
    : states.map((probability, state) => probability * (1 - flip) + states[state ^ 2] * flip);

function statesAfter({ inputs, outcomes, flip }: Gate): number[] {
  const states = [0, 0, 0, 0];
  for (let both = 0; both < 16; both++) states[outcomes[both]] += inputs[both];
  const total = states[0] + states[1] + states[2] + states[3];
  return flipped(
    states.map((probability) => probability / total),
    flip,
  );
}

const transposed = (given: Coefficients): Coefficients => given?.map((_, i) => given[4 * (i & 3) + (i >> 2)]);

/** The coefficients of a node's correct value, in the first two rows. */
function byValue(given: Coefficients, states: number[]): Coefficients {
  if (!given || states[2] + states[3] === 0) return given;
  return given.map((own, i) => {
    const right = states[(i >> 2) & 1];
    const wrong = states[2 + ((i >> 2) & 1)];
    return i < 8 && right + wrong > 0 ? (right * own + wrong * given[i + 8]) / (right + wrong) : 0;
  });
}

/** Scales a joint distribution towards the two nodes' own, and turns it into coefficients. This keeps them within the paper's cap. */
function fitted(joint: number[], rows: number[], columns: number[]): number[] {
  for (let round = 0; round < 2; round++)
    for (let pass = 0; pass < 8; pass++) {
      const first = pass < 4 ? pass : 4 * (pass - 4);
      const stride = pass < 4 ? 4 : 1;
      const total =
        joint[first] + joint[first + stride] + joint[first + 2 * stride] + joint[first + 3 * stride];
      const scale = total > 0 ? (pass < 4 ? columns[pass] : rows[pass - 4]) / total : 0;
      for (let i = 0; i < 4; i++) joint[first + i * stride] *= scale;
    }
  for (let i = 0; i < 16; i++) {
    const apart = rows[i >> 2] * columns[i & 3];
    joint[i] = apart > 1e-30 ? joint[i] / apart : 1;
  }
  return joint;
}

function stemsWithin(
  { left, right, readerStart, nodeCount }: TwoInputNetwork,
  steps: number,
  given?: Given,
): number[] {
  const own = new Int32Array(2 * nodeCount);
  for (let node = 2; node < nodeCount; node++) {
    const hash = Math.imul(node, 0x9e3779b1) >>> 26;
    // An endpoint is read by a virtual gate too, so one reader is enough to count.
    if (readerStart[node + 1] > readerStart[node]) own[2 * node + (hash >> 5)] = 1 << (hash & 31);
    if (given?.states.has(node)) own[2 * node] |= 1;
  }
  let within = own;
  for (let step = 0; step <= steps; step++) {
    const before = within;
    within = own.slice();
    for (let node = 0; node < nodeCount; node++)
      for (let word = 0; word < 2 && left[node] >= 0; word++)
        within[2 * node + word] |=
          right[node] === TRUE
            ? within[(left[node] & ~1) + word]
            : before[(left[node] & ~1) + word] | before[(right[node] & ~1) + word];
  }
  return [...within];
}
