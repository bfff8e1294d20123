/** A cone's truth table, by simulating every vector of its inputs. */
import { countingWord } from '../../base/bits.ts';
import type { Cone } from './cones.ts';
import { FIRST_BIT } from './logic-graph.ts';
import type { TwoInputNetwork } from './two-input.ts';

/** The root's value under every vector of the cone's inputs, one bit each. The gate `flipped` is inverted. */
export function coneTable(nodes: TwoInputNetwork, { gates, inputs }: Cone, flipped = -1): Int32Array {
  const count = Math.max(1, 2 ** (inputs.length - 5));
  const rows = new Map([
    [0, 0],
    [1, count],
  ]);
  const free = inputs.filter((net) => net >= FIRST_BIT);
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
    const literal = nodes.literalOf[net];
    const bit = inputs.indexOf(net);
    for (let i = 0, row = rowOf(literal >> 1); i < count; i++)
      words[row + i] = countingWord(bit, i) ^ -(literal & 1);
  }
  for (const gate of gates) {
    nodes.evaluate(gate, words, count, rowOf);
    if (gate === flipped) invert(rowOf(nodes.nodeOf(gate)));
  }
  const root = nodes.literalOf[nodes.graph.sourceCount + gates[gates.length - 1]];
  if (root & 1) invert(rowOf(root >> 1));
  return words.slice(-count);
}

export function unpacked(table: Int32Array, bitCount: number): Float64Array {
  const values = new Float64Array(1 << bitCount);
  for (let i = 0; i < values.length; i++) values[i] = (table[i >> 5] >>> (i & 31)) & 1;
  return values;
}
