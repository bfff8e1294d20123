/**
 * Measures logical masking by bit-parallel simulation: how often each gate is in each state of its inputs, and what a
 * flip of its output then reaches. The design is our own. A circuit with few inputs is enumerated; any other is
 * sampled, and the result has no interval.
 */
import {
  defineTask,
  type Job,
  LANES,
  Random,
  range,
  reporting,
  sharedDoubles,
  sharedFloats,
  startsOf,
} from '../../base/index.ts';
import { gateCount, type LogicGraph } from '../../model/logic/logic-graph.ts';
import type { Vectors } from '../../model/workload.ts';
import { type FillBlock, fillByCounting, LogicBlock } from './logic-block.ts';

/** Gate g has its states from `stateStart[g]`. All three are means over all vectors, so they include the state's probability. */
export interface StateStatistics {
  stateStart: Int32Array;
  probability: Float32Array;
  /** The probability of the state, and that a flip of the output then reaches an endpoint. */
  reach: Float32Array;
  /** The number of endpoints that it reaches. */
  endpoints: Float32Array;
}

/** A graph with no more uniform vectors than this is enumerated. */
const BLOCK_COUNT = 16;
/** A large design gets fewer blocks, down to two: its total averages over that many more gates. */
const MAX_GATE_BLOCKS = 2e6;

const blocksFor = ({ gateCell }: LogicGraph): number =>
  Math.min(BLOCK_COUNT, 2 * Math.ceil(MAX_GATE_BLOCKS / gateCell.length / 2));

export const stateStartsOf = ({ cells, gateCell }: LogicGraph): Int32Array =>
  startsOf(gateCell.map((cell) => cells[cell].truth.length));

const isEnumerated = ({ bitCount }: LogicGraph, vectors?: Vectors): boolean =>
  !vectors && 2 ** bitCount <= BLOCK_COUNT * LANES;

/** Gives three numbers for each gate and state, as `LogicKernel.tally` does, summed over these blocks. */
export function tallyBlocks(graph: LogicGraph, blocks: number[], fill: FillBlock): Float64Array {
  const block = new LogicBlock(graph);
  const tallies = sharedDoubles(3 * stateStartsOf(graph)[gateCount(graph)]);
  for (const index of blocks) {
    fill(block, index);
    block.kernel.tally(block.values, tallies);
  }
  return tallies;
}

export async function stateStatistics(
  job: Job,
  graph: LogicGraph,
  seed: number,
  vectors?: Vectors,
  blockCount: number = blocksFor(graph),
): Promise<StateStatistics> {
  const blocks = range(isEnumerated(graph, vectors) ? Math.ceil(2 ** graph.bitCount / LANES) : blockCount);
  const shares = range(Math.min(job.threadCount, blocks.length)).map((thread, _, { length }) =>
    job.run(tallyStatesTask, {
      graph,
      seed,
      vectors,
      blocks: blocks.filter((index) => index % length === thread),
    }),
  );
  const parts = await reporting(job, 'Simulating logic', shares);
  const [probability, reach, endpoints] = range(3).map((column) => {
    const means = sharedFloats(parts[0].length / 3);
    for (let state = 0; state < means.length; state++) {
      let total = 0;
      for (const part of parts) total += part[3 * state + column];
      means[state] = total / (blocks.length * LANES);
    }
    return means;
  });
  return { stateStart: stateStartsOf(graph), probability, reach, endpoints };
}

export const tallyStatesTask = defineTask(
  'tallyStates',
  ({
    graph,
    seed,
    blocks,
    vectors,
  }: {
    graph: LogicGraph;
    seed: number;
    blocks: number[];
    vectors?: Vectors;
  }) =>
    tallyBlocks(
      graph,
      blocks,
      // The sampler counts its streams upward, so these count downward.
      isEnumerated(graph, vectors)
        ? fillByCounting
        : (block, index) => block.simulateRandom(new Random(seed, -1 - index), vectors),
    ),
);
