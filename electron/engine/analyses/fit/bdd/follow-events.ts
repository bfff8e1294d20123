/**
 * Rates the events of some gates by the method `bdd` (Watkins and Tragoudas, 2017). The circuit is cut into parts,
 * and each event is taken through them in turn. Halving a part for just the events that outgrow the budget of nodes
 * is our own design. The result is approximate at the cuts, where nets count as independent and unlikely cases are
 * pruned.
 */
import {
  defineStatistic,
  defineTask,
  getOrInsert,
  Random,
  range,
  sum,
  withinBudget,
} from '../../../base/index.ts';
import { captureProbability, sweptClocksPs } from '../../../model/capture.ts';
import { pastFilter } from '../../../model/circuit/filters.ts';
import { gateCount, inputsOf, netCount, readersOf } from '../../../model/logic/logic-graph.ts';
import { Diagrams } from '../../../simulate/bdd/diagrams.ts';
import type { TransientModel } from '../../../simulate/transient/kernel.ts';
import { type EventSource, listEvents, type ShareResult } from '../event-list.ts';
import { bisect } from './bisection.ts';
import { CircuitPart, type PartContext, type PartResult, type Wavefront } from './part.ts';
import { pruned } from './pruning.ts';
import { PulseTable } from './pulse-table.ts';
import { NOTHING_WRONG, SpanTable } from './span-table.ts';

export interface BddShareInput extends EventSource {
  model: TransientModel;
  signalProbabilities: Float64Array;
  gates: number[];
  /** By default they follow from the budget. */
  partitions?: number;
  nodeBudget: number;
  prune: number;
  seed: number;
}

export interface BddShareResult extends ShareResult {
  /** The FIT under each of `sweptClocksPs`. */
  byClock: number[];
  /** The most parts that any event was cut into, counting those that it never reached. */
  partCount: number;
  peakNodes: number;
  /** If it is, the other figures are void. */
  isOverBudget: boolean;
}

/** The wavefronts that one gate's events have come to, with their rates. `place` is the gate's place in the share. */
interface GateEvents {
  place: number;
  cases: { wavefront: Wavefront; fit: number }[];
}

/** After so many gates in a row have outgrown a part, the rest are taken to do so too. */
const MAX_FAILURES = 2;
/** Where among the gates those lie whose events choose the order of the variables. */
const TRIAL_PLACES = [0.3, 0.6, 0.9];
const MAX_REMEMBERED = 60_000;

const prunedCases = defineStatistic(
  'bdd.prunedCases',
  'Unlikely sets of pulses at a cut that were pruned, with a sample of them standing for the rest',
);
const halvedParts = defineStatistic(
  'bdd.halvedParts',
  'Parts that were halved, because the events of some gate outgrew the budget of nodes in them',
);

export class EventPropagator {
  readonly context: PartContext;
  private readonly input: BddShareInput;
  private readonly totals: BddShareResult;
  private readonly gateEvents: GateEvents[];
  private readonly pruning = prunedCases(0, 0);
  private readonly halving = halvedParts(0, 0);

  constructor(input: BddShareInput) {
    const { circuit, model, settings, signalProbabilities, gates, nodeBudget, prune, seed } = input;
    const random = new Random(seed, gates[0]);
    this.input = input;
    this.context = {
      circuit,
      signalProbabilities,
      prune,
      pruned: (weights, share) => {
        const kept = pruned(weights, share, random);
        this.pruning.outOf += weights.length;
        this.pruning.count += kept.filter((weight, i) => weight === 0 && weights[i] > 0).length;
        return kept;
      },
      diagrams: new Diagrams(nodeBudget),
      pulses: new PulseTable(model),
      spans: new SpanTable(settings),
      ranks: Int32Array.from(range(gateCount(circuit))),
    };
    this.totals = {
      gateFit: gates.map(() => 0),
      wrongFit: 0,
      byClock: sweptClocksPs(settings).fill(0),
      netFit: new Float64Array(netCount(circuit)),
      byWidth: new Map(),
      partCount: 0,
      peakNodes: 0,
      isOverBudget: false,
      statistics: [this.pruning, this.halving],
    };
    this.gateEvents = gates.map((gate, place) => ({
      place,
      cases: listEvents(input, gate).map(({ hits, fitPerUm2 }) => ({
        wavefront: { hits, pulses: [], seen: NOTHING_WRONG, isNew: true },
        fit: fitPerUm2,
      })),
    }));
  }

  run(): BddShareResult {
    const { totals, context, gateEvents } = this;
    // Late gates have small cones, and are the likeliest to fit.
    for (const gates of this.firstParts()) totals.partCount += this.cross(gates, gateEvents.toReversed());
    context.diagrams.release(0);
    return { ...totals, peakNodes: context.diagrams.peakSize };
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
    const { circuit, ranks } = this.context;
    const firstRank = ranks[gates[0]];
    const halves = bisect(circuit, gates);
    for (const [i, gate] of halves.flat().entries()) ranks[gate] = firstRank + i;
    return halves;
  }

  /** Takes the events through these gates, and gives the number of parts that the gates were cut into. */
  private cross(gates: number[], gateEvents: GateEvents[]): number {
    const { circuit, ranks } = this.context;
    const firstRank = ranks[gates[0]];
    const isInside = (gate: number): boolean =>
      ranks[gate] >= firstRank && ranks[gate] < firstRank + gates.length;
    const enters = ({ hits, pulses }: Wavefront): boolean =>
      hits.some(({ gate }) => isInside(gate)) ||
      pulses.some(([net]) => readersOf(circuit, net).some(isInside));
    const due = gateEvents.filter(({ cases }) => cases.some(({ wavefront }) => enters(wavefront)));
    if (due.length === 0 || this.totals.isOverBudget) return 1;

    const trials = TRIAL_PLACES.flatMap(
      (place) =>
        due[Math.floor(place * due.length)].cases.findLast(({ wavefront }) => enters(wavefront))?.wavefront ??
        [],
    );
    const part = CircuitPart.fitted(this.context, gates, trials);
    const known = new Map<string, PartResult>();
    let failureCount = 0;
    const maxFailures = this.input.partitions ? 1 : MAX_FAILURES;
    const outgrown = due.filter((events) => {
      if (!part || failureCount >= maxFailures) return true;
      if (known.size + this.context.pulses.simulationCount + this.context.spans.size > MAX_REMEMBERED) {
        known.clear();
        this.forget();
      }
      const results = withinBudget(() =>
        events.cases.map(({ wavefront }) =>
          enters(wavefront) ? getOrInsert(known, keyOf(wavefront), () => part.follow(wavefront)) : undefined,
        ),
      );
      failureCount = results ? 0 : failureCount + 1;
      if (results) this.advance(events, results);
      return !results;
    });
    const isHalved = outgrown.length > 0 && !this.input.partitions && gates.length > 1;
    this.halving.outOf++;
    this.halving.count += Number(isHalved);
    if (isHalved) return sum(this.halve(gates).map((half) => this.cross(half, outgrown)));
    this.totals.isOverBudget = outgrown.length > 0;
    return 1;
  }

  /** Empties the tables of all that no wavefront needs. */
  private forget(): void {
    const { context } = this;
    const cases = this.gateEvents.flatMap((events) => events.cases);
    const spans = new SpanTable(this.input.settings);
    for (const each of cases)
      each.wavefront = { ...each.wavefront, seen: spans.adopt(context.spans, each.wavefront.seen) };
    context.spans = spans;
    context.pulses.keepOnly(cases.flatMap(({ wavefront }) => wavefront.pulses.map(([, pulse]) => pulse)));
  }

  private advance(events: GateEvents, results: (PartResult | undefined)[]): void {
    const { totals } = this;
    const { pulses, prune } = this.context;
    const next = new Map<string, GateEvents['cases'][number]>();
    for (const [i, { wavefront, fit }] of events.cases.entries()) {
      const { gained, arrivals, onward } = results[i] ?? {
        gained: [0, 0],
        arrivals: [],
        onward: [{ wavefront, amount: 1 }],
      };
      const [wrong, captured, ...byClock] = gained;
      totals.wrongFit += fit * wrong;
      totals.gateFit[events.place] += fit * captured;
      for (const [at, amount] of byClock.entries()) totals.byClock[at] += fit * amount;
      for (const { net, pulse, amount } of arrivals) {
        const wrongPs = pastFilter(this.input.circuit, net, pulses.wrongPsOf(pulse));
        totals.netFit[net] += fit * amount * captureProbability(wrongPs, this.input.settings);
        for (const [a, b] of wrongPs)
          totals.byWidth.set(Math.floor(b - a), (totals.byWidth.get(Math.floor(b - a)) ?? 0) + fit * amount);
      }
      for (const each of onward) {
        const key = keyOf(each.wavefront);
        next.set(key, { wavefront: each.wavefront, fit: (next.get(key)?.fit ?? 0) + fit * each.amount });
      }
    }
    // A new event's rate is still for each um2, and cannot be weighed against the others'.
    const { waiting = [], begun = [] } = Object.groupBy(next.values(), ({ wavefront }) =>
      wavefront.isNew ? 'waiting' : 'begun',
    );
    const fits = this.context.pruned(
      begun.map(({ fit }) => fit),
      prune,
    );
    events.cases = [...waiting, ...begun.map(({ wavefront }, i) => ({ wavefront, fit: fits[i] }))].filter(
      ({ fit }) => fit > 0,
    );
  }
}

const keyOf = ({ hits, pulses, seen, isNew }: Wavefront): string =>
  `${pulses.join()} ${isNew ? 'new' : seen} ${hits.length > 0 ? JSON.stringify(hits) : ''}`;

export const followEventsTask = defineTask('followEvents', (input: BddShareInput) =>
  new EventPropagator(input).run(),
);
