/**
 * What the logic-level methods work on: a design's logic graph with the file's own gates, and the probabilities on
 * its sources. Binding may have built several cells for one of the file's gates; here they are folded back into that
 * gate, so that a result does not depend on the library.
 */
import { range, sharedDoubles } from '../../base/index.ts';
import {
  cellOf,
  type Design,
  FIRST_BIT,
  gateFunction,
  GraphBuilder,
  inputsOf,
  type LogicGraph,
  netCount,
} from '../circuit/circuit.ts';
import type { Library } from '../library/library.ts';
import { MAX_CELL_INPUTS } from '../library/logic-cell.ts';
import type { Vectors } from '../workload.ts';

export interface LogicModel {
  /** Its sources are the two constants, and then one for each bit. */
  graph: LogicGraph;
  /** For each source, its independent probability of being 1. */
  probabilities: Float64Array;
  /** For the methods that draw vectors; missing where they are uniform. */
  vectors?: Vectors;
  /** The gates that the file has, and that can flip. The others are parts of a wide gate or of a flip-flop. */
  sites: number[];
}

export interface FlipSite {
  name: string;
  /** The file's instance, and the design's gate that drives the output. */
  instance: string;
  gate: number;
}

/** No more cells than this are folded into one gate. */
const MAX_FOLDED = 48;

/** Lists the gates that can flip, in the file's order. A cell with several outputs has a site for each. */
export function sitesIn({ instances, circuit, gateNames }: Design, { cells }: Library): FlipSite[] {
  return [...instances].flatMap(({ name, gates, cell, bus, isImplied }): FlipSite[] => {
    const composite = cells.get(cell?.toLowerCase() ?? '');
    if (isImplied || bus?.driver) return [];
    if (composite?.kind !== 'composite')
      return gates.slice(-1).map((gate) => ({ name, instance: name, gate }));
    return gates
      .filter((gate) => composite.outputs.includes(cellOf(circuit, gate).outputs[0]))
      .map((gate) => ({ name: gateNames[gate], instance: name, gate }));
  });
}

/**
 * `given` is the design's circuit or its next-state logic. `netOf` has the model's net for each of the given nets, or
 * -1 for one that was folded away.
 */
export function logicModelOf(
  given: LogicGraph,
  sites: Pick<FlipSite, 'gate'>[],
  vectors?: Vectors,
): { model: LogicModel; netOf: Int32Array } {
  const { sourceCount, sourceBit, sourceInverted, bitCount } = given;
  const builder = new GraphBuilder(bitCount);
  const netOf = new Int32Array(netCount(given)).fill(-1);
  const isLeaf = new Uint8Array(netCount(given)).fill(1, 0, sourceCount);
  for (const { gate } of sites) isLeaf[sourceCount + gate] = 1;
  const add = (truth: number[], inputs: number[]): number => builder.add(gateFunction(truth), inputs);

  const leavesOf = (gate: number): number[] | undefined => {
    const inner = new Set([gate]);
    const leaves = new Set<number>();
    for (const each of inner) {
      for (const net of inputsOf(given, each))
        if (isLeaf[net]) leaves.add(net);
        else inner.add(net - sourceCount);
      if (leaves.size > MAX_CELL_INPUTS || inner.size > MAX_FOLDED) return undefined;
    }
    return inner.size > 1 ? [...leaves] : undefined;
  };
  const valueOf = (gate: number, leaves: number[], state: number): number =>
    cellOf(given, gate).truth[
      inputsOf(given, gate).reduce(
        (bits, net, pin) =>
          bits |
          ((isLeaf[net] ? (state >> leaves.indexOf(net)) & 1 : valueOf(net - sourceCount, leaves, state)) <<
            pin),
        0,
      )
    ];
  const build = (net: number): number => {
    if (netOf[net] >= 0) return netOf[net];
    if (net < sourceCount) {
      const plain = sourceBit[net] < 0 ? sourceInverted[net] : FIRST_BIT + sourceBit[net];
      return (netOf[net] = sourceBit[net] >= 0 && sourceInverted[net] ? add([1, 0], [plain]) : plain);
    }
    const gate = net - sourceCount;
    const leaves = leavesOf(gate);
    return (netOf[net] = leaves
      ? add(
          range(1 << leaves.length).map((state) => valueOf(gate, leaves, state)),
          leaves.map(build),
        )
      : add(cellOf(given, gate).truth, Array.from(inputsOf(given, gate), build)));
  };
  for (const net of isLeaf.keys()) if (isLeaf[net]) build(net);
  const graph = builder.finish(Array.from(given.endpointNet, build));
  const model = {
    graph,
    probabilities: sharedDoubles([
      0,
      1,
      ...range(bitCount).map((bit) => probabilityOf(bit, bitCount, vectors)),
    ]),
    sites: sites.map(({ gate }) => netOf[sourceCount + gate] - graph.sourceCount),
    vectors,
  };
  return { model, netOf };
}

function probabilityOf(bit: number, bitCount: number, vectors?: Vectors): number {
  const stated = vectors?.probabilities[bit] ?? 0.5;
  // A float's shortest decimal is what the user wrote.
  if (!Number.isNaN(stated) || !vectors?.pool) return Number(stated.toPrecision(7));
  const { count, words } = vectors.pool;
  let ones = 0;
  for (let vector = 0; vector < count; vector++)
    ones += (words[(vector >> 5) * bitCount + bit] >>> (vector & 31)) & 1;
  return ones / count;
}

/** It is room for half the table of the largest supergate, which has 14 inputs. */
const folded = new Float64Array(1 << 13);

/** `table` has a value for each state of the inputs. If those are not just 0 and 1, the result is their mean. */
export function probabilityOfOne(table: ArrayLike<number>, inputProbabilities: ArrayLike<number>): number {
  let size = table.length >> 1;
  for (let i = 0; i < size; i++)
    folded[i] = table[2 * i] + inputProbabilities[0] * (table[2 * i + 1] - table[2 * i]);
  for (let pin = 1; (size >>= 1) > 0; pin++)
    for (let i = 0; i < size; i++)
      folded[i] = folded[2 * i] + inputProbabilities[pin] * (folded[2 * i + 1] - folded[2 * i]);
  return folded[0];
}

/** Picks the probabilities of a gate's inputs from those of all nets. */
export const probabilitiesOn = (
  graph: LogicGraph,
  gate: number,
  probabilities: ArrayLike<number>,
): number[] => Array.from(inputsOf(graph, gate), (net) => probabilities[net]);
