/**
 * Injects upsets into flip-flops, in 256 sequences at once, and follows them from cycle to cycle by logic simulation.
 * The design is our own. An upset is a flipped bit at the start of a cycle, so its timing within the cycle plays no
 * part, and only one flip-flop is upset at a time.
 */
import { defineTask, onesIn, Random, range, sharedInts, startsOf, WORDS_PER_NET } from '../../base/index.ts';
import type { Design, LogicGraph } from '../../model/circuit/circuit.ts';
import { nextStateLogicOf } from '../../model/logic/next-state.ts';
import { drawVectors, type Vectors } from '../../model/workload.ts';
import { logicKernels } from './kernel.ts';
import { LogicBlock } from './logic-block.ts';

/** A design's state machine, as plain data for a worker. */
export interface InjectionTarget {
  graph: LogicGraph;
  registerBits: Int32Array;
  /** For each register, the net that says whether its clock ticks. */
  tickNets: number[];
  /** For each register, the sources that it drives. */
  outputStart: Int32Array;
  outputNet: Int32Array;
  vectors?: Vectors;
  seed: number;
}

export interface Injected {
  /** Two counts for each cycle and then each fault: the lanes in which an output has been wrong by then, and those with that or a wrong register. */
  counts: Int32Array;
  /** The registers that are wrong after the first cycle, as `InjectionKernel.changes` has them. */
  changes: Int32Array;
}

/** The other users of streams count upward, or lie just below 0. */
const FIRST_STREAM = -10_000;

export function injectionTarget(design: Design, vectors: Vectors | undefined, seed: number): InjectionTarget {
  const { graph, tickNets } = nextStateLogicOf(design);
  const { registers } = design;
  return {
    graph,
    registerBits: Int32Array.from(registers, ({ bit }) => bit),
    tickNets,
    vectors,
    seed,
    outputStart: startsOf(registers.map(({ outputs }) => outputs.length)),
    outputNet: sharedInts(registers.flatMap(({ outputs }) => outputs)),
  };
}

/** Counts, for each of `registers`, the lanes in which it is 1, its clock ticks, and its upset reaches an endpoint in one cycle. */
export function countUpsets(
  input: InjectionTarget & { registers: Int32Array; blockCount: number },
): Record<'ones' | 'ticks' | 'reaching', Int32Array> {
  const { graph, registerBits, tickNets, registers } = input;
  const block = new LogicBlock(graph);
  const kernel = new (logicKernels().InjectionKernel)(graph, input.outputStart, input.outputNet);
  const [ones, ticks, reaching] = range(3).map(() => new Int32Array(registers.length));
  for (const index of range(input.blockCount)) {
    block.simulateRandom(new Random(input.seed, FIRST_STREAM - index), input.vectors);
    kernel.addReaching(block.values, registers, reaching);
    for (const [i, register] of registers.entries()) {
      ones[i] += onesInRow(block.bits, registerBits[register]);
      ticks[i] += onesInRow(block.values, tickNets[register]);
    }
  }
  return { ones, ticks, reaching };
}

function onesInRow(words: Uint32Array, row: number): number {
  let count = 0;
  for (let at = row * WORDS_PER_NET; at < (row + 1) * WORDS_PER_NET; at++) count += onesIn(words[at]);
  return count;
}

/** Each block starts from vectors of the workload, and draws new inputs from it in every cycle. */
export function injectUpsets(
  input: InjectionTarget & { registers: Int32Array; cycles: number; blocks: number[] },
): Injected[] {
  const { graph, registerBits, vectors, registers, cycles } = input;
  const block = new LogicBlock(graph);
  const kernel = new (logicKernels().InjectionKernel)(graph, input.outputStart, input.outputNet);
  const inputs = {
    ...vectors,
    probabilities: vectors?.probabilities.slice() ?? new Float32Array(graph.bitCount).fill(0.5),
  };
  for (const bit of registerBits) inputs.probabilities[bit] = 0;
  return input.blocks.map((index) => {
    const random = new Random(input.seed, FIRST_STREAM - index);
    block.simulateRandom(random, vectors);
    const counts = new Int32Array(2 * cycles * registers.length);
    kernel.start(registers);
    kernel.step(block.values, counts.subarray(0, 2 * registers.length));
    const changes = kernel.changes();
    for (let cycle = 1; cycle < cycles; cycle++) {
      drawVectors(inputs, random, block.bits);
      block.kernel.gather(
        block.values,
        graph.endpointNet.subarray(0, registerBits.length),
        block.bits,
        registerBits,
      );
      block.simulate();
      kernel.step(
        block.values,
        counts.subarray(2 * cycle * registers.length, 2 * (cycle + 1) * registers.length),
      );
    }
    return { counts, changes };
  });
}

export const countUpsetsTask = defineTask('countUpsets', countUpsets);

export const injectUpsetsTask = defineTask('injectUpsets', injectUpsets);
