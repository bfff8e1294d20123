/**
 * Samples the states that a sequential design reaches under random inputs, starting from reset. An input counts as a
 * reset if holding it makes more registers settle at one level than at the other. The design is our own. It runs for
 * at most 1,024 cycles, so it misses states that take longer, or a particular sequence, to reach.
 */
import { LANES, Random, range, sharedInts, WORDS_PER_NET } from '../../base/index.ts';
import { type Design, gateCount, inputsOf } from '../../model/circuit/circuit.ts';
import { isAsynchronous } from '../../model/logic/next-state.ts';
import { biasedWord, MAX_POOL_WORDS, type VectorPool } from '../../model/workload.ts';
import { StateMachine } from './state-machine.ts';

export interface Reset {
  bit: number;
  /** The level that resets. */
  level: number;
}

const RESET_NAME = /(?<!fi|bu|wo|thi)rst|reset|cl(ea)?r/i;
const MAX_RESETS = 16;
const RESET_CYCLES = 8;
const MAX_CYCLES = 1024;
const MIN_CYCLES = 64;
/** The run is kept to about so many gates times cycles. */
const WORK = 2e8;
/** The sampler counts its streams upward, and the statistics of states downward from -1. */
const STREAM = -1000;

/** `probabilities` are NaN for the bits that the user has left open. A reset that is left open is released after the first cycles. */
export function simulateFromReset(
  design: Design,
  probabilities: Float32Array,
  seed: number,
): { pool: VectorPool; resets: Reset[]; cycles: number } {
  const machine = new StateMachine(design);
  const { bits } = machine.block;
  const random = new Random(seed, STREAM);
  const isStored = new Set(design.registers.map(({ bit }) => bit));
  const drawn = range(probabilities.length).filter(
    (bit) => !isStored.has(bit) || !Number.isNaN(probabilities[bit]),
  );
  const draw = (some: number[], probabilityOf = (bit: number): number => probabilities[bit]): void => {
    for (const bit of some) {
      const probability = probabilityOf(bit);
      for (let word = 0; word < WORDS_PER_NET; word++)
        bits[bit * WORDS_PER_NET + word] = biasedWord(Number.isNaN(probability) ? 0.5 : probability, random);
    }
  };
  const hold = (resets: Reset[]): void => {
    for (let cycle = 0; cycle < RESET_CYCLES; cycle++) {
      draw(drawn);
      for (const { bit, level } of resets) machine.fill(bit, level);
      machine.step();
    }
  };
  /** Counts the registers that end alike in all sequences, from any state. */
  const settledBy = (reset: Reset): number => {
    draw([...isStored], () => 0.5);
    hold([reset]);
    const isAlike = (words: Uint32Array): boolean =>
      words.every((word) => word === words[0] && (word + 1) % 2 ** 32 <= 1);
    return [...isStored].filter((bit) =>
      isAlike(bits.subarray(bit * WORDS_PER_NET, (bit + 1) * WORDS_PER_NET)),
    ).length;
  };
  const resets = resetCandidates(design).flatMap((bit) => {
    const [low, high] = [0, 1].map((level) => settledBy({ bit, level }));
    return low === high ? [] : [{ bit, level: Number(high > low) }];
  });

  machine.start();
  if (resets.length > 0) hold(resets);
  const released = resets.filter(({ bit }) => Number.isNaN(probabilities[bit]));
  const cycles = Math.min(
    MAX_CYCLES,
    Math.max(MIN_CYCLES, Math.floor(WORK / (gateCount(design.circuit) + probabilities.length))),
  );
  const keptCount = Math.min(cycles, Math.ceil(MAX_POOL_WORDS / bits.length));
  const words = sharedInts(keptCount * bits.length);
  for (let cycle = 0, kept = 0; kept < keptCount; cycle++) {
    draw(drawn);
    for (const { bit, level } of released) machine.fill(bit, 1 - level);
    // Every n-th cycle would miss most values of a counter.
    if (random.uniform() * (cycles - cycle) < keptCount - kept) {
      for (let at = 0; at < bits.length; at++)
        words[
          (kept * WORDS_PER_NET + (at % WORDS_PER_NET)) * probabilities.length +
            Math.floor(at / WORDS_PER_NET)
        ] = bits[at];
      kept++;
    }
    machine.step();
  }
  return { pool: { count: keptCount * LANES, words }, resets: released, cycles };
}

/** Gives the inputs that are named as resets, or that reach an asynchronous pin through buffers alone. */
function resetCandidates({ circuit, registers, bitNames, inputCount }: Design): number[] {
  const nets = new Set(
    registers.flatMap(({ cell, inputs }) => inputs.filter((_, pin) => isAsynchronous(cell, pin))),
  );
  for (const net of nets) {
    const inputs = net < circuit.sourceCount ? [] : inputsOf(circuit, net - circuit.sourceCount);
    if (inputs.length === 1) nets.add(inputs[0]);
  }
  const wired = new Set(circuit.sourceBit.filter((_, net) => nets.has(net)));
  return range(inputCount)
    .filter((bit) => wired.has(bit) || RESET_NAME.test(bitNames[bit]))
    .slice(0, MAX_RESETS);
}
