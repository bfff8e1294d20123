/**
 * Makes random sequences, which find most faults at little cost. Each sequence has its own bias for each input, so
 * that some of them hold a reset or an enable for long.
 */
import type { InputPort } from '../../../../api/atpg.ts';
import { Random, range } from '../../../base/index.ts';
import type { Frame } from './frame.ts';
import { packed, type Sequence, SEQUENCES_PER_BLOCK, Simulation } from './simulation.ts';

const SEQUENCE_COUNT = 4 * SEQUENCES_PER_BLOCK;
/** An input gets one of these probabilities of a 1. A reset or an enable needs one near an end. */
const PROBABILITIES = {
  clock: [1, 1, 0.9, 0.5],
  bit: [0.5, 0.5, 0.02, 0.98, 0.15, 0.85],
  bus: [0.5, 0.5, 0.5, 0.15, 0.85],
};

export function randomSequences(ports: InputPort[], frames: number, seed: number): Sequence[] {
  return range(SEQUENCE_COUNT).map((stream) => {
    const random = new Random(seed, stream);
    const columns = ports.map(({ width, role }) => {
      const isClock = role === 'rising' || role === 'falling';
      const choices = PROBABILITIES[isClock ? 'clock' : width === 1 ? 'bit' : 'bus'];
      const probability = choices[random.word() % choices.length];
      // An input that is rarely active is active at first, as a reset is.
      const probabilityAt = (time: number): number =>
        time === 0 && !isClock ? 1 - probability : probability;
      return range(frames).map((time) =>
        range(width)
          .map(() => Number(random.uniform() < probabilityAt(time)))
          .join(''),
      );
    });
    return range(frames).map((time) => columns.map((column) => column[time]).join(''));
  });
}

/** Picks, among the first few sequences, the one that leaves the most of the state known. */
export function bestReset(good: Frame, sequences: Sequence[]): Sequence {
  const simulation = new Simulation(good);
  const tried = sequences.slice(0, SEQUENCES_PER_BLOCK);
  for (const bits of packed(tried, good.inputBitCount)) simulation.step(bits);
  const known = tried.map((_, lane) => simulation.state.filter((word) => (word >> lane) & 1).length);
  return tried[known.indexOf(Math.max(...known))];
}
