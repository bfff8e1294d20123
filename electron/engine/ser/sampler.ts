/** Draws strikes and simulates them. A batch has its own vectors and random stream, and alone estimates the FIT. */
import type { Settings } from '../../api/settings.ts';
import { intervalOf, sum } from '../arrays.ts';
import { cellOf } from '../circuit/circuit.ts';
import { LANES, type TransientModel, WORDS_PER_NET } from '../kernels.ts';
import { bitOf } from '../masking/logic-block.ts';
import { Random } from '../random.ts';
import { StrikeSimulator, wrongNets } from '../transient/strike-simulator.ts';
import type { Vectors } from '../workload/vectors.ts';
import { captureChance, type LatchWindow, sweptClocksPs } from './capture.ts';
import { drawCharge, LANE_WEIGHTS, type Proposal } from './proposal.ts';
import { meanChargeFc, strikeFit } from './strike-rate.ts';

export interface SamplingInput {
  model: TransientModel;
  proposal: Proposal;
  settings: Settings;
  seed: number;
  vectors?: Vectors;
  strikesPerBatch: number;
  batches: number[];
}

/** All in FIT. */
export interface Batch {
  reaching: number;
  wrong: number;
  captured: number;
  /** Pairs of a gate and what one captured strike on it adds; likewise of an endpoint's net. */
  byGate: number[];
  byNet: number[];
  /** Pairs of a pulse's width at an endpoint and its rate. */
  byWidth: number[];
  /** For each of `sweptClocksPs`. */
  byClock: number[];
}

export function sampleBatches(input: SamplingInput): Batch[] {
  const sampler = new Sampler(input);
  return input.batches.map((batch) => sampler.sample(new Random(input.seed, batch)));
}

class Sampler {
  private readonly input: SamplingInput;
  private readonly simulator: StrikeSimulator;
  /** Of the gate that was last weighed, in each lane. */
  private readonly states = new Uint8Array(LANES);
  private readonly flippedCounts = new Int32Array(LANES);
  private readonly laneWeights = new Float64Array(LANES);
  private readonly hazardLanes = new Uint32Array(WORDS_PER_NET);
  /** Of that gate's sites in each state: the first one's place in the proposal, and their weights. */
  private stateSites: { first: number; weights: Float32Array; total: number }[] = [];
  private laneTotal = 0;
  private readonly windows: LatchWindow[];

  constructor(input: SamplingInput) {
    this.input = input;
    this.simulator = new StrikeSimulator(input.model);
    this.windows = sweptClocksPs(input.settings).map((clockPs) => ({ ...input.settings, clockPs }));
  }

  sample(random: Random): Batch {
    const { proposal, strikesPerBatch } = this.input;
    const { gateEnds } = proposal;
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
    let weighed = -1;
    for (let strike = 0; strike < strikesPerBatch; strike++) {
      // One draw from each equal slice of the gates spreads the strikes more evenly than chance would.
      const position = (strike + random.uniform()) / strikesPerBatch;
      const gate = position < gateEnds[0] ? 0 : intervalOf(gateEnds, position) + 1;
      if (gate !== weighed) this.weighLanes((weighed = gate));
      const expectedDraws = strikesPerBatch * (gateEnds[gate] - (gate > 0 ? gateEnds[gate - 1] : 0));
      if (this.laneTotal > 0) this.strike(gate, expectedDraws, random, batch);
    }
    return batch;
  }

  private weighLanes(gate: number): void {
    const { block } = this.simulator;
    const { siteStart, siteWeight } = this.input.proposal;
    block.statesOf(gate, this.states);
    block.kernel.countFlipped(block.values, gate, this.flippedCounts);
    block.kernel.reachOfUnknown(block.values, gate, this.hazardLanes);
    let next = siteStart[gate];
    this.stateSites = cellOf(block.circuit, gate).sites.map(({ length }) => {
      const [first, weights] = [next, siteWeight.subarray(next, (next += length))];
      return { first, weights, total: sum(weights) };
    });
    this.laneTotal = 0;
    for (let lane = 0; lane < LANES; lane++) {
      const unreached = bitOf(this.hazardLanes, 0, lane) ? LANE_WEIGHTS.hazard : LANE_WEIGHTS.masked;
      const weight = this.flippedCounts[lane] > 0 ? LANE_WEIGHTS.reaches : unreached;
      this.laneTotal += this.laneWeights[lane] = weight * this.stateSites[this.states[lane]].total;
    }
  }

  private strike(gate: number, expectedDraws: number, random: Random, batch: Batch): void {
    const { model, proposal, settings } = this.input;
    const lane = random.pick(this.laneWeights, this.laneTotal);
    const { first, weights, total } = this.stateSites[this.states[lane]];
    const site = random.pick(weights, total);
    const { node, junction, areaUm2 } = cellOf(model.circuit, gate).sites[this.states[lane]][site];
    const { chargeFc, weight } =
      settings.chargeFc === undefined
        ? drawCharge(proposal, first + site, meanChargeFc(settings, junction), random)
        : { chargeFc: settings.chargeFc, weight: 1 };
    const drawChance = (this.laneWeights[lane] / this.laneTotal) * (weights[site] / total);
    const fit = (strikeFit(settings, areaUm2) * weight) / (LANES * drawChance * expectedDraws);

    const outcome = this.simulator.run({ lane, strikes: [{ gate, node, junction, chargeFc }] });
    const ownNet = model.circuit.sourceCount + gate;
    if (this.flippedCounts[lane] > 0 && outcome.crossings.some((net, i) => i % 2 === 0 && net === ownNet))
      batch.reaching += fit;
    const wrong = wrongNets(outcome, model.circuit.netEndpoint);
    if (wrong.size > 0) batch.wrong += fit;
    const wrongPs = [...wrong.values()].flat();
    for (const [a, b] of wrongPs) batch.byWidth.push(b - a, fit);
    const captured = fit * captureChance(wrongPs, settings);
    if (captured === 0) return;
    batch.captured += captured;
    for (const [i, window] of this.windows.entries())
      batch.byClock[i] += fit * captureChance(wrongPs, window);
    batch.byGate.push(gate, captured);
    for (const [net, intervals] of wrong) batch.byNet.push(net, fit * captureChance(intervals, settings));
  }
}
