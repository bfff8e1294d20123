/**
 * The arithmetic of the correlation coefficient method (Chen, Ebrahimi and Tahoori, 2013). A net has four states: bit
 * 0 is its correct value, and bit 1 says that it is wrong. A table for a pair of nets has 16 numbers, at 4 times the
 * first net's state plus the second's.
 */
import { XOR_KIND } from '../../model/logic/two-input.ts';

/** For each pair of states, P(s, t) / (P(s) P(t)). Undefined stands for all ones, as independent nets have. */
export type Coefficients = number[] | undefined;

/** The output's state for each pair of input states, by the kind of two-input gate; a last kind says "either is wrong". */
export const OUTPUT_STATES = Array.from({ length: 9 }, (_, kind) =>
  Uint8Array.from({ length: 16 }, (_unused, both) => {
    const a = (both >> 2) ^ (kind & 1);
    const b = (both & 3) ^ ((kind >> 1) & 1);
    const apply = (x: number, y: number): number => (kind & XOR_KIND ? x ^ y : x & y) & 1;
    const right = apply(a, b);
    return kind === 8 ? (a | b) & 2 : right | ((right ^ apply(a ^ (a >> 1), b ^ (b >> 1))) << 1);
  }),
);
export const EITHER_WRONG = 8;

/** A lower probability counts as 0. Its reciprocal, or the product of two such, would overflow. */
export const LEAST_PROBABILITY = 1e-150;

/** A gate with its inputs looked up past inverters, and their joint distribution. */
export interface GateInputs {
  a: number;
  b: number;
  outputStates: Uint8Array;
  inputs: number[];
  /** The probability that it flips by itself. */
  flip: number;
  /** What going back through it costs of the depth. */
  cost: number;
}

export const flipped = (states: number[], flip: number): number[] =>
  flip === 0
    ? states
    : states.map((probability, state) => probability * (1 - flip) + states[state ^ 2] * flip);

export function statesAfter({ inputs, outputStates, flip }: GateInputs): number[] {
  const states = [0, 0, 0, 0];
  for (let both = 0; both < 16; both++) states[outputStates[both]] += inputs[both];
  const total = states[0] + states[1] + states[2] + states[3];
  return flipped(
    states.map((probability) => probability / total),
    flip,
  );
}

export const transposed = (given: Coefficients): Coefficients =>
  given?.map((_, i) => given[4 * (i & 3) + (i >> 2)]);

/** The coefficients of a net's correct value, in the first two rows. */
export function byValue(given: Coefficients, states: number[]): Coefficients {
  if (!given || states[2] + states[3] === 0) return given;
  return given.map((own, i) => {
    const right = states[(i >> 2) & 1];
    const wrong = states[2 + ((i >> 2) & 1)];
    return i < 8 && right + wrong > 0 ? (right * own + wrong * given[i + 8]) / (right + wrong) : 0;
  });
}

/** Says whether a pair of states is likelier than one of them alone, which no true distribution allows. */
export function exceedsBound(joint: number[], rows: number[], columns: number[]): boolean {
  for (let i = 0; i < 16; i++)
    if (joint[i] > 0 && (joint[i] - 1e-9 > rows[i >> 2] || joint[i] - 1e-9 > columns[i & 3])) return true;
  return false;
}

/**
 * Scales a joint distribution towards the two nets' own, and turns it into coefficients. This takes the place of the
 * cap that Chen et al. put on a coefficient.
 */
export function fitted(joint: number[], rows: number[], columns: number[]): number[] {
  for (let round = 0; round < 2; round++)
    for (let pass = 0; pass < 8; pass++) {
      const first = pass < 4 ? pass : 4 * (pass - 4);
      const stride = pass < 4 ? 4 : 1;
      const total =
        joint[first] + joint[first + stride] + joint[first + 2 * stride] + joint[first + 3 * stride];
      const scale = total > LEAST_PROBABILITY ? (pass < 4 ? columns[pass] : rows[pass - 4]) / total : 0;
      for (let i = 0; i < 4; i++) joint[first + i * stride] *= scale;
    }
  for (let i = 0; i < 16; i++) {
    const apart = rows[i >> 2] * columns[i & 3];
    joint[i] = apart > 1e-30 ? joint[i] / apart : 1;
  }
  return joint;
}
