/**
 * Draws a vector and a site for a strike on a given gate, from one block of simulated vectors. A site counts by its
 * weight in the proposal, and a vector by whether the gate's flip can reach an endpoint under it. This is our own
 * design. It chooses neither the gate nor the charge.
 */
import { LANES, type Random, sum, WORDS_PER_NET } from '../../../base/index.ts';
import { cellOf } from '../../../model/circuit/circuit.ts';
import { bitOf, type LogicBlock } from '../../../simulate/logic/logic-block.ts';
import { LANE_WEIGHTS, type Proposal } from './proposal.ts';

export class SiteDrawer {
  gate = -1;
  /** For each lane, the number of endpoints that a flip of the gate changes. */
  readonly flippedCounts = new Int32Array(LANES);
  private readonly block: LogicBlock;
  private readonly proposal: Proposal;
  private readonly states = new Uint8Array(LANES);
  private readonly laneWeights = new Float64Array(LANES);
  private readonly hazardLanes = new Uint32Array(WORDS_PER_NET);
  /** For each of the gate's states: the place of its first site in the proposal, and the weights of its sites. */
  private stateSites: { first: number; weights: Float32Array; total: number }[] = [];
  private laneTotal = 0;

  constructor(block: LogicBlock, proposal: Proposal) {
    this.block = block;
    this.proposal = proposal;
  }

  /** Set `gate` to -1 when the block's vectors change. */
  selectGate(gate: number): void {
    if (gate === this.gate) return;
    const { block } = this;
    const { siteStart, siteWeight } = this.proposal;
    this.gate = gate;
    block.statesOf(gate, this.states);
    block.kernel.countFlipped(block.values, gate, this.flippedCounts);
    block.kernel.reachOfUnknown(block.values, gate, this.hazardLanes);
    let next = siteStart[gate];
    this.stateSites = cellOf(block.graph, gate).sites.map(({ length }) => {
      const first = next;
      const weights = siteWeight.subarray(next, (next += length));
      return { first, weights, total: sum(weights) };
    });
    this.laneTotal = 0;
    for (let lane = 0; lane < LANES; lane++) {
      const unreached = bitOf(this.hazardLanes, 0, lane) ? LANE_WEIGHTS.hazard : LANE_WEIGHTS.masked;
      const weight = this.flippedCounts[lane] > 0 ? LANE_WEIGHTS.reaches : unreached;
      this.laneTotal += this.laneWeights[lane] = weight * this.stateSites[this.states[lane]].total;
    }
  }

  /** Draws a lane, and a site by its place among those of the gate's state there. It is undefined if there is none. */
  draw(random: Random): { lane: number; site: number } | undefined {
    if (this.laneTotal === 0) return undefined;
    const lane = random.pick(this.laneWeights, this.laneTotal);
    const { weights, total } = this.stateSites[this.states[lane]];
    return { lane, site: random.pick(weights, total) };
  }

  /** The probability that drawing a gate from the proposal, and then calling `draw`, gives this gate, lane and site. */
  probabilityOf(lane: number, site: number): number {
    const { gate, proposal } = this;
    const { weights, total } = this.stateSites[this.states[lane]];
    const gateProbability = proposal.gateEnds[gate] - (gate > 0 ? proposal.gateEnds[gate - 1] : 0);
    return total > 0
      ? gateProbability * (this.laneWeights[lane] / this.laneTotal) * (weights[site] / total)
      : 0;
  }

  placeInProposal(lane: number, site: number): number {
    return this.stateSites[this.states[lane]].first + site;
  }
}
