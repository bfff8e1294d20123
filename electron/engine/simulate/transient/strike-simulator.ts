/**
 * Simulates particle strikes on a circuit at rest, and finds the intervals in which each net is on the wrong side of
 * VDD / 2. The native solver integrates the cells' own transistors from tables of their currents and charges, after
 * Watkins (2016), and only in the cells that the strike has disturbed. It knows no clock: flip-flops are ideal
 * sources, and their inputs are capacitors. Wires have no resistance.
 */
import { defineTask, type Interval, LANES } from '../../base/index.ts';
import type { Circuit } from '../../model/circuit/circuit.ts';
import { pastFilter } from '../../model/circuit/filters.ts';
import type { Strike, StrikeEvent } from '../../model/strike.ts';
import { LogicBlock } from '../logic/logic-block.ts';
import {
  type Experiment,
  type Outcome,
  type TransientKernel,
  transientKernels,
  type TransientModel,
} from './kernel.ts';

/** The intervals in which each net is on the wrong side of VDD / 2, for those that have any. */
export type WrongNets = Map<number, Interval[]>;

export const DEFAULT_TOLERANCE = 0.01;
/** A peak of about 100 mA. No junction collects so much, and it would carry a node off its tables. */
export const MAX_FC_PER_TAU_PS = 200;

export class StrikeSimulator {
  readonly block: LogicBlock;
  private readonly model: TransientModel;
  private readonly kernel: TransientKernel;

  constructor(model: TransientModel, instructionSet?: string) {
    this.model = model;
    this.block = new LogicBlock(model.circuit, instructionSet);
    this.kernel = new (transientKernels().TransientKernel)(model, instructionSet);
  }

  /** Runs an experiment on a lane of the block as it was last simulated. */
  run(experiment: Omit<Experiment, 'values'>): Outcome {
    return this.kernel.run({ values: this.block.values, ...experiment });
  }

  /** The least charge that takes the struck gate's output across VDD / 2, to a part in a thousand; Infinity if none does. */
  criticalChargeFc(lane: number, site: Omit<Strike, 'chargeFc'>): number {
    const net = this.model.circuit.sourceCount + site.gate;
    const flips = (chargeFc: number): boolean =>
      this.run({ lane, strikes: [{ ...site, chargeFc }] }).crossings.some(
        (at, i) => i % 2 === 0 && at === net,
      );
    let high = 1 / 16;
    for (; !flips(high); high *= 2) if (2 * high > MAX_FC_PER_TAU_PS * this.model.tauPs) return Infinity;
    let low = high / 2;
    while (high > 1.001 * low) {
      const middle = Math.sqrt(low * high);
      if (flips(middle)) high = middle;
      else low = middle;
    }
    return high;
  }

  /** For each event, what goes wrong on the endpoints' nets. */
  runEvents(events: StrikeEvent[]): WrongNets[] {
    return events.map(({ strikes }, i) => {
      if (i % LANES === 0) this.block.simulateVectors(events.slice(i, i + LANES).map(({ vector }) => vector));
      return wrongNets(this.run({ lane: i % LANES, strikes }), this.model.circuit.netEndpoint);
    });
  }
}

/** Given a circuit's `netEndpoint`, keeps only the endpoints' nets. */
export function wrongNets({ crossings, endPs }: Outcome, netEndpoint?: Int32Array): WrongNets {
  const wrong: WrongNets = new Map();
  for (let i = 0; i < crossings.length; i += 2) {
    const net = crossings[i];
    if (netEndpoint && netEndpoint[net] < 0) continue;
    const intervals = wrong.get(net) ?? [];
    const last = intervals.at(-1);
    if (last?.[1] === Infinity) last[1] = crossings[i + 1];
    else intervals.push([crossings[i + 1], Infinity]);
    wrong.set(net, intervals);
  }
  for (const intervals of wrong.values())
    for (const interval of intervals) interval[1] = Math.min(interval[1], endPs);
  return wrong;
}

/** What the endpoints see, behind any filters. */
export function wrongAtEndpoints(outcome: Outcome, circuit: Circuit): WrongNets {
  const wrong = wrongNets(outcome, circuit.netEndpoint);
  for (const [net, intervals] of circuit.netFilters?.size ? wrong : []) {
    const passed = pastFilter(circuit, net, intervals);
    if (passed.length > 0) wrong.set(net, passed);
    else wrong.delete(net);
  }
  return wrong;
}

export const strikeOnTablesTask = defineTask(
  'strikeOnTables',
  ({ model, events }: { model: TransientModel; events: StrikeEvent[] }): WrongNets[] =>
    new StrikeSimulator(model).runEvents(events),
);
