/**
 * Estimates the probability that a random pattern detects each stuck-at fault, by sampling in batches (Chiou, Wang
 * and Chen, 2008). Their Student-t rule for stopping watches the one net that spreads most at first; here it must
 * hold on every net. A circuit with few inputs is enumerated instead. The logic is taken as combinational, as under
 * full scan.
 */
import type { PatternSampling } from '../../../api/testability.ts';
import { highest, type Job, LANES, range, reporting, studentQuantile } from '../../base/index.ts';
import { type LogicGraph, netCount } from '../../model/logic/logic-graph.ts';
import type { Vectors } from '../../model/workload.ts';
import { OBSERVED_BLOCKS } from '../../simulate/logic/kernel.ts';
import { countDetectionsTask, COUNTS_PER_NET, inConeOrder } from './sampling.ts';

export interface Detection {
  patterns: number;
  isExhaustive: boolean;
  /** They are in the order of the nets that were asked for. `within` is the half-width of the wider of the two faults' intervals. */
  nets: { one: number; observability: number; stuckAt0: number; stuckAt1: number; within: number }[];
}

const MAX_BATCHES_PER_TASK = 256;

export async function estimateDetection(
  job: Job,
  given: { graph: LogicGraph; vectors?: Vectors },
  nets: number[],
  { within, alpha, batchBits, batches: firstBatches, stems, seed }: PatternSampling & { seed: number },
): Promise<Detection> {
  const { graph, netOf } = inConeOrder(given.graph);
  const isUniform = given.vectors?.probabilities.every((probability) => probability === 0.5) ?? true;
  const isExhaustive = isUniform && 2 ** graph.bitCount <= firstBatches * 2 ** batchBits;
  const patternsPerBatch = Math.max(
    OBSERVED_BLOCKS * LANES,
    2 ** (isExhaustive ? Math.min(batchBits, graph.bitCount) : batchBits),
  );
  const input = {
    graph,
    patternsPerBatch,
    hasExactStems: stems === 'exact',
    vectors: isUniform ? undefined : given.vectors,
    seed: isExhaustive ? undefined : seed,
  };
  const [sums, squares] = range(2).map(() => new Float64Array(COUNTS_PER_NET * netCount(graph)));
  let count = 0;
  const deviationOn = (net: number): number => {
    const [at0, at1] = [1, 2]
      .map((i) => COUNTS_PER_NET * netOf[net] + i)
      .map((i) => squares[i] - sums[i] ** 2 / count);
    return isExhaustive ? 0 : Math.sqrt(Math.max(0, at0, at1) / (count - 1)) / patternsPerBatch;
  };
  const reachOf = (batchCount: number): number =>
    studentQuantile(batchCount - 1, alpha) / Math.sqrt(batchCount);

  let target = isExhaustive ? Math.ceil(2 ** graph.bitCount / patternsPerBatch) : firstBatches;
  while (count < target) {
    const batches = range(target - count).map((i) => count + i);
    const shareCount = Math.max(
      Math.min(job.threadCount, batches.length),
      Math.ceil(batches.length / MAX_BATCHES_PER_TASK),
    );
    const tasks = range(shareCount).map(async (share) => {
      const found = await job.run(countDetectionsTask, {
        ...input,
        batches: batches.filter((_, i) => i % shareCount === share),
      });
      for (let i = 0; i < sums.length; i++) {
        sums[i] += found.sums[i];
        squares[i] += found.squares[i];
      }
    });
    await reporting(job, 'Sampling patterns', tasks);
    count = target;
    const worst = highest(nets.map(deviationOn));
    // The worst of many deviations is too high while the batches are few, so their number grows by half at most.
    while (worst > 0 && target < 1.5 * count && worst * reachOf(target) >= within)
      target += Math.ceil(target / 100);
  }
  const total = count * patternsPerBatch;
  const reach = isExhaustive ? 0 : reachOf(count);
  return {
    patterns: isExhaustive ? 2 ** graph.bitCount : total,
    isExhaustive,
    nets: nets.map((net) => {
      const [ones, at0, at1] = sums.subarray(COUNTS_PER_NET * netOf[net], COUNTS_PER_NET * (netOf[net] + 1));
      // A fault that is never hit has no spread, but its probability may be up to this.
      const unseen = isExhaustive ? 0 : -Math.log(alpha) / total;
      return {
        one: ones / total,
        observability: (at0 + at1) / total,
        stuckAt0: at0 / total,
        stuckAt1: at1 / total,
        within: Math.max(unseen, reach * deviationOn(net)),
      };
    }),
  };
}
