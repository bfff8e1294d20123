/**
 * Follows an event through one part of a circuit, after Watkins and Tragoudas (2017). Each net that the event
 * disturbs gets a decision diagram from the vectors to the pulses, so the paths to one leaf are that pulse's
 * sensitization BDD. Within a part every correlation is kept. The nets that enter it from earlier parts count as
 * independent, apart from a margin of gates just before it.
 */
import { getOrInsert, withinBudget } from '../../../base/index.ts';
import { cellOf, type Circuit, inputsOf, readersOf } from '../../../model/circuit/circuit.ts';
import { pastFilter } from '../../../model/circuit/filters.ts';
import { type Diagram, type Diagrams, leaf } from '../../../simulate/bdd/diagrams.ts';
import type { Hit } from '../event-list.ts';
import { withFanInMargin } from './fan-in-margin.ts';
import { gateDiagram } from './gate-diagram.ts';
import { buildLogic, type PartLogic, variableOrders } from './part-logic.ts';
import { FIRST_PULSE, type PulseTable } from './pulse-table.ts';
import { LAST_LEVEL, meanAreaUm2, type StrikeDiagram, strikeDiagram } from './site-choices.ts';
import { NOTHING_WRONG, type SpanTable } from './span-table.ts';

/** One form that an event may have as it crosses a cut. The pulses go together, so that they can still meet beyond it. */
export interface Wavefront {
  /** The hits on gates that are yet to come. */
  hits: Hit[];
  /** Pairs of a net and its pulse, by ascending net. */
  pulses: [net: number, pulse: number][];
  /** What the endpoints have seen so far, as a number of the `SpanTable`. */
  seen: number;
  /** No gate has been struck yet. */
  isNew?: boolean;
}

/** Every amount is a probability, times the struck area in um2 for a new event. */
export interface PartResult {
  /** What the part's endpoints add to `SpanTable.ratingOf`. */
  gained: number[];
  arrivals: { net: number; pulse: number; amount: number }[];
  onward: { wavefront: Wavefront; amount: number }[];
  nodeCount: number;
}

/** What all the parts share. */
export interface PartContext {
  circuit: Circuit;
  diagrams: Diagrams;
  pulses: PulseTable;
  spans: SpanTable;
  signalProbabilities: Float64Array;
  /** Each gate's place in an order that has every part in one run. */
  ranks: Int32Array;
  /** The share of the total under which a case is pruned. */
  prune: number;
  /** Prunes a list of weighted cases at some share, and gives their new weights. */
  pruned: (weights: number[], share: number) => number[];
}

/** While the nets of a cut are joined one by one, pruning is finer, because its noise adds up. */
const PRUNE_WHILE_JOINING = 0.25;
const DROPPED = 0;
/** Pulses that meet make a waveform that is seldom known already. In time and memory it costs about this many nodes. */
const NODES_PER_MERGED_PULSE = 200;
const FIRST_BUDGET = 1 << 16;

export class CircuitPart {
  private readonly context: PartContext;
  private readonly gates: number[];
  private readonly endRank: number;
  private readonly logic: PartLogic;
  private readonly logicSize: number;
  /** The diagrams that differ from the logic's. */
  private readonly moving = new Map<number, Diagram>();
  /** For the present event, the probability that each variable is 1: those of the logic, and those that choose a site. */
  private levelProbabilities: number[] = [];
  private choiceProbabilities: number[] = [];

  private constructor(context: PartContext, gates: number[], logic: PartLogic) {
    this.context = context;
    this.gates = gates;
    this.endRank = context.ranks[gates[0]] + gates.length;
    this.logic = logic;
    this.logicSize = context.diagrams.size;
  }

  /**
   * Takes over the diagrams, with the order of variables in which the `trials` need fewest nodes. A bad order can take
   * any number, so the budget is let out by steps. `gates` are in the order of their ranks.
   */
  static fitted(context: PartContext, gates: number[], trials: Wavefront[]): CircuitPart | undefined {
    const { circuit, diagrams } = context;
    const { budget } = diagrams;
    const logicGates = withFanInMargin(circuit, gates);
    const orders = withinBudget(() => variableOrders(circuit, logicGates)) ?? [];
    const built = (order: number[]): CircuitPart =>
      new CircuitPart(context, gates, buildLogic(diagrams, circuit, logicGates, order));
    let best: number[] | undefined;
    for (let tried = 0; !best && tried < budget;) {
      diagrams.budget = tried = Math.min(budget, Math.max(FIRST_BUDGET, 8 * tried));
      for (const order of orders) {
        const size = withinBudget(() => {
          const part = built(order);
          return Math.max(...trials.map((trial) => part.follow(trial).nodeCount));
        });
        if (size !== undefined) {
          best = order;
          diagrams.budget = size - 1;
        }
      }
    }
    diagrams.budget = budget;
    return best && built(best);
  }

  follow(wavefront: Wavefront): PartResult {
    const { circuit, diagrams, pulses, signalProbabilities } = this.context;
    const arriving = new Map(wavefront.pulses);
    diagrams.release(this.logicSize);
    this.levelProbabilities = this.logic.variables.map((net) =>
      arriving.has(net) ? pulses.restValueOf(arriving.get(net) ?? 0) : signalProbabilities[net],
    );
    this.choiceProbabilities = [];
    const strikeOf = (hit: Hit): StrikeDiagram =>
      strikeDiagram(this.context, hit, (net) => this.restingOf(net), this.choiceProbabilities);
    const first = wavefront.hits.find(({ isFirst }) => isFirst);
    const aimed = first && this.holds(first.gate) ? strikeOf(first) : undefined;
    // An event exists only under the vectors and choices that give its first gate a site, and its pulses their rest.
    let exists = aimed ? diagrams.map(aimed.diagram, Math.sign) : leaf(1);
    for (const [net, pulse] of arriving)
      if (this.logic.byNet.has(net) && !this.logic.variables.includes(net))
        exists = diagrams.apply(exists, this.restingOf(net), {
          both: (is, value) => is & Number(value === pulses.restValueOf(pulse)),
        });
    const scale =
      first && wavefront.isNew
        ? (aimed?.areaUm2 ?? meanAreaUm2(circuit, first, signalProbabilities))
        : 1 / (this.probabilitiesOf(exists).get(1) ?? Infinity);

    const where = (diagram: Diagram, otherwise: number): Diagram =>
      diagrams.apply(exists, diagram, { left: (is) => (is ? -1 : otherwise), both: (_, value) => value });
    this.moving.clear();
    for (const [net, pulse] of arriving) this.moving.set(net, where(leaf(pulse), pulses.restValueOf(pulse)));
    const struck = new Map<number, StrikeDiagram>();
    for (const hit of wavefront.hits.filter(({ gate }) => this.holds(gate))) {
      const choice = hit.isFirst && aimed ? aimed : strikeOf(hit);
      struck.set(hit.gate, { ...choice, diagram: where(choice.diagram, 0) });
    }
    this.propagate(struck);
    const { seen, ...atEndpoints } = this.capture(wavefront, scale);
    return { ...atEndpoints, onward: this.cut(wavefront, seen, exists, scale), nodeCount: diagrams.used };
  }

  private holds(gate: number): boolean {
    const rank = this.context.ranks[gate];
    return rank < this.endRank && rank >= this.endRank - this.gates.length;
  }

  private probabilitiesOf(diagram: Diagram): Map<number, number> {
    const { levelProbabilities, choiceProbabilities } = this;
    return this.context.diagrams.leafProbabilities(diagram, (level) =>
      level < levelProbabilities.length ? levelProbabilities[level] : choiceProbabilities[LAST_LEVEL - level],
    );
  }

  private propagate(struck: Map<number, StrikeDiagram>): void {
    const { circuit, diagrams, pulses, ranks } = this.context;
    const { gates, moving, endRank } = this;
    const firstRank = endRank - gates.length;
    const isDue = new Uint8Array(gates.length);
    const wake = (gate: number): void => {
      if (this.holds(gate)) isDue[ranks[gate] - firstRank] = 1;
    };
    for (const gate of struck.keys()) wake(gate);
    for (const net of moving.keys()) readersOf(circuit, net).forEach(wake);
    for (let at = isDue.indexOf(1); at >= 0; at = isDue.indexOf(1, at + 1)) {
      const gate = gates[at];
      const operands = [...inputsOf(circuit, gate)].map((net) => moving.get(net) ?? this.restingOf(net));
      const choice = struck.get(gate);
      let movedCount = 0;
      const outputOf = (leaves: number[]): number => {
        const output = choice
          ? pulses.through(gate, leaves.slice(1), choice.strikes[leaves[0]])
          : pulses.through(gate, leaves);
        movedCount += Number(output >= FIRST_PULSE);
        if (leaves.filter((each) => each >= FIRST_PULSE).length > 1) diagrams.reserve(NODES_PER_MERGED_PULSE);
        return output;
      };
      const diagram = choice
        ? gateDiagram(diagrams, [choice.diagram, ...operands], outputOf)
        : gateDiagram(diagrams, operands, outputOf, cellOf(circuit, gate).truth);
      if (movedCount === 0) continue;
      moving.set(circuit.sourceCount + gate, diagram);
      readersOf(circuit, circuit.sourceCount + gate).forEach(wake);
    }
  }

  private restingOf(net: number): Diagram {
    return this.logic.byNet.get(net) ?? leaf(0);
  }

  private capture(
    wavefront: Wavefront,
    scale: number,
  ): Pick<PartResult, 'gained' | 'arrivals'> & { seen: Diagram } {
    const { circuit, diagrams, pulses, spans } = this.context;
    const arrivals: PartResult['arrivals'] = [];
    let seen = leaf(wavefront.seen);
    for (const [net, diagram] of [...this.moving].slice(wavefront.pulses.length)) {
      if (circuit.netEndpoint[net] < 0) continue;
      const spansOf = new Map<number, number>();
      for (const [pulse, probability] of this.probabilitiesOf(diagram)) {
        if (pulse < FIRST_PULSE) continue;
        arrivals.push({ net, pulse, amount: scale * probability });
        spansOf.set(pulse, spans.ofWrong(pastFilter(circuit, net, pulses.wrongPsOf(pulse))));
      }
      const own = diagrams.map(diagram, (pulse) => spansOf.get(pulse) ?? NOTHING_WRONG);
      seen = diagrams.apply(seen, own, { both: (a, b) => spans.union(a, b) });
    }
    const before = spans.ratingOf(wavefront.seen);
    const gained = before.map(() => 0);
    for (const [after, probability] of this.probabilitiesOf(seen))
      for (const [i, rating] of spans.ratingOf(after).entries())
        gained[i] += scale * probability * (rating - before[i]);
    return { gained, arrivals, seen };
  }

  /** Gives the wavefronts in which the event leaves the part, with their probabilities. */
  private cut(wavefront: Wavefront, seen: Diagram, exists: Diagram, scale: number): PartResult['onward'] {
    const { circuit, diagrams, ranks, prune, pruned } = this.context;
    const isLater = (gate: number): boolean => ranks[gate] >= this.endRank;
    const hits = wavefront.hits.filter(({ gate }) => isLater(gate));
    const nets = [...this.moving.keys()].filter((net) => readersOf(circuit, net).some(isLater));
    if (hits.length === 0 && nets.length === 0) return [];

    // A leaf of `joint` is the id of a case, which is its place here counted from 1.
    const cases: (Omit<Wavefront, 'hits'> & { factor: number; longer: Map<number, number> })[] = [];
    const add = (made: Omit<(typeof cases)[number], 'longer'>): number =>
      cases.push({ ...made, longer: new Map() });
    const starts = new Map<number, number>();
    let joint = diagrams.apply(exists, seen, {
      left: (is) => (is ? -1 : DROPPED),
      both: (_, value) => getOrInsert(starts, value, () => add({ pulses: [], seen: value, factor: scale })),
    });
    let checkedAt = 0;
    for (const net of nets.sort((a, b) => a - b)) {
      for (const { longer } of cases) longer.clear();
      joint = diagrams.apply(joint, this.moving.get(net) ?? leaf(0), {
        left: (id) => (id === DROPPED ? DROPPED : -1),
        both(id, pulse) {
          if (pulse < FIRST_PULSE) return id;
          const before = cases[id - 1];
          return getOrInsert(before.longer, pulse, () =>
            add({ ...before, pulses: [...before.pulses, [net, pulse]] }),
          );
        },
      });
      if ((cases.length - checkedAt) * prune * PRUNE_WHILE_JOINING <= 1) continue;
      checkedAt = cases.length;
      // A case with no pulse yet is kept whole: it may be most of the total, and come to nothing.
      const live = [...this.probabilitiesOf(joint)].filter(
        ([id]) => id !== DROPPED && cases[id - 1].pulses.length > 0,
      );
      const amounts = live.map(([id, probability]) => probability * cases[id - 1].factor);
      for (const [i, amount] of pruned(amounts, prune * PRUNE_WHILE_JOINING).entries())
        cases[live[i][0] - 1].factor = amount / live[i][1];
      joint = diagrams.map(joint, (id) => (id === DROPPED || cases[id - 1].factor === 0 ? DROPPED : id));
    }
    return [...this.probabilitiesOf(joint)].flatMap(([id, probability]) => {
      if (id === DROPPED || cases[id - 1].pulses.length + hits.length === 0) return [];
      return {
        wavefront: this.rebased({ ...cases[id - 1], hits }),
        amount: probability * cases[id - 1].factor,
      };
    });
  }

  /** Once no strike is to come, only differences of time matter, and more wavefronts are alike. */
  private rebased({ hits, pulses: onNets, seen }: Wavefront): Wavefront {
    const { pulses, spans } = this.context;
    const ticks = hits.length > 0 ? 0 : -Math.min(...onNets.map(([, pulse]) => pulses.tickOf(pulse)));
    return {
      hits,
      pulses: onNets.map(([net, pulse]) => [net, pulses.delayed(pulse, ticks)]),
      seen: spans.delayed(seen, ticks * pulses.tickPs),
    };
  }
}
