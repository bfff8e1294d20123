/**
 * Finds a gate's supergate, which is the cone before it that holds all its reconvergence, so that the cone's inputs
 * are independent. The supergate's truth table comes from simulating every vector of those inputs. Yu (2012) and
 * Anglada (2015) use such cones; the search for them is our own design. It stops at a limit of inputs or gates, and
 * then gives the part nearest the gate and says that this is not whole.
 */
import { countingWord, sum } from '../../base/index.ts';
import { FIRST_BIT, gateCount, inputsOf, type LogicGraph, netCount } from './logic-graph.ts';
import { probabilityOfOne } from './logic-model.ts';
import { decompose, type Decomposition, gateKindOf, lastNetOf, netOnPin, XOR_KIND } from './two-input.ts';

export interface Supergate {
  /** They are in topological order, so the root is last. */
  gates: number[];
  inputs: number[];
  /** It is false where a limit stopped it with inputs that still share a source. */
  isWhole: boolean;
}

/** With more sources than bits, some share a bit, and cones come out larger than they need be. */
const MAX_SUPPORT_WORDS = 64;
/** A cone may pass its limit of inputs by so many on the way, since reconvergence takes inputs away again. */
const OVERSHOOT = 6;

export class Supergates {
  private readonly graph: LogicGraph;
  private readonly twoInput: Decomposition;
  private readonly wordCount: number;
  /** For each net, `wordCount` words with a bit for each source that it depends on. */
  private readonly supports: Int32Array;

  constructor(graph: LogicGraph) {
    const count = (this.wordCount = Math.min(MAX_SUPPORT_WORDS, (graph.sourceCount >> 5) + 1));
    const supports = (this.supports = new Int32Array(count * netCount(graph)));
    this.graph = graph;
    this.twoInput = decompose(graph);
    for (let net = FIRST_BIT; net < graph.sourceCount; net++)
      supports[net * count + ((net >> 5) % count)] = 1 << (net & 31);
    for (let gate = 0; gate < gateCount(graph); gate++)
      for (const net of inputsOf(graph, gate))
        for (let i = 0; i < count; i++)
          supports[(graph.sourceCount + gate) * count + i] |= supports[net * count + i];
  }

  around(root: number, mostInputs: number, mostGates: number): Supergate {
    const { graph } = this;
    const gates = [root];
    const inputs = new Set(inputsOf(graph, root));
    let best = { gateCount: 1, inputs: [...inputs] };
    for (;;) {
      const shared = this.latestShared(inputs);
      if (inputs.size <= mostInputs) best = { gateCount: gates.length, inputs: [...inputs] };
      if (shared < graph.sourceCount || gates.length >= mostGates || inputs.size > mostInputs + OVERSHOOT) {
        const isWhole = shared < graph.sourceCount && best.gateCount === gates.length;
        return { gates: gates.slice(0, best.gateCount).sort((a, b) => a - b), inputs: best.inputs, isWhole };
      }
      inputs.delete(shared);
      gates.push(shared - graph.sourceCount);
      for (const net of inputsOf(graph, shared - graph.sourceCount)) inputs.add(net);
    }
  }

  /** Gives the root's value under every vector of the inputs, one bit each. The gate `flipped` is inverted. */
  tableOf({ gates, inputs }: Supergate, flipped = -1): Int32Array {
    const { twoInput } = this;
    const { literalOf, firstNet } = twoInput;
    const count = Math.max(1, 2 ** (inputs.length - 5));
    // Each net that takes part has a row of `count` words, which starts here. The constants come first.
    const rows = new Map([
      [0, 0],
      [1, count],
    ]);
    const rowOf = (net: number): number => rows.get(net) ?? 0;
    const netTotal =
      FIRST_BIT + inputs.length + sum(gates.map((gate) => firstNet[gate + 1] - firstNet[gate]));
    const words = new Int32Array(netTotal * count).fill(-1, count, 2 * count);
    let to = count;
    for (const [bit, net] of inputs.entries()) {
      if (net < FIRST_BIT) continue;
      rows.set(literalOf[net] >> 1, (to += count));
      for (let i = 0; i < count; i++) words[to + i] = countingWord(bit, i) ^ -(literalOf[net] & 1);
    }
    for (const gate of gates)
      for (let net = firstNet[gate]; net < firstNet[gate + 1]; net++) {
        const a = rowOf(netOnPin(twoInput, net, 0));
        const b = rowOf(netOnPin(twoInput, net, 1));
        const kind = gateKindOf(twoInput, net);
        const notA = -(kind & 1);
        const notB = -((kind >> 1) & 1);
        const flip = gate === flipped && net === lastNetOf(twoInput, gate) ? -1 : 0;
        rows.set(net, (to += count));
        for (let i = 0; i < count; i++)
          words[to + i] =
            flip ^
            (kind & XOR_KIND
              ? words[a + i] ^ notA ^ words[b + i] ^ notB
              : (words[a + i] ^ notA) & (words[b + i] ^ notB));
      }
    const notRoot = -(literalOf[twoInput.sourceCount + gates[gates.length - 1]] & 1);
    return words.subarray(to, to + count).map((word) => word ^ notRoot);
  }

  /** Gives the probability that the root is 1, from the probabilities of the nets before it. */
  probabilityOf(supergate: Supergate, known: Float64Array): number {
    return probabilityOfOne(
      unpacked(this.tableOf(supergate), supergate.inputs.length),
      supergate.inputs.map((net) => known[net]),
    );
  }

  /** Gives the latest of the nets that share a source with another, or -1 if none does. */
  private latestShared(nets: Set<number>): number {
    const { supports, wordCount } = this;
    let latest = -1;
    for (let i = 0; i < wordCount; i++) {
      let once = 0;
      let twice = 0;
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

/** Turns a table of one bit for each vector into one of a number for each. */
export function unpacked(table: Int32Array, bitCount: number): Float64Array {
  const values = new Float64Array(1 << bitCount);
  for (let i = 0; i < values.length; i++) values[i] = (table[i >> 5] >>> (i & 31)) & 1;
  return values;
}
