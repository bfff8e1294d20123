/** The probability that each net is 1, by bit-parallel simulation. An independent source has its own, exactly. */
import { sharedDoubles } from '../../base/arrays.ts';
import { onesIn } from '../../base/bits.ts';
import { defineTask } from '../../base/job.ts';
import { LANES, WORDS_PER_NET } from '../../base/kernels.ts';
import { Random } from '../../base/random.ts';
import { type Circuit, netCount } from '../../model/circuit/circuit.ts';
import type { Vectors } from '../../model/workload.ts';
import { LogicBlock } from './logic-block.ts';

const BLOCK_COUNT = 256;

/** Over the blocks that `simulate` fills. */
export function probabilitiesInBlocks(
  circuit: Circuit,
  blockCount: number,
  simulate: (block: LogicBlock, index: number) => void,
): Float64Array {
  const block = new LogicBlock(circuit);
  const counts = new Float64Array(netCount(circuit));
  for (let index = 0; index < blockCount; index++) {
    simulate(block, index);
    for (let word = 0; word < block.values.length; word++)
      counts[(word / WORDS_PER_NET) | 0] += onesIn(block.values[word]);
  }
  return sharedDoubles(counts.map((count) => count / (blockCount * LANES)));
}

export function signalProbabilities({
  circuit,
  seed,
  vectors,
}: {
  circuit: Circuit;
  seed: number;
  vectors?: Vectors;
}): Float64Array {
  const random = new Random(seed, -1);
  const probabilities =
    !vectors && 2 ** circuit.bitCount <= BLOCK_COUNT * LANES
      ? probabilitiesInBlocks(circuit, Math.ceil(2 ** circuit.bitCount / LANES), (block, index) =>
          block.simulateCounting(index * LANES),
        )
      : probabilitiesInBlocks(circuit, BLOCK_COUNT, (block) => block.simulateRandom(random, vectors));
  for (const [net, bit] of circuit.sourceBit.entries()) {
    const given = bit < 0 ? 0 : (vectors?.probabilities[bit] ?? 0.5);
    if (!Number.isNaN(given)) probabilities[net] = Math.abs(circuit.sourceInverted[net] - given);
  }
  return probabilities;
}

export const signalProbabilitiesTask = defineTask('signalProbabilities', signalProbabilities);
