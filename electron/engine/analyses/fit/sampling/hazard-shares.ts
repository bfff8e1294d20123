/**
 * Finds the gates whose flip cancels itself on the way, as static logic sees it, and yet may arrive as a glitch. It
 * follows an unknown value from each gate in three-valued logic. It knows no delays, so it tells only where a glitch
 * is possible, and serves only to guide the sampler.
 */
import { LANES, onesIn, Random, WORDS_PER_NET } from '../../../base/index.ts';
import { type Circuit, gateCount } from '../../../model/circuit/circuit.ts';
import { LogicBlock } from '../../../simulate/logic/logic-block.ts';
import type { StateStatistics } from '../../../simulate/logic/state-statistics.ts';

/** A gate that reaches an endpoint more often than this is drawn often enough, and its cone is costly to follow. */
const SELDOM_REACHES = 0.1;

/** For each gate that seldom reaches an endpoint, the share of uniform vectors under which only a hazard can. */
export function hazardShares(circuit: Circuit, { stateStart, reach }: StateStatistics): Float32Array {
  const shares = new Float32Array(gateCount(circuit));
  const block = new LogicBlock(circuit);
  const lanes = new Uint32Array(WORDS_PER_NET);
  block.simulateRandom(new Random(0, 0));
  for (let gate = 0; gate < shares.length; gate++) {
    let reaching = 0;
    for (let state = stateStart[gate]; state < stateStart[gate + 1]; state++) reaching += reach[state];
    if (reaching > SELDOM_REACHES) continue;
    block.kernel.reachOfUnknown(block.values, gate, lanes);
    shares[gate] = Math.max(0, lanes.reduce((count, word) => count + onesIn(word), 0) / LANES - reaching);
  }
  return shares;
}
