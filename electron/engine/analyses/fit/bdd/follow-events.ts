/** Takes the events of some gates through the circuit, part after part. A part is halved for those that outgrow it. */
import { range, sum } from '../../../base/arrays.ts';
import { withinBudget } from '../../../base/budget.ts';
import { defineTask } from '../../../base/job.ts';
import { Random } from '../../../base/random.ts';
import { captureProbability, sweptClocksPs } from '../../../model/capture.ts';
import { pastFilter } from '../../../model/circuit/filters.ts';
import { gateCount, inputsOf, netCount, readersOf } from '../../../model/logic/logic-graph.ts';
import { Diagrams } from '../../../simulate/bdd/diagrams.ts';
import type { TransientModel } from '../../../simulate/transient/kernel.ts';
import { type EventSource, listEvents, type ShareResult } from '../event-list.ts';
import { bisect } from './bisection.ts';
import { Part, type Passage, type Standing, type Tools } from './part.ts';
import { pruned } from './pruning.ts';
import { PulseTable } from './pulse-table.ts';
import { NOTHING_WRONG, SpanTable } from './span-table.ts';

export interface FollowInput extends EventSource {
  model: TransientModel;
  signalProbabilities: Float64Array;
  gates: number[];
  /** By default they follow from the budget. */
  partitions?: number;
  nodeBudget: number;
  prune: number;
  seed: number;
}

export interface Followed extends ShareResult {
  /** For each of `sweptClocksPs`. */
  byClock: number[];
  /** The most that any event was cut into, counting the parts that it never reached. */
  partCount: number;
  peakNodes: number;
  /** Then the rest is void. */
  isOverBudget: boolean;
}

/** The ways in which one gate's events stand, with their rates. */
interface Front {
  place: number;
  ways: { standing: Standing; fit: number }[];
}

/** After so many gates in a row have outgrown a part, the rest are taken to do so too. */
const PATIENCE = 2;
/** Where among the gates those lie whose events choose the order of the variables. */
const PILOT_PLACES = [0.3, 0.6, 0.9];
const MAX_REMEMBERED = 60_000;

const followEvents = (input: FollowInput): Followed => new Follower(input).run();

export class Follower {
  readonly tools: Tools;
  private readonly input: FollowInput;
  private readonly followed: Followed;
  private readonly fronts: Front[];

  constructor(input: FollowInput) {
    const { circuit, model, settings, signalProbabilities, gates, nodeBudget, prune, seed } = input;
    this.input = input;
    this.tools = {
      circuit,
      signalProbabilities,
      prune,
      random: new Random(seed, gates[0]),
      diagrams: new Diagrams(nodeBudget),
      pulses: new PulseTable(model),
      spans: new SpanTable(settings),
      ranks: Int32Array.from(range(gateCount(circuit))),
    };
    this.followed = {
      gateFit: gates.map(() => 0),
      wrongFit: 0,
      byClock: sweptClocksPs(settings).fill(0),
      netFit: new Float64Array(netCount(circuit)),
      byWidth: new Map(),
      partCount: 0,
      peakNodes: 0,
      isOverBudget: false,
    };
    this.fronts = gates.map((gate, place) => ({
      place,
      ways: listEvents(input, gate).map(({ hits, fitPerUm2 }) => ({
        standing: { hits, pulses: [], seen: NOTHING_WRONG, isNew: true },
        fit: fitPerUm2,
      })),
    }));
  }

  run(): Followed {
    const { followed, tools, fronts } = this;
    // Late gates have small cones, and are the likeliest to fit.
    for (const gates of this.firstParts()) followed.partCount += this.cross(gates, fronts.toReversed());
    tools.diagrams.release(0);
    return { ...followed, peakNodes: tools.diagrams.peakSize };
  }

  /** The part with the most pins is halved until there are enough. */
  private firstParts(): number[][] {
    const { circuit, partitions = 1 } = this.input;
    const parts = [range(gateCount(circuit))];
    const pinsOf = (gates: number[]): number =>
      gates.length > 1 ? sum(gates.map((gate) => 1 + inputsOf(circuit, gate).length)) : 0;
    while (parts.length < Math.min(partitions, gateCount(circuit))) {
      const pins = parts.map(pinsOf);
      const largest = pins.reduce((best, count, i) => (count > pins[best] ? i : best), 0);
      parts.splice(largest, 1, ...this.halve(parts[largest]));
    }
    return parts;
  }

  private halve(gates: number[]): number[][] {
    const { circuit, ranks } = this.tools;
    const firstRank = ranks[gates[0]];
    const halves = bisect(circuit, gates);
    for (const [i, gate] of halves.flat().entries()) ranks[gate] = firstRank + i;
    return halves;
  }

  /** Gives the number of parts that the gates were cut into. */
  private cross(gates: number[], fronts: Front[]): number {
    const { circuit, ranks } = this.tools;
    const firstRank = ranks[gates[0]];
    const isInside = (gate: number): boolean =>
      ranks[gate] >= firstRank && ranks[gate] < firstRank + gates.length;
    const enters = ({ hits, pulses }: Standing): boolean =>
      hits.some(({ gate }) => isInside(gate)) ||
      pulses.some(([net]) => readersOf(circuit, net).some(isInside));
    const due = fronts.filter(({ ways }) => ways.some(({ standing }) => enters(standing)));
    if (due.length === 0 || this.followed.isOverBudget) return 1;

    const pilots = PILOT_PLACES.flatMap(
      (place) =>
        due[Math.floor(place * due.length)].ways.findLast(({ standing }) => enters(standing))?.standing ?? [],
    );
    const part = Part.fitted(this.tools, gates, pilots);
    const known = new Map<string, Passage>();
    let failureCount = 0;
    const patience = this.input.partitions ? 1 : PATIENCE;
    const outgrown = due.filter((front) => {
      if (!part || failureCount >= patience) return true;
      if (known.size + this.tools.pulses.simulationCount + this.tools.spans.size > MAX_REMEMBERED) {
        known.clear();
        this.forget();
      }
      const passages = withinBudget(() =>
        front.ways.map(({ standing }) => {
          if (!enters(standing)) return undefined;
          const key = keyOf(standing);
          const passage = known.get(key) ?? part.follow(standing);
          known.set(key, passage);
          return passage;
        }),
      );
      failureCount = passages ? 0 : failureCount + 1;
      if (passages) this.advance(front, passages);
      return !passages;
    });
    if (outgrown.length === 0) return 1;
    if (!this.input.partitions && gates.length > 1)
      return sum(this.halve(gates).map((half) => this.cross(half, outgrown)));
    this.followed.isOverBudget = true;
    return 1;
  }

  /** Empties the tables of all that no standing needs. */
  private forget(): void {
    const { tools } = this;
    const ways = this.fronts.flatMap((front) => front.ways);
    const spans = new SpanTable(this.input.settings);
    for (const way of ways)
      way.standing = { ...way.standing, seen: spans.adopt(tools.spans, way.standing.seen) };
    tools.spans = spans;
    tools.pulses.keepOnly(ways.flatMap(({ standing }) => standing.pulses.map(([, pulse]) => pulse)));
  }

  private advance(front: Front, passages: (Passage | undefined)[]): void {
    const { followed } = this;
    const { pulses, prune, random } = this.tools;
    const next = new Map<string, Front['ways'][number]>();
    for (const [i, { standing, fit }] of front.ways.entries()) {
      const { gained, arrivals, onward } = passages[i] ?? {
        gained: [0, 0],
        arrivals: [],
        onward: [{ standing, amount: 1 }],
      };
      const [wrong, captured, ...byClock] = gained;
      followed.wrongFit += fit * wrong;
      followed.gateFit[front.place] += fit * captured;
      for (const [at, amount] of byClock.entries()) followed.byClock[at] += fit * amount;
      for (const { net, pulse, amount } of arrivals) {
        const wrongPs = pastFilter(this.input.circuit, net, pulses.wrongPsOf(pulse));
        followed.netFit[net] += fit * amount * captureProbability(wrongPs, this.input.settings);
        for (const [a, b] of wrongPs)
          followed.byWidth.set(
            Math.floor(b - a),
            (followed.byWidth.get(Math.floor(b - a)) ?? 0) + fit * amount,
          );
      }
      for (const way of onward) {
        const key = keyOf(way.standing);
        next.set(key, { standing: way.standing, fit: (next.get(key)?.fit ?? 0) + fit * way.amount });
      }
    }
    // A new event's rate is still for each um2, and cannot be weighed against the others'.
    const { waiting = [], begun = [] } = Object.groupBy(next.values(), ({ standing }) =>
      standing.isNew ? 'waiting' : 'begun',
    );
    const fits = pruned(
      begun.map(({ fit }) => fit),
      prune,
      random,
    );
    front.ways = [...waiting, ...begun.map(({ standing }, i) => ({ standing, fit: fits[i] }))].filter(
      ({ fit }) => fit > 0,
    );
  }
}

const keyOf = ({ hits, pulses, seen, isNew }: Standing): string =>
  `${pulses.join()} ${isNew ? 'new' : seen} ${hits.length > 0 ? JSON.stringify(hits) : ''}`;

export const followEventsTask = defineTask('followEvents', followEvents);
