/**
 * The correlation coefficient method, for values and for errors (Chen, Ebrahimi and Tahoori, 2013). It gives the
 * probability of each net's four states, and keeps a coefficient for each pair of states of two nets. A gate's
 * coefficient with a third net is the product of its inputs'; that one rule gives all of their super-gate formulas.
 *
 * It knows pairs only, so it errs where three paths from one stem meet. Coefficients are found on demand, by going
 * back at most `depth` gates on either side, and reconvergence from farther back is not seen.
 */
import type { Statistic } from '../../../api/statistics.ts';
import { defineStatistic } from '../../base/index.ts';
import { cellOf, FIRST_BIT, inputsOf, netCount, walkFanOut } from '../../model/logic/logic-graph.ts';
import {
  type Decomposition,
  gateKindOf,
  isBuffered,
  literalOnPin,
  netOnPin,
  ONE_LITERAL,
  XOR_KIND,
} from '../../model/logic/two-input.ts';
import {
  byValue,
  type Coefficients,
  EITHER_WRONG,
  exceedsBound,
  fitted,
  flipped,
  type GateInputs,
  LEAST_PROBABILITY,
  OUTPUT_STATES,
  statesAfter,
  transposed,
} from './coefficients.ts';

/** What an earlier block has found for the sources that it drives. */
export interface DrivenSources {
  states: Map<number, number[]>;
  between: (a: number, b: number) => Coefficients;
}

/** This is the threshold of Chen et al.: a net that is wrong less often counts as right. */
const BLOCKED_UNDER = 1e-4;
const MAX_MEMO = 1_000_000;
/** With more wrong endpoints, the virtual gates that join them count towards the depth. */
const FREELY_JOINED = 16;

const depthLimit = defineStatistic(
  'correlation.depthLimit',
  'Pairs of nets, among those that may have a common stem nearby, that were taken as independent at the limit of depth',
);
const clampedPairs = defineStatistic(
  'correlation.clamped',
  'Pairs of nets whose estimated coefficients were impossibly large, and were scaled back',
);
const droppedErrors = defineStatistic(
  'correlation.droppedErrors',
  'Nets reached by an error that was then dropped for having a probability under 0.0001',
);

/** What is known of the nets, either without errors or with the present ones. */
interface Estimates<States> {
  states: States[];
  gates: GateInputs[];
  memo: Map<number, Coefficients>;
  counts: Record<'pairs' | 'cut' | 'clamped' | 'reached' | 'dropped', number>;
}

const noEstimates = <States>(): Estimates<States> => ({
  states: [],
  gates: [],
  memo: new Map(),
  counts: { pairs: 0, cut: 0, clamped: 0, reached: 0, dropped: 0 },
});

export class Correlations {
  private readonly graph: Decomposition;
  private readonly steps: number;
  private readonly given?: DrivenSources;
  private readonly clean = noEstimates<number[]>();
  /** It has states for the wrong nets only. */
  private readonly wrong = noEstimates<number[] | undefined>();
  /** Two words for each net: a hash of the stems within reach before it. Nets that share none are independent. */
  private readonly stems: number[];

  private touched: number[] = [];
  private sites = new Map<number, number>();
  private nextVirtual: number;

  constructor(graph: Decomposition, probabilities: Float64Array, depth: number, given?: DrivenSources) {
    this.graph = graph;
    this.steps = 2 * depth;
    this.given = given;

    this.nextVirtual = netCount(graph);
    this.stems = stemsWithin(graph, this.steps, given);
    this.clean.states = Array.from(probabilities, (one) => [1 - one, one, 0, 0]);
    for (const [net, [low, high, wrongLow, wrongHigh]] of given?.states ?? [])
      this.clean.states[net] = [low + wrongLow, high + wrongHigh, 0, 0];
    for (let net = probabilities.length; net < netCount(graph); net++)
      this.clean.states[net] = this.statesAt(net, (this.clean.gates[net] = this.gateOf(net)));
  }

  /** Says how often the values alone, or else the errors of all injections so far, were approximated. */
  statisticsOf(what: 'values' | 'errors'): Statistic[] {
    const { pairs, cut, clamped, reached, dropped } = (what === 'values' ? this.clean : this.wrong).counts;
    return [
      depthLimit(cut, pairs),
      clampedPairs(clamped, pairs),
      ...(what === 'errors' ? [droppedErrors(dropped, reached)] : []),
    ];
  }

  /** Follows a literal back through buffers and inverters that do not flip, and gives the literal that equals it. */
  resolve(given: number): number {
    const { graph, sites } = this;
    let literal = given;
    while (
      isBuffered(graph, literal >> 1) &&
      !(gateKindOf(graph, literal >> 1) & XOR_KIND) &&
      !sites.has(literal >> 1)
    )
      literal = literalOnPin(graph, literal >> 1, 0) ^ (literal & 1);
    return literal;
  }

  statesOf(net: number): number[] {
    return this.wrong.states[net] ?? this.clean.states[net];
  }

  probabilityOfOne(literal: number): number {
    return this.clean.states[literal >> 1][1 - (literal & 1)];
  }

  probabilityOfWrong(net: number): number {
    const states = this.statesOf(net);
    return states[2] + states[3];
  }

  /** Flips each net with its own independent probability, in place of the earlier errors. Returns the nets that go wrong. */
  inject(sites: Map<number, number>): number[] {
    const { graph, wrong, clean } = this;
    for (const net of this.touched) wrong.states[net] = undefined;
    if (clean.memo.size > MAX_MEMO) clean.memo.clear();
    wrong.memo.clear();
    this.touched = [];
    this.sites = sites;
    this.nextVirtual = netCount(graph);
    walkFanOut(graph, [...sites.keys(), ...(this.given?.states.keys() ?? [])], (net) => {
      const flip = sites.get(net) ?? 0;
      const states =
        net < graph.sourceCount
          ? flipped(this.given?.states.get(net) ?? clean.states[net], flip)
          : this.statesAt(net, (wrong.gates[net] = this.gateOf(net)));
      const probability = states[2] + states[3];
      const isBlocked = probability < BLOCKED_UNDER && flip === 0;
      wrong.counts.reached += Number(probability > 0);
      wrong.counts.dropped += Number(probability > 0 && isBlocked);
      if (isBlocked) return false;
      wrong.states[net] = states;
      this.touched.push(net);
      return true;
    });
    return [...this.touched];
  }

  /** The probability that any of the nets is wrong, by virtual gates that join them. */
  probabilityOfAnyWrong(given: number[]): number {
    const pending = [...new Set(given.map((net) => this.resolve(2 * net) >> 1))];
    const cost = Number(pending.length > FREELY_JOINED);
    for (let i = 0; i + 1 < pending.length; i += 2) {
      const a = pending[i];
      const b = pending[i + 1];
      const net = this.nextVirtual++;
      this.wrong.gates[net] = {
        a,
        b,
        outputStates: OUTPUT_STATES[EITHER_WRONG],
        inputs: this.jointOf(a, b),
        flip: 0,
        cost,
      };
      this.wrong.states[net] = statesAfter(this.wrong.gates[net]);
      for (const word of [0, 1])
        this.stems[2 * net + word] = this.stems[2 * a + word] | this.stems[2 * b + word];
      this.touched.push(net);
      pending.push(net);
    }
    return pending.length > 0 ? this.probabilityOfWrong(pending[pending.length - 1]) : 0;
  }

  /** The probabilities of the two nets' states together. */
  jointOf(a: number, b: number): number[] {
    const ofA = this.statesOf(a);
    const ofB = this.statesOf(b);
    const coefficients = this.between(a, b, this.steps);
    const joint = new Array<number>(16);
    for (let i = 0; i < 16; i++) joint[i] = ofA[i >> 2] * ofB[i & 3] * (coefficients ? coefficients[i] : 1);
    return joint;
  }

  /** A gate whose own two-input form reconverges is taken whole, as long as its inputs are independent. */
  private statesAt(net: number, gate: GateInputs): number[] {
    const { reconvergentGates, original, literalOf } = this.graph;
    const whole = reconvergentGates.get(net);
    if (whole === undefined) return statesAfter(gate);
    const inputs = Array.from(inputsOf(original, whole), (net) => this.resolve(literalOf[net]));
    if (inputs.some((a, i) => inputs.slice(0, i).some((b) => this.between(a >> 1, b >> 1, this.steps))))
      return statesAfter(gate);
    const { truth } = cellOf(original, whole);
    const inverted = literalOf[original.sourceCount + whole] & 1;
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

  private gateOf(net: number): GateInputs {
    const a = this.resolve(literalOnPin(this.graph, net, 0));
    const b = this.resolve(literalOnPin(this.graph, net, 1));
    return {
      a: a >> 1,
      b: b >> 1,
      outputStates: OUTPUT_STATES[(a & 1) | ((b & 1) << 1) | (gateKindOf(this.graph, net) & XOR_KIND)],
      inputs: this.jointOf(a >> 1, b >> 1),
      flip: this.sites.get(net) ?? 0,
      cost: Number(b !== ONE_LITERAL),
    };
  }

  private between(a: number, b: number, steps: number): Coefficients {
    if (a === b)
      return this.statesOf(a).flatMap((probability, state) =>
        [0, 1, 2, 3].map((other) =>
          other === state && probability > LEAST_PROBABILITY ? 1 / probability : 0,
        ),
      );
    if (a < b) return transposed(this.between(b, a, steps));
    const { stems, wrong, clean } = this;
    if (((stems[2 * a] & stems[2 * b]) | (stems[2 * a + 1] & stems[2 * b + 1])) === 0) return undefined;
    const isWrong = wrong.states[a] !== undefined;
    const isClean = !isWrong && wrong.states[b] === undefined;
    if (a < this.graph.sourceCount) return this.givenBetween(a, b);
    const gate = (isWrong ? wrong : clean).gates[a];
    const { memo, counts } = isClean ? clean : wrong;
    const key = ((a * (a - 1)) / 2 + b) * 32 + steps;
    if (memo.has(key)) return memo.get(key);
    counts.pairs++;
    counts.cut += Number(steps < gate.cost);
    if (steps < gate.cost) return undefined;
    // An error that died before a right net may still be among its inputs, so such a pair is looked at without errors.
    const { states } = wrong;
    if (isClean) wrong.states = [];
    const found = this.through(gate, a, b, steps, counts);
    wrong.states = states;
    memo.set(key, found);
    return found;
  }

  private givenBetween(a: number, b: number): Coefficients {
    const joint = this.given?.between(a, b);
    if (!joint) return undefined;
    const fold = (net: number, state: number): number => (this.wrong.states[net] ? state : state & 1);
    const folded = new Array<number>(16).fill(0);
    for (const [i, probability] of joint.entries())
      folded[4 * fold(a, i >> 2) + fold(b, i & 3)] += probability;
    return fitted(folded, this.statesOf(a), this.statesOf(b));
  }

  private through(
    { a, b, outputStates, inputs, flip, cost }: GateInputs,
    net: number,
    other: number,
    steps: number,
    counts: Estimates<never>['counts'],
  ): Coefficients {
    // The inputs' joint distribution has the other net in it already, if that is one of them.
    const withA = b === other && a !== other ? undefined : this.between(a, other, steps - cost);
    const withB = a === other || a === b ? undefined : this.between(b, other, steps - cost);
    if (!withA && !withB) return undefined;
    const ofA = this.statesOf(a);
    const ofB = this.statesOf(b);
    const ofOther = this.statesOf(other);
    // A right net's gate knows its inputs' values alone, and they may be wrong now.
    const isRight = this.wrong.states[net] === undefined;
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
        joint[4 * outputStates[both] + state] += probability * (1 - flip);
        joint[4 * (outputStates[both] ^ 2) + state] += probability * flip;
      }
    }
    counts.clamped += Number(exceedsBound(joint, this.statesOf(net), ofOther));
    return fitted(joint, this.statesOf(net), ofOther);
  }
}

function stemsWithin(graph: Decomposition, steps: number, given?: DrivenSources): number[] {
  const { readerStart, sourceCount } = graph;
  const count = netCount(graph);
  const own = new Int32Array(2 * count);
  for (let net = FIRST_BIT; net < count; net++) {
    const hash = Math.imul(net, 0x9e3779b1) >>> 26;
    // An endpoint is read by a virtual gate too, so one reader is enough to count.
    if (readerStart[net + 1] > readerStart[net]) own[2 * net + (hash >> 5)] = 1 << (hash & 31);
    if (given?.states.has(net)) own[2 * net] |= 1;
  }
  let within = own;
  for (let step = 0; step <= steps; step++) {
    const before = within;
    within = own.slice();
    for (let net = sourceCount; net < count; net++) {
      const a = 2 * netOnPin(graph, net, 0);
      const b = 2 * netOnPin(graph, net, 1);
      const isFree = isBuffered(graph, net);
      for (let word = 0; word < 2; word++)
        within[2 * net + word] |= isFree ? within[a + word] : before[a + word] | before[b + word];
    }
  }
  return [...within];
}
