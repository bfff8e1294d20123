/** Time frames one after another in a two-valued graph. It is `Simulation` with literals in place of words. */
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
    this.holds = new Int32Array(
      2 * (FIRST_INPUT_NODE + frame.inputBitCount) + this.state.length + frame.fanins.length,
    );
    this.holds.set([FALSE, TRUE, FALSE, hasNoUnknowns ? TRUE : FALSE]);
  }

  /** Returns the outputs, in pairs like the state. */
  step(bits: number[]): number[] {
    const { aig, holds } = this;
    const { fanins, next, outputs } = this.frame;
    const sources = [...bits.flatMap((bit) => [bit, bit ^ 1]), ...this.state];
    holds.set(sources, 2 * FIRST_INPUT_NODE);
    const at = 2 * FIRST_INPUT_NODE + sources.length;
    for (let pin = 0; pin < fanins.length; pin += 2) {
      holds[at + pin] = aig.and(holds[fanins[pin]], holds[fanins[pin + 1]]);
      holds[at + pin + 1] = aig.or(holds[fanins[pin] ^ 1], holds[fanins[pin + 1] ^ 1]);
    }
    const pairOf = (literal: number): number[] => [holds[literal], holds[literal ^ 1]];
    this.state = next.flatMap(pairOf);
    return outputs.flatMap(pairOf);
  }
}

/** Whether some bit is certainly not the same. Both are in pairs. */
export const differs = (aig: Aig, a: number[], b: number[]): number =>
  aig.any(
    a.map((literal, i) => (literal === b[i] && a[i ^ 1] === b[i ^ 1] ? FALSE : aig.and(literal, b[i ^ 1]))),
  );

export const constantsOf = (bits: string): number[] =>
  Array.from(bits, (bit) => (bit === '1' ? TRUE : FALSE));
