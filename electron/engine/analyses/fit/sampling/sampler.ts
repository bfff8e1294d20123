/**
 * Draws strikes and simulates them with table-driven transistors, after Watkins (2016). The importance sampling
 * around the simulation is our own design. A batch has its own vectors and random stream, and is by itself an
 * unbiased estimate of the FIT, so batches can run anywhere and in any order. This file does not decide how many are
 * run.
 */
import type { Settings } from '../../../../api/settings.ts';
import { defineTask, intervalOf, Random } from '../../../base/index.ts';
import { captureProbability, type LatchWindow, sweptClocksPs } from '../../../model/capture.ts';
import type { Neighbours } from '../../../model/layout/neighbours.ts';
import type { Vectors } from '../../../model/workload.ts';
import type { TransientModel } from '../../../simulate/transient/kernel.ts';
import { StrikeSimulator, wrongAtEndpoints } from '../../../simulate/transient/strike-simulator.ts';
import { type DrawnEvent, EventDrawer } from './event-drawer.ts';
import type { Proposal } from './proposal.ts';

export interface SamplingInput {
  model: TransientModel;
  proposal: Proposal;
  settings: Settings;
  seed: number;
  vectors?: Vectors;
  /** It is missing where there are no multiple events. */
  neighbours?: Neighbours;
  strikesPerBatch: number;
  batches: number[];
}

/** One batch's estimates. All its rates are in FIT. */
export interface Batch {
  reaching: number;
  wrong: number;
  captured: number;
  /** Pairs of a gate and what one captured strike on it adds; likewise for an endpoint's net. */
  byGate: number[];
  byNet: number[];
  /** Pairs of a pulse's width at an endpoint and its rate. */
  byWidth: number[];
  /** The captured rate for each of `sweptClocksPs`. */
  byClock: number[];
}

/** Steps of this size, from a random start, spread a batch's charges evenly over any run of its gates. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

function sampleBatches(input: SamplingInput): Batch[] {
  const sampler = new Sampler(input);
  return input.batches.map((batch) => sampler.sample(new Random(input.seed, batch)));
}

class Sampler {
  private readonly input: SamplingInput;
  private readonly simulator: StrikeSimulator;
  private readonly drawer: EventDrawer;
  private readonly windows: LatchWindow[];

  constructor(input: SamplingInput) {
    this.input = input;
    this.simulator = new StrikeSimulator(input.model);
    this.drawer = new EventDrawer(this.simulator.block, input.proposal, input.settings, input.neighbours);
    this.windows = sweptClocksPs(input.settings).map((clockPs) => ({ ...input.settings, clockPs }));
  }

  sample(random: Random): Batch {
    const { proposal, strikesPerBatch } = this.input;
    const batch: Batch = {
      reaching: 0,
      wrong: 0,
      captured: 0,
      byGate: [],
      byNet: [],
      byWidth: [],
      byClock: this.windows.map(() => 0),
    };
    this.simulator.block.simulateRandom(random, this.input.vectors);
    this.drawer.restart();
    const shift = random.uniform();
    for (let strike = 0; strike < strikesPerBatch; strike++) {
      // One draw from each equal slice of the gates spreads the strikes more evenly than independent draws would.
      const position = (strike + random.uniform()) / strikesPerBatch;
      const gate = position < proposal.gateEnds[0] ? 0 : intervalOf(proposal.gateEnds, position) + 1;
      const event = this.drawer.draw(gate, random, (shift + strike * GOLDEN_STEP) % 1);
      if (event) this.strike({ ...event, fit: event.fit / strikesPerBatch }, batch);
    }
    return batch;
  }

  private strike({ lane, strikes, fit, unmaskedGates }: DrawnEvent, batch: Batch): void {
    const { model, settings } = this.input;
    const outcome = this.simulator.run({ lane, strikes });
    if (
      outcome.crossings.some(
        (net, i) => i % 2 === 0 && unmaskedGates.includes(net - model.circuit.sourceCount),
      )
    )
      batch.reaching += fit;
    const wrong = wrongAtEndpoints(outcome, model.circuit);
    if (wrong.size > 0) batch.wrong += fit;
    const wrongPs = [...wrong.values()].flat();
    for (const [a, b] of wrongPs) batch.byWidth.push(b - a, fit);
    const captured = fit * captureProbability(wrongPs, settings);
    if (captured === 0) return;
    batch.captured += captured;
    for (const [i, window] of this.windows.entries())
      batch.byClock[i] += fit * captureProbability(wrongPs, window);
    batch.byGate.push(strikes[0].gate, captured);
    for (const [net, intervals] of wrong)
      batch.byNet.push(net, fit * captureProbability(intervals, settings));
  }
}

export const sampleBatchesTask = defineTask('sampleBatches', sampleBatches);
