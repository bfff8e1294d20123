/**
 * Follows an event through one part of a circuit. Each net that it disturbs gets a diagram from the vectors to the
 * pulses: the paths to one leaf are that pulse's sensitization BDD.
 */
import { withinBudget } from '../../../base/budget.ts';
import type { Random } from '../../../base/random.ts';
import { cellOf, type Circuit, inputsOf, readersOf } from '../../../model/circuit/circuit.ts';
import { pastFilter } from '../../../model/circuit/filters.ts';
import { type Diagram, type Diagrams, leaf } from '../../../simulate/bdd/diagrams.ts';
import type { Hit } from '../event-list.ts';
import { withFanInMargin } from './fan-in-margin.ts';
import { gateDiagram } from './gate-diagram.ts';
import { buildLogic, type PartLogic, variableOrders } from './part-logic.ts';
import { pruned } from './pruning.ts';
import { FIRST_PULSE, type PulseTable } from './pulse-table.ts';
import { LAST_LEVEL, meanAreaUm2, type SiteChoice, SiteChoices } from './site-choices.ts';
import { NOTHING_WRONG, type SpanTable } from './span-table.ts';

/** One way in which an event stands at a cut. The pulses go together, so that they can still meet beyond it. */
export interface Standing {
  /** On the gates that are yet to come. */
  hits: Hit[];
  /** Pairs of a net and its pulse, by ascending net. */
  pulses: [net: number, pulse: number][];
  seen: number;
  /** No gate has been struck yet. */
  isNew?: boolean;
}

/** Every amount is a probability, times the struck area in um2 for a new event. */
export interface Passage {
  /** What the part's endpoints add to `SpanTable.worthOf`. */
  gained: number[];
  arrivals: { net: number; pulse: number; amount: number }[];
  onward: { standing: Standing; amount: number }[];
  nodeCount: number;
}

export interface Tools {
  circuit: Circuit;
  diagrams: Diagrams;
  pulses: PulseTable;
  spans: SpanTable;
  signalProbabilities: Float64Array;
  /** Each gate's place in an order that has every part in one run. */
  ranks: Int32Array;
  prune: number;
  random: Random;
}

/** While the nets of a cut are joined one by one, pruning is finer, because its noise adds up. */
const PRUNE_WHILE_JOINING = 0.25;
const DROPPED = 0;
/** Pulses that meet make a waveform that is seldom known already. In time and memory it costs about this many nodes. */
const NODES_PER_MEETING = 200;
const FIRST_BUDGET = 1 << 16;

export class Part {
  private readonly tools: Tools;
  private readonly gates: number[];
  private readonly endRank: number;
  private readonly logic: PartLogic;
  private readonly logicSize: number;
  /** The diagrams that differ from the logic's. */
  private readonly moving = new Map<number, Diagram>();
  private levelProbabilities: number[] = [];
  private choices?: SiteChoices;

  private constructor(tools: Tools, gates: number[], logic: PartLogic) {
    this.tools = tools;
    this.gates = gates;
    this.endRank = tools.ranks[gates[0]] + gates.length;
    this.logic = logic;
    this.logicSize = tools.diagrams.size;
  }

  /**
   * Takes over the diagrams, with the order of variables in which the `pilots` need fewest nodes. A bad order can take
   * any number, so the budget is let out by steps. `gates` are in the order of their ranks.
   */
  static fitted(tools: Tools, gates: number[], pilots: Standing[]): Part | undefined {
    const { circuit, diagrams } = tools;
    const { budget } = diagrams;
    const logicGates = withFanInMargin(circuit, gates);
    const orders = withinBudget(() => variableOrders(circuit, logicGates)) ?? [];
    const built = (order: number[]): Part =>
      new Part(tools, gates, buildLogic(diagrams, circuit, logicGates, order));
    let best: number[] | undefined;
    for (let tried = 0; !best && tried < budget;) {
      diagrams.budget = tried = Math.min(budget, Math.max(FIRST_BUDGET, 8 * tried));
      for (const order of orders) {
        const size = withinBudget(() => {
          const part = built(order);
          return Math.max(...pilots.map((pilot) => part.follow(pilot).nodeCount));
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

  follow(standing: Standing): Passage {
    const { circuit, diagrams, pulses, signalProbabilities } = this.tools;
    const arriving = new Map(standing.pulses);
    diagrams.release(this.logicSize);
    this.levelProbabilities = this.logic.variables.map((net) =>
      arriving.has(net) ? pulses.restValueOf(arriving.get(net) ?? 0) : signalProbabilities[net],
    );
    this.choices = new SiteChoices(diagrams, circuit, (net) => this.restingOf(net));
    const first = standing.hits.find(({ isFirst }) => isFirst);
    const aimed = first && this.holds(first.gate) ? this.choices.of(first) : undefined;
    // An event exists only under the vectors and choices that give its first gate a site, and its pulses their rest.
    let exists = aimed ? diagrams.map(aimed.diagram, Math.sign) : leaf(1);
    for (const [net, pulse] of arriving)
      if (this.logic.byNet.has(net) && !this.logic.variables.includes(net))
        exists = diagrams.apply(exists, this.restingOf(net), {
          both: (is, value) => is & Number(value === pulses.restValueOf(pulse)),
        });
    const scale =
      first && standing.isNew
        ? (aimed?.areaUm2 ?? meanAreaUm2(circuit, first, signalProbabilities))
        : 1 / (this.probabilitiesOf(exists).get(1) ?? Infinity);

    const where = (diagram: Diagram, otherwise: number): Diagram =>
      diagrams.apply(exists, diagram, { left: (is) => (is ? -1 : otherwise), both: (_, value) => value });
    this.moving.clear();
    for (const [net, pulse] of arriving) this.moving.set(net, where(leaf(pulse), pulses.restValueOf(pulse)));
    const struck = new Map<number, SiteChoice>();
    for (const hit of standing.hits.filter(({ gate }) => this.holds(gate))) {
      const choice = hit.isFirst && aimed ? aimed : this.choices.of(hit);
      struck.set(hit.gate, { ...choice, diagram: where(choice.diagram, 0) });
    }
    this.propagate(struck);
    const { seen, ...atEndpoints } = this.capture(standing, scale);
    return { ...atEndpoints, onward: this.cut(standing, seen, exists, scale), nodeCount: diagrams.used };
  }

  private holds(gate: number): boolean {
    const rank = this.tools.ranks[gate];
    return rank < this.endRank && rank >= this.endRank - this.gates.length;
  }

  private probabilitiesOf(diagram: Diagram): Map<number, number> {
    const { levelProbabilities } = this;
    const choiceProbabilities = this.choices?.probabilities ?? [];
    return this.tools.diagrams.leafProbabilities(diagram, (level) =>
      level < levelProbabilities.length ? levelProbabilities[level] : choiceProbabilities[LAST_LEVEL - level],
    );
  }

  private propagate(struck: Map<number, SiteChoice>): void {
    const { circuit, diagrams, pulses, ranks } = this.tools;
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
        if (leaves.filter((each) => each >= FIRST_PULSE).length > 1) diagrams.reserve(NODES_PER_MEETING);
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
    standing: Standing,
    scale: number,
  ): Pick<Passage, 'gained' | 'arrivals'> & { seen: Diagram } {
    const { circuit, diagrams, pulses, spans } = this.tools;
    const arrivals: Passage['arrivals'] = [];
    let seen = leaf(standing.seen);
    for (const [net, diagram] of [...this.moving].slice(standing.pulses.length)) {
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
    const before = spans.worthOf(standing.seen);
    const gained = before.map(() => 0);
    for (const [after, probability] of this.probabilitiesOf(seen))
      for (const [i, worth] of spans.worthOf(after).entries())
        gained[i] += scale * probability * (worth - before[i]);
    return { gained, arrivals, seen };
  }

  /** The ways in which the event leaves the part, with their probabilities. */
  private cut(standing: Standing, seen: Diagram, exists: Diagram, scale: number): Passage['onward'] {
    const { circuit, diagrams, ranks, prune, random } = this.tools;
    const isLater = (gate: number): boolean => ranks[gate] >= this.endRank;
    const hits = standing.hits.filter(({ gate }) => isLater(gate));
    const nets = [...this.moving.keys()].filter((net) => readersOf(circuit, net).some(isLater));
    if (hits.length === 0 && nets.length === 0) return [];

    const ways: (Omit<Standing, 'hits'> & { factor: number; longer: Map<number, number> })[] = [];
    const add = (way: Omit<(typeof ways)[number], 'longer'>): number =>
      ways.push({ ...way, longer: new Map() });
    const starts = new Map<number, number>();
    let joint = diagrams.apply(exists, seen, {
      left: (is) => (is ? -1 : DROPPED),
      both(_, value) {
        if (!starts.has(value)) starts.set(value, add({ pulses: [], seen: value, factor: scale }));
        return starts.get(value) ?? DROPPED;
      },
    });
    let checkedAt = 0;
    for (const net of nets.sort((a, b) => a - b)) {
      for (const way of ways) way.longer.clear();
      joint = diagrams.apply(joint, this.moving.get(net) ?? leaf(0), {
        left: (way) => (way === DROPPED ? DROPPED : -1),
        both(way, pulse) {
          if (pulse < FIRST_PULSE) return way;
          const before = ways[way - 1];
          if (!before.longer.has(pulse))
            before.longer.set(pulse, add({ ...before, pulses: [...before.pulses, [net, pulse]] }));
          return before.longer.get(pulse) ?? DROPPED;
        },
      });
      if ((ways.length - checkedAt) * prune * PRUNE_WHILE_JOINING <= 1) continue;
      checkedAt = ways.length;
      // A way with no pulse yet is kept whole: it may be most of the total, and come to nothing.
      const live = [...this.probabilitiesOf(joint)].filter(
        ([way]) => way !== DROPPED && ways[way - 1].pulses.length > 0,
      );
      const amounts = live.map(([way, probability]) => probability * ways[way - 1].factor);
      for (const [i, amount] of pruned(amounts, prune * PRUNE_WHILE_JOINING, random).entries())
        ways[live[i][0] - 1].factor = amount / live[i][1];
      joint = diagrams.map(joint, (way) => (way === DROPPED || ways[way - 1].factor === 0 ? DROPPED : way));
    }
    return [...this.probabilitiesOf(joint)].flatMap(([way, probability]) => {
      if (way === DROPPED || ways[way - 1].pulses.length + hits.length === 0) return [];
      return {
        standing: this.rebased({ ...ways[way - 1], hits }),
        amount: probability * ways[way - 1].factor,
      };
    });
  }

  /** Once no strike is to come, only differences of time matter, and more standings are alike. */
  private rebased({ hits, pulses: onNets, seen }: Standing): Standing {
    const { pulses, spans } = this.tools;
    const ticks = hits.length > 0 ? 0 : -Math.min(...onNets.map(([, pulse]) => pulses.tickOf(pulse)));
    return {
      hits,
      pulses: onNets.map(([net, pulse]) => [net, pulses.delayed(pulse, ticks)]),
      seen: spans.delayed(seen, ticks * pulses.tickPs),
    };
  }
}
