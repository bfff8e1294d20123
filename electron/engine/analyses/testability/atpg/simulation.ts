/**
 * Simulates time frames in three values, 0, 1 and unknown, for 32 sequences at once. A literal's word has the lanes
 * in which it certainly holds. Like any three-valued simulation it is pessimistic: it may call a value unknown that
 * is the same from every state.
 */
import { range, slicesOf } from '../../../base/index.ts';
import { FIRST_INPUT_NODE, type Frame } from './frame.ts';

/** For each frame, a string of the inputs' bits. */
export type Sequence = string[];

export const SEQUENCES_PER_BLOCK = 32;

/** Gives, for each frame, a word for each bit. */
export function packed(sequences: Sequence[], inputBitCount: number): Int32Array[] {
  const frames = range(Math.max(...sequences.map(({ length }) => length))).map(
    () => new Int32Array(inputBitCount),
  );
  for (const [lane, sequence] of sequences.entries())
    for (const [time, bits] of sequence.entries())
      for (let bit = 0; bit < inputBitCount; bit++) if (bits[bit] === '1') frames[time][bit] |= 1 << lane;
  return frames;
}

export class Simulation {
  /** For each bit of the state and each output: the lanes in which it is 1, and then those in which it is 0. */
  readonly state: Int32Array;
  readonly outputs: Int32Array;
  private readonly frame: Frame;
  /** For each literal of the frame, the lanes in which it certainly holds. */
  private readonly holds: Int32Array;

  /** `start` has a word for each bit of the state, which is otherwise unknown. */
  constructor(frame: Frame, start?: number[]) {
    this.frame = frame;
    this.state = start
      ? Int32Array.from(start.flatMap((word) => [word, ~word]))
      : new Int32Array(2 * frame.next.length);
    this.outputs = new Int32Array(2 * frame.outputs.length);
    this.holds = new Int32Array(2 * frame.aig.nodeCount);
    this.holds[1] = -1;
  }

  step(bits: Int32Array): this {
    const { holds, state } = this;
    const {
      aig: { fanins },
      next,
      outputs,
    } = this.frame;
    let at = 2 * FIRST_INPUT_NODE;
    for (const word of bits) {
      holds[at++] = word;
      holds[at++] = ~word;
    }
    holds.set(state, at);
    for (at += state.length; at < holds.length; at += 2) {
      holds[at] = holds[fanins[at]] & holds[fanins[at + 1]];
      holds[at + 1] = holds[fanins[at] ^ 1] | holds[fanins[at + 1] ^ 1];
    }
    for (let i = 0; i < state.length; i++) state[i] = holds[next[i >> 1] ^ (i & 1)];
    for (let i = 0; i < 2 * outputs.length; i++) this.outputs[i] = holds[outputs[i >> 1] ^ (i & 1)];
    return this;
  }
}

/** Gives, for each frame, the outputs as a string of 0, 1 and x. */
export function responseOf(frame: Frame, sequence: Sequence, start?: number[]): string[] {
  const simulation = new Simulation(frame, start);
  return packed([sequence], frame.inputBitCount).map((bits) => {
    const { outputs } = simulation.step(bits);
    return frame.outputs
      .map((_, i) => (outputs[2 * i] & 1 ? '1' : outputs[2 * i + 1] & 1 ? '0' : 'x'))
      .join('');
  });
}

/** Sequences with the good machine's responses from an unknown state, for faulty ones to be held against. */
export class Grader {
  readonly sequences: Sequence[];
  private readonly blocks: { lengths: number[]; frames: Int32Array[]; expected: Int32Array[] }[];

  constructor(good: Frame, sequences: Sequence[]) {
    this.sequences = sequences;
    this.blocks = slicesOf(sequences, SEQUENCES_PER_BLOCK).map((own) => {
      const frames = packed(own, good.inputBitCount);
      const simulation = new Simulation(good);
      return {
        frames,
        lengths: own.map(({ length }) => length),
        expected: frames.map((bits) => simulation.step(bits).outputs.slice()),
      };
    });
  }

  /** For each sequence, the frames until an output is certainly wrong; 0 if none ever is. */
  lengthsFor(faulty: Frame, start?: number[]): number[] {
    return this.blocks.flatMap(({ lengths, frames, expected }) => {
      const found = lengths.map(() => 0);
      const simulation = new Simulation(faulty, start);
      for (
        let time = 0, open = -1 >>> (SEQUENCES_PER_BLOCK - lengths.length);
        open !== 0 && time < frames.length;
        time++
      ) {
        const { outputs } = simulation.step(frames[time]);
        let wrong = 0;
        for (let i = 0; i < outputs.length; i++) wrong |= outputs[i] & expected[time][i ^ 1];
        for (let lanes = wrong & open; lanes !== 0; lanes &= lanes - 1) {
          const lane = 31 - Math.clz32(lanes & -lanes);
          if (time < lengths[lane]) found[lane] = time + 1;
        }
        open &= ~wrong;
      }
      return found;
    });
  }
}
