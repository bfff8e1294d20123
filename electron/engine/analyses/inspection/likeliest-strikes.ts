/**
 * Picks, for each site of some gates, a vector and a charge that are typical of the errors that the site causes. It
 * tries a few vectors and charges on the transient solver, and keeps the pair with the highest rate of capture. This
 * is a start for looking at pulses, and not a search for the worst case.
 */
import type { Settings } from '../../../api/settings.ts';
import { getOrInsert, LANES, Random, range } from '../../base/index.ts';
import type { Family } from '../../characterize/pulses/families.ts';
import type { GateTables } from '../../characterize/pulses/gate-tables.ts';
import { captureProbability } from '../../model/capture.ts';
import { meanChargeFc, type Strike } from '../../model/strike.ts';
import type { Vectors } from '../../model/workload.ts';
import { type StrikeSimulator, wrongAtEndpoints } from '../../simulate/transient/strike-simulator.ts';

export interface LikelyStrike {
  strike: Strike;
  vector: string;
  family: Family;
}

interface Draws {
  seed: number;
  vectors?: Vectors;
}

const BLOCK_COUNT = 4;
const VECTORS_PER_STATE = 3;
const MAX_SITES = 16;
/** Above the critical charge, in units of Qs. */
const EXCESSES = [0.5, 1, 1.5, 2, 3, 4.5, 7, 12];
const UNCAPTURED_EXCESS = 2;

/** Likeliest first. A site is left out if its state never came up, or if no charge flips it. */
export function likeliestStrikes(
  simulator: StrikeSimulator,
  tables: GateTables,
  gates: number[],
  settings: Settings,
  draws: Draws,
): LikelyStrike[] {
  const candidates = gates.flatMap((gate) => {
    const byState = vectorsByState(simulator, gate, draws);
    return tables.familiesAt(gate).flatMap((family) => {
      const seen = byState.get(family.site.state);
      if (!seen || family.criticalFc === Infinity) return [];
      const meanFc = meanChargeFc(settings, family.site.junction);
      const rate = (seen.reachCount + 0.01) * family.site.areaUm2 * Math.exp(-family.criticalFc / meanFc);
      return [{ gate, family, meanFc, rate, vectors: seen.vectors }];
    });
  });
  const likeliest = candidates.sort((a, b) => b.rate - a.rate).slice(0, MAX_SITES);
  const scored = likeliest.map(({ gate, family, meanFc, rate, vectors }) => {
    const { node, junction } = family.site;
    const strikeAt = (excess: number): Strike => {
      const chargeFc = settings.chargeFc ?? Number((family.criticalFc + excess * meanFc).toPrecision(3));
      return { gate, node, junction, chargeFc };
    };
    let best = { score: 0, strike: strikeAt(UNCAPTURED_EXCESS), vector: vectors[0], family };
    simulator.block.simulateVectors(vectors);
    for (const [lane, vector] of vectors.entries()) {
      for (const excess of EXCESSES) {
        const strike = strikeAt(excess);
        const wrong = wrongAtEndpoints(simulator.run({ lane, strikes: [strike] }), simulator.block.graph);
        const score = rate * Math.exp(-excess) * captureProbability([...wrong.values()].flat(), settings);
        if (score > best.score) best = { score, strike, vector, family };
        else if (score > 0) break;
      }
    }
    return best;
  });
  return scored.sort((a, b) => b.score - a.score);
}

/** For each state that comes up: a few vectors, of those whose flip reaches an endpoint if there are any. */
function vectorsByState(
  { block }: StrikeSimulator,
  gate: number,
  { seed, vectors }: Draws,
): Map<number, { vectors: string[]; reachCount: number }> {
  const byState = new Map<number, { vectors: string[]; reachCount: number }>();
  const counts = new Int32Array(LANES);
  for (const index of range(BLOCK_COUNT)) {
    block.simulateRandom(new Random(seed, index), vectors);
    block.kernel.countFlipped(block.values, gate, counts);
    for (const [lane, count] of counts.entries()) {
      const state = block.stateOf(gate, lane);
      const seen = getOrInsert(byState, state, () => ({ vectors: [block.vectorOf(lane)], reachCount: 0 }));
      if (count > 0 && seen.reachCount++ < VECTORS_PER_STATE)
        seen.vectors[seen.reachCount - 1] = block.vectorOf(lane);
    }
  }
  return byState;
}
