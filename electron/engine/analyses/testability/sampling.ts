/** Simulates batches of patterns on the native kernel. Each batch is one sample of every net's probabilities. */
import { defineTask, LANES, Random } from '../../base/index.ts';
import {
  cellOf,
  GraphBuilder,
  inputsOf,
  type LogicGraph,
  netCount,
  netLevels,
  postOrder,
} from '../../model/logic/logic-graph.ts';
import type { Vectors } from '../../model/workload.ts';
import { OBSERVED_BLOCKS } from '../../simulate/logic/kernel.ts';
import { LogicBlock } from '../../simulate/logic/logic-block.ts';

/** For each net: the patterns in which it is 1, those that detect it stuck at 0, and those that detect it stuck at 1. */
export const COUNTS_PER_NET = 3;

export interface DetectionInput {
  graph: LogicGraph;
  vectors?: Vectors;
  /** Without a seed, the patterns count up in binary. */
  seed?: number;
  hasExactStems: boolean;
  patternsPerBatch: number;
  batches: number[];
}

/** The sums of the counts and of their squares are whole numbers, and so add up alike however the batches are shared. */
export interface DetectionCounts {
  sums: Float64Array;
  squares: Float64Array;
}

export function countDetections({
  graph,
  vectors,
  seed,
  hasExactStems,
  patternsPerBatch,
  batches,
}: DetectionInput): DetectionCounts {
  const block = new LogicBlock(graph);
  const counts = new Int32Array(COUNTS_PER_NET * netCount(graph));
  const sums = new Float64Array(counts.length);
  const squares = new Float64Array(counts.length);
  const blocks = new Uint32Array(OBSERVED_BLOCKS * block.values.length);
  for (const batch of batches) {
    const random = seed === undefined ? undefined : new Random(seed, batch);
    counts.fill(0);
    for (let done = 0; done < patternsPerBatch; done += LANES) {
      if (random) block.simulateRandom(random, vectors);
      else block.simulateCounting(batch * patternsPerBatch + done);
      const place = (done / LANES) % OBSERVED_BLOCKS;
      blocks.set(block.values, place * block.values.length);
      if (place === OBSERVED_BLOCKS - 1) block.kernel.observe(blocks, hasExactStems, counts);
    }
    for (let i = 0; i < counts.length; i++) {
      sums[i] += counts[i];
      squares[i] += counts[i] ** 2;
    }
  }
  return { sums, squares };
}

export const countDetectionsTask = defineTask('countDetections', countDetections);

/**
 * Renumbers a graph cone by cone, the shallowest endpoint first, so that the kernel sees a flip at an endpoint early.
 * The graph's sources are the two constants, and then one for each bit. `netOf` has each net's new number.
 */
export function inConeOrder(given: LogicGraph): { graph: LogicGraph; netOf: Int32Array } {
  const { sourceCount, endpointNet } = given;
  const levels = netLevels(given);
  const netOf = Int32Array.from(levels.keys());
  const roots = [...endpointNet.toSorted((a, b) => levels[a] - levels[b]), ...netOf];
  const builder = new GraphBuilder(given.bitCount);
  for (const net of postOrder(roots, (each) =>
    each < sourceCount ? [] : inputsOf(given, each - sourceCount),
  ))
    if (net >= sourceCount)
      netOf[net] = builder.add(
        cellOf(given, net - sourceCount),
        Array.from(inputsOf(given, net - sourceCount), (input) => netOf[input]),
      );
  return { graph: builder.finish(Array.from(endpointNet, (net) => netOf[net])), netOf };
}
