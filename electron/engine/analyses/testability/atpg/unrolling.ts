/**
 * Lays time frames one after another in a two-valued graph, for the SAT solver. Each three-valued bit becomes a pair
 * of literals, so this is `Simulation` with literals in place of words.
 */
import { type Aig, FALSE, TRUE } from '../../../simulate/sat/aig.ts';
import { FIRST_INPUT_NODE, type Frame } from './frame.ts';

export class Unrolling {
  /** For each bit: whether it is certainly 1, and whether it is certainly 0. */
  state: number[];
  private readonly aig: Aig;
  private readonly frame: Frame;
  private readonly holds: Int32Array;

  /** Without `start` the state is unknown. With `hasNoUnknowns` an x in the source is a 0. */
  constructor(aig: Aig, frame: Frame, start?: number[], hasNoUnknowns = false) {
    this.aig = aig;
    this.frame = frame;
    this.state = frame.next.flatMap((_, i) => (start ? [start[i], start[i] ^ 1] : [FALSE, FALSE]));
    this.holds = new Int32Array(2 * frame.aig.nodeCount);
    this.holds.set([FALSE, TRUE, FALSE, hasNoUnknowns ? TRUE : FALSE]);
  }

  /** Returns the outputs, in pairs like the state. */
  step(bits: number[]): number[] {
    const { aig, holds } = this;
    const {
      aig: { fanins },
      next,
      outputs,
    } = this.frame;
    const sources = [...bits.flatMap((bit) => [bit, bit ^ 1]), ...this.state];
    holds.set(sources, 2 * FIRST_INPUT_NODE);
    for (let at = 2 * FIRST_INPUT_NODE + sources.length; at < holds.length; at += 2) {
      holds[at] = aig.and(holds[fanins[at]], holds[fanins[at + 1]]);
      holds[at + 1] = aig.or(holds[fanins[at] ^ 1], holds[fanins[at + 1] ^ 1]);
    }
    const pairOf = (literal: number): number[] => [holds[literal], holds[literal ^ 1]];
    this.state = next.flatMap(pairOf);
    return outputs.flatMap(pairOf);
  }
}

/** Gives the literal that holds where some bit is certainly not the same. Both lists are in pairs. */
export const differs = (aig: Aig, a: number[], b: number[]): number =>
  aig.any(
    a.map((literal, i) => (literal === b[i] && a[i ^ 1] === b[i ^ 1] ? FALSE : aig.and(literal, b[i ^ 1]))),
  );

export const constantsOf = (bits: string): number[] =>
  Array.from(bits, (bit) => (bit === '1' ? TRUE : FALSE));
