/** The supergate of a gate: the cone before it that holds its reconvergence, so that the cone's inputs are independent. */
import { type Circuit, gateCount, inputsOf, netCount } from '../circuit/circuit.ts';
import { FIRST_DIGIT } from './network.ts';
import type { TwoInputNetwork } from './two-input.ts';

export interface Cone {
  /** In topological order, so the root is last. */
  gates: number[];
  inputs: number[];
  /** False where a limit stopped it with inputs that still share a source. */
  isWhole: boolean;
}

/** With more sources than bits, some share a bit, and cones come out larger than they need be. */
const MAX_SUPPORT_WORDS = 64;
/** A cone may pass its limit of inputs by so many on the way, since reconvergence takes inputs away again. */
const OVERSHOOT = 6;

export class Cones {
  private readonly circuit: Circuit;
  private readonly wordCount: number;
  private readonly supports: Int32Array;

  constructor(circuit: Circuit) {
    const count = (this.wordCount = Math.min(MAX_SUPPORT_WORDS, (circuit.sourceCount >> 5) + 1));
    const supports = (this.supports = new Int32Array(count * netCount(circuit)));
    this.circuit = circuit;
    for (let net = FIRST_DIGIT; net < circuit.sourceCount; net++)
      supports[net * count + ((net >> 5) % count)] = 1 << (net & 31);
    for (let gate = 0; gate < gateCount(circuit); gate++)
      for (const net of inputsOf(circuit, gate))
        for (let i = 0; i < count; i++)
          supports[(circuit.sourceCount + gate) * count + i] |= supports[net * count + i];
  }

  around(root: number, mostInputs: number, mostGates: number): Cone {
    const { circuit } = this;
    const [gates, inputs] = [[root], new Set(inputsOf(circuit, root))];
    let best = { gateCount: 1, inputs: [...inputs] };
    for (;;) {
      const shared = this.latestShared(inputs);
      if (inputs.size <= mostInputs) best = { gateCount: gates.length, inputs: [...inputs] };
      if (shared < circuit.sourceCount || gates.length >= mostGates || inputs.size > mostInputs + OVERSHOOT) {
        const isWhole = shared < circuit.sourceCount && best.gateCount === gates.length;
        return { gates: gates.slice(0, best.gateCount).sort((a, b) => a - b), inputs: best.inputs, isWhole };
      }
      inputs.delete(shared);
      gates.push(shared - circuit.sourceCount);
      for (const net of inputsOf(circuit, shared - circuit.sourceCount)) inputs.add(net);
    }
  }

  /** Of the nets that share a source with another; -1 if none does. */
  private latestShared(nets: Set<number>): number {
    const { supports, wordCount } = this;
    let latest = -1;
    for (let i = 0; i < wordCount; i++) {
      let [once, twice] = [0, 0];
      for (const net of nets) {
        twice |= once & supports[net * wordCount + i];
        once |= supports[net * wordCount + i];
      }
      if (twice !== 0)
        for (const net of nets) if (net > latest && supports[net * wordCount + i] & twice) latest = net;
    }
    return latest;
  }
}

const COUNTING = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** Bit i of the word is that digit of the vector `32 * word + i`. */
export const countingWord = (digit: number, word: number): number =>
  digit < 5 ? COUNTING[digit] : -((word >> (digit - 5)) & 1);

/** The root's value under every vector of the cone's inputs, one bit each. The gate `flipped` is inverted. */
export function coneTable(nodes: TwoInputNetwork, { gates, inputs }: Cone, flipped = -1): Int32Array {
  const count = Math.max(1, 2 ** (inputs.length - 5));
  const rows = new Map([
    [0, 0],
    [1, count],
  ]);
  const free = inputs.filter((net) => net >= FIRST_DIGIT);
  for (const net of free) rows.set(nodes.literalOf[net] >> 1, rows.size * count);
  for (const gate of gates)
    for (let node = nodes.firstNode[gate]; node < nodes.firstNode[gate + 1]; node++)
      rows.set(node, rows.size * count);
  const words = new Int32Array(rows.size * count).fill(-1, count, 2 * count);
  const rowOf = (node: number): number => rows.get(node) ?? 0;
  const invert = (row: number): void => {
    for (let i = 0; i < count; i++) words[row + i] ^= -1;
  };
  for (const net of free) {
    const [literal, digit] = [nodes.literalOf[net], inputs.indexOf(net)];
    for (let i = 0, row = rowOf(literal >> 1); i < count; i++)
      words[row + i] = countingWord(digit, i) ^ -(literal & 1);
  }
  for (const gate of gates) {
    nodes.evaluate(gate, words, count, rowOf);
    if (gate === flipped) invert(rowOf(nodes.nodeOf(gate)));
  }
  const root = nodes.literalOf[nodes.circuit.sourceCount + gates[gates.length - 1]];
  if (root & 1) invert(rowOf(root >> 1));
  return words.slice(-count);
}

/** The mean of a value for each vector, where digit i is 1 with its own chance. It uses up `values`. */
export function meanOver(values: Float64Array, chances: number[]): number {
  for (const [digit, chance] of chances.entries())
    for (let i = 0; i < values.length >> (digit + 1); i++)
      values[i] = values[2 * i] + chance * (values[2 * i + 1] - values[2 * i]);
  return values[0];
}

export function unpacked(table: Int32Array, digitCount: number): Float64Array {
  const values = new Float64Array(1 << digitCount);
  for (let i = 0; i < values.length; i++) values[i] = (table[i >> 5] >>> (i & 31)) & 1;
  return values;
}
