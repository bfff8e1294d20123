/** The chance that each net is 1, by bit-parallel simulation. An independent source has its own, exactly. */
import { sharedDoubles } from '../arrays.ts';
import { type Circuit, netCount } from '../circuit/circuit.ts';
import { LANES, WORDS_PER_NET } from '../kernels.ts';
import { Random } from '../random.ts';
import type { Vectors } from '../workload/vectors.ts';
import { LogicBlock } from './logic-block.ts';

const BLOCK_COUNT = 256;

function onesIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function signalChances({
  circuit,
  seed,
  vectors,
}: {
  circuit: Circuit;
  seed: number;
  vectors?: Vectors;
}): Float64Array {
  const [block, random] = [new LogicBlock(circuit), new Random(seed, -1)];
  const chances = sharedDoubles(netCount(circuit));
  const isEnumerated = !vectors && 2 ** circuit.digitCount <= BLOCK_COUNT * LANES;
  const blockCount = isEnumerated ? Math.ceil(2 ** circuit.digitCount / LANES) : BLOCK_COUNT;
  for (let index = 0; index < blockCount; index++) {
    if (isEnumerated) block.simulateCounting(index * LANES);
    else block.simulateRandom(random, vectors);
    for (let word = 0; word < block.values.length; word++)
      chances[Math.floor(word / WORDS_PER_NET)] += onesIn(block.values[word]) / (blockCount * LANES);
  }
  for (const [net, digit] of circuit.sourceDigit.entries()) {
    const given = digit < 0 ? 0 : (vectors?.chances[digit] ?? 0.5);
    if (!Number.isNaN(given)) chances[net] = Math.abs(circuit.sourceInverted[net] - given);
  }
  return chances;
}
