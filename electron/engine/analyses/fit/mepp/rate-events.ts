/**
 * Rates the events of some gates by the method `mepp` (Fazeli et al., 2011). Each struck gate starts a pulse as wide
 * as characterization finds it, and the four-valued rules carry the probability of an error to the endpoints. A gate
 * has one mean width for each correct value and charge, and the inputs of a gate count as independent.
 */
import { defineStatistic, defineTask, sum, valueAt } from '../../../base/index.ts';
import type { CellPulses } from '../../../characterize/pulses/cell-pulses.ts';
import { GateTables } from '../../../characterize/pulses/gate-tables.ts';
import { netCount } from '../../../model/logic/logic-graph.ts';
import type { StateStatistics } from '../../../simulate/logic/state-statistics.ts';
import { type EventSource, type Hit, listEvents, type ShareResult } from '../event-list.ts';
import { captureOf } from './capture.ts';
import type { Flip, GateDelays } from './gate-delays.ts';
import { propagate } from './propagation.ts';

export interface RatingInput extends EventSource {
  delays: GateDelays;
  signalProbabilities: Float64Array;
  statistics: StateStatistics;
  pulses: CellPulses[];
  widthsPs: Float32Array;
  loadsFf: Float32Array;
  /** Combines the endpoints as Fazeli et al. do, each with a clock edge of its own. */
  plainPaths: boolean;
  gates: number[];
}

/** What a hit may do. `amount` is an area for a first gate, else a probability; for a flip it is given the correct value. */
interface Effect {
  flips: (Flip & { value: number })[];
  amount: number;
}

/** Widths within this ratio share a pass. */
const WIDTH_RATIO = 0.06;
/** A pass that has less of its gate's rate than this is left out. */
const NEGLIGIBLE = 1e-4;

const skippedPasses = defineStatistic(
  'mepp.skippedPasses',
  "Combinations of struck gates, values and widths that were left out for having under 0.0001 of their gate's rate",
);

function rateEvents(input: RatingInput): ShareResult {
  const { circuit, delays, signalProbabilities, settings } = input;
  const tables = new GateTables(input);
  const skipped = skippedPasses(0, 0);
  const result: ShareResult = {
    gateFit: [],
    wrongFit: 0,
    netFit: new Float64Array(netCount(circuit)),
    byWidth: new Map(),
    statistics: [skipped],
  };
  for (const gate of input.gates) {
    const passes = new Map<string, Effect>();
    for (const { hits, fitPerUm2 } of listEvents(input, gate)) {
      let together: Effect[] = [{ flips: [], amount: fitPerUm2 }];
      for (const effects of hits.map((hit) => effectsOf(input, tables, hit)))
        together = together.flatMap(({ flips, amount }) =>
          effects.map((each) => ({ flips: [...flips, ...each.flips], amount: amount * each.amount })),
        );
      for (const { flips, amount } of together.filter((each) => each.flips.length > 0)) {
        const key = JSON.stringify(flips);
        passes.set(key, { flips, amount: amount + (passes.get(key)?.amount ?? 0) });
      }
    }
    const leastFit = NEGLIGIBLE * sum([...passes.values()].map(({ amount }) => amount));
    const kept = [...passes.values()].filter(({ amount }) => amount > leastFit);
    skipped.outOf += passes.size;
    skipped.count += passes.size - kept.length;
    let gateFit = 0;
    for (const { flips, amount } of kept) {
      const { probability, waves } = propagate(circuit, delays, signalProbabilities, flips);
      const { wrong, captured, capturedApart, endpoints } = captureOf(circuit, waves, settings);
      const fit = amount * probability;
      gateFit += fit * (input.plainPaths ? capturedApart : captured);
      result.wrongFit += fit * wrong;
      for (const { net, layers, ...own } of endpoints) {
        result.netFit[net] += fit * own.captured;
        for (const { wrongPs, ...layer } of layers) {
          const widthPs = wrongPs[1] - wrongPs[0];
          result.byWidth.set(widthPs, (result.byWidth.get(widthPs) ?? 0) + fit * layer.probability);
        }
      }
    }
    result.gateFit.push(gateFit);
  }
  return result;
}

/** Gives the effect of no pulse, and for each correct value that of one pulse of the mean width. */
function effectsOf(
  { statistics, widthsPs }: RatingInput,
  tables: GateTables,
  { gate, chargeFc, junction, isFirst }: Hit,
): Effect[] {
  const families = tables.familiesAt(gate, chargeFc);
  const states = new Map(families.map(({ site, outputValue }) => [site.state, { outputValue, areaUm2: 0 }]));
  for (const { site } of families) {
    const state = states.get(site.state);
    if (state) state.areaUm2 += site.areaUm2;
  }
  const totals = [0, 1].map(() => ({ probability: 0, flipping: 0, widthPs: 0 }));
  for (const [state, { outputValue }] of states)
    totals[outputValue].probability += statistics.probability[statistics.stateStart[gate] + state];
  let unflipped = isFirst ? 0 : 1;
  for (const { site, outputValue, members } of families) {
    if (site.junction !== (junction ?? site.junction)) continue;
    const share = isFirst ? site.areaUm2 : site.areaUm2 / (states.get(site.state)?.areaUm2 ?? 1);
    const amount = share * statistics.probability[statistics.stateStart[gate] + site.state];
    const widthPs = members.length > 0 ? valueAt(widthsPs, members[0].width) : 0;
    if (isFirst) unflipped += amount;
    if (widthPs < 1) continue;
    unflipped -= amount;
    totals[outputValue].flipping += amount;
    totals[outputValue].widthPs += amount * widthPs;
  }
  const rounded = (ps: number): number =>
    Math.round(Math.exp(WIDTH_RATIO * Math.round(Math.log(ps) / WIDTH_RATIO)));
  return [
    { flips: [], amount: Math.max(0, unflipped) },
    ...totals.flatMap(({ probability, flipping, widthPs }, value) =>
      flipping > 0
        ? { flips: [{ gate, value, widthPs: rounded(widthPs / flipping) }], amount: flipping / probability }
        : [],
    ),
  ];
}

export const rateEventsTask = defineTask('rateEvents', rateEvents);
