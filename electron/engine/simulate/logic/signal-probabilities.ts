/**
 * Finds the probability that each net is 1 by bit-parallel simulation. A circuit with few uniform inputs is
 * enumerated, and any other is sampled. A source whose probability is given keeps exactly that.
 */
import { defineTask, LANES, onesIn, Random, sharedDoubles, WORDS_PER_NET } from '../../base/index.ts';
import { type LogicGraph, netCount } from '../../model/logic/logic-graph.ts';
import type { Vectors } from '../../model/workload.ts';
import { type FillBlock, fillByCounting, LogicBlock } from './logic-block.ts';

const BLOCK_COUNT = 256;

/** Gives the share of ones on each net, over so many blocks. */
export function probabilitiesInBlocks(graph: LogicGraph, blockCount: number, fill: FillBlock): Float64Array {
  const block = new LogicBlock(graph);
  const counts = new Float64Array(netCount(graph));
  for (let index = 0; index < blockCount; index++) {
    fill(block, index);
    for (let word = 0; word < block.values.length; word++)
      counts[(word / WORDS_PER_NET) | 0] += onesIn(block.values[word]);
  }
  return sharedDoubles(counts.map((count) => count / (blockCount * LANES)));
}

export function signalProbabilities({
  graph,
  seed,
  vectors,
}: {
  graph: LogicGraph;
  seed: number;
  vectors?: Vectors;
}): Float64Array {
  const random = new Random(seed, -1);
  const probabilities =
    !vectors && 2 ** graph.bitCount <= BLOCK_COUNT * LANES
      ? probabilitiesInBlocks(graph, Math.ceil(2 ** graph.bitCount / LANES), fillByCounting)
      : probabilitiesInBlocks(graph, BLOCK_COUNT, (block) => block.simulateRandom(random, vectors));
  for (const [net, bit] of graph.sourceBit.entries()) {
    const given = bit < 0 ? 0 : (vectors?.probabilities[bit] ?? 0.5);
    if (!Number.isNaN(given)) probabilities[net] = Math.abs(graph.sourceInverted[net] - given);
  }
  return probabilities;
}

export const signalProbabilitiesTask = defineTask('signalProbabilities', signalProbabilities);
