/** The states that a sequential design reaches under random inputs, starting from reset. */
import { range, sharedInts } from '../../base/arrays.ts';
import { LANES, WORDS_PER_NET } from '../../base/kernels.ts';
import { Random } from '../../base/random.ts';
import { type Design, gateCount, inputsOf } from '../../model/circuit/circuit.ts';
import { biasedWord, MAX_POOL_WORDS, type Pool } from '../../model/workload.ts';
import { Machine } from './state-machine.ts';

export interface Reset {
  digit: number;
  /** The level that resets. */
  level: number;
}

const RESET_NAME = /(?<!fi|bu|wo|thi)rst|reset|cl(ea)?r/i;
const MAX_RESETS = 16;
const RESET_CYCLES = 8;
const MAX_CYCLES = 1024;
const MIN_CYCLES = 64;
/** In gates times cycles. */
const WORK = 2e8;
/** The sampler counts its streams upward, and the statistics of states downward from -1. */
const STREAM = -1000;

/** `chances` are NaN for the digits that the user has left open. A reset that is left open is released after the first cycles. */
export function simulateFromReset(
  design: Design,
  chances: Float32Array,
  seed: number,
): { pool: Pool; resets: Reset[]; cycles: number } {
  const machine = new Machine(design);
  const { digits } = machine.block;
  const random = new Random(seed, STREAM);
  const isStored = new Set(design.registers.map(({ digit }) => digit));
  const drawn = range(chances.length).filter(
    (digit) => !isStored.has(digit) || !Number.isNaN(chances[digit]),
  );
  const draw = (some: number[], chanceOf = (digit: number): number => chances[digit]): void => {
    for (const digit of some) {
      const chance = chanceOf(digit);
      for (let word = 0; word < WORDS_PER_NET; word++)
        digits[digit * WORDS_PER_NET + word] = biasedWord(Number.isNaN(chance) ? 0.5 : chance, random);
    }
  };
  const hold = (resets: Reset[]): void => {
    for (let cycle = 0; cycle < RESET_CYCLES; cycle++) {
      draw(drawn);
      for (const { digit, level } of resets) machine.fill(digit, level);
      machine.step();
    }
  };
  /** How many registers end alike in all sequences, from any state. */
  const settledBy = (reset: Reset): number => {
    draw([...isStored], () => 0.5);
    hold([reset]);
    const isAlike = (words: Uint32Array): boolean =>
      words.every((word) => word === words[0] && (word + 1) % 2 ** 32 <= 1);
    return [...isStored].filter((digit) =>
      isAlike(digits.subarray(digit * WORDS_PER_NET, (digit + 1) * WORDS_PER_NET)),
    ).length;
  };
  const resets = resetCandidates(design).flatMap((digit) => {
    const [low, high] = [0, 1].map((level) => settledBy({ digit, level }));
    return low === high ? [] : [{ digit, level: Number(high > low) }];
  });

  machine.start();
  if (resets.length > 0) hold(resets);
  const released = resets.filter(({ digit }) => Number.isNaN(chances[digit]));
  const cycles = Math.min(
    MAX_CYCLES,
    Math.max(MIN_CYCLES, Math.floor(WORK / (gateCount(design.circuit) + chances.length))),
  );
  const keptCount = Math.min(cycles, Math.ceil(MAX_POOL_WORDS / digits.length));
  const words = sharedInts(keptCount * digits.length);
  for (let cycle = 0, kept = 0; kept < keptCount; cycle++) {
    draw(drawn);
    for (const { digit, level } of released) machine.fill(digit, 1 - level);
    // Every n-th cycle would miss most values of a counter.
    if (random.uniform() * (cycles - cycle) < keptCount - kept) {
      for (let at = 0; at < digits.length; at++)
        words[
          (kept * WORDS_PER_NET + (at % WORDS_PER_NET)) * chances.length + Math.floor(at / WORDS_PER_NET)
        ] = digits[at];
      kept++;
    }
    machine.step();
  }
  return { pool: { count: keptCount * LANES, words }, resets: released, cycles };
}

/** The inputs that are named as resets, or that reach an asynchronous pin through buffers alone. */
function resetCandidates({ circuit, registers, digitNames, inputCount }: Design): number[] {
  const nets = new Set(
    registers.flatMap(({ cell, inputs }) =>
      inputs.filter((_, pin) =>
        cell ? ![cell.clockInput, ...cell.dataInputs].includes(cell.inputs[pin]) : pin > 0,
      ),
    ),
  );
  for (const net of nets) {
    const inputs = net < circuit.sourceCount ? [] : inputsOf(circuit, net - circuit.sourceCount);
    if (inputs.length === 1) nets.add(inputs[0]);
  }
  const wired = new Set(circuit.sourceDigit.filter((_, net) => nets.has(net)));
  return range(inputCount)
    .filter((digit) => wired.has(digit) || RESET_NAME.test(digitNames[digit]))
    .slice(0, MAX_RESETS);
}
