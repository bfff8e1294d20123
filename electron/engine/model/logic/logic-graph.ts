/** A design at logic level, with the file's own gates. Cells that were built for one gate are folded back into it. */
import { range, sharedDoubles } from '../../base/arrays.ts';
import {
  bitSources,
  buildCircuit,
  cellOf,
  type Circuit,
  CONSTANT_SOURCES,
  type Design,
  inputsOf,
  netCount,
} from '../circuit/circuit.ts';
import type { LogicCell } from '../library/cell.ts';
import type { Library } from '../library/library.ts';
import { MAX_CELL_INPUTS } from '../library/logic-cell.ts';
import type { Vectors } from '../workload.ts';

/** Its cells have a function and no transistors. Its sources are the two constants, and then one for each bit. */
export interface LogicNetwork {
  circuit: Circuit;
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

export const FIRST_BIT = CONSTANT_SOURCES.length;
/** In gates: the most that are looked at in order to fold one. */
const MAX_FOLDED = 48;

const functionCells = new Map<string, LogicCell>();

export function functionCell(truth: number[]): LogicCell {
  const name = truth.join('');
  const cell =
    functionCells.get(name) ??
    ({ name, truth, inputs: range(Math.log2(truth.length)).map(String) } as LogicCell);
  functionCells.set(name, cell);
  return cell;
}

/** In the file's order. A cell with several outputs has one for each. */
export function sitesIn({ instances, circuit, gateNames }: Design, { cells }: Library): FlipSite[] {
  return [...instances].flatMap(({ name, gates, cell, bus, isImplied }): FlipSite[] => {
    const composite = cells.get(cell?.toLowerCase() ?? '');
    if (isImplied || bus?.place) return [];
    if (composite?.kind !== 'composite')
      return gates.slice(-1).map((gate) => ({ name, instance: name, gate }));
    return gates
      .filter((gate) => composite.outputs.includes(cellOf(circuit, gate).outputs[0]))
      .map((gate) => ({ name: gateNames[gate], instance: name, gate }));
  });
}

/** `given` is the design's circuit, or one with more gates after those. `netOf` is -1 for a net that was folded away. */
export function networkOf(
  given: Circuit,
  siteGates: number[],
  vectors?: Vectors,
): { network: LogicNetwork; netOf: Int32Array } {
  const { sourceCount, sourceBit, sourceInverted, bitCount } = given;
  const sources = [...CONSTANT_SOURCES, ...bitSources(bitCount)];
  const gates: { cell: LogicCell; inputs: number[] }[] = [];
  const netOf = new Int32Array(netCount(given)).fill(-1);
  const isLeaf = new Uint8Array(netCount(given)).fill(1, 0, sourceCount);
  for (const gate of siteGates) isLeaf[sourceCount + gate] = 1;
  const add = (truth: number[], inputs: number[]): number =>
    sources.length + gates.push({ cell: functionCell(truth), inputs }) - 1;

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
  const endpointNets = Array.from(given.endpointNet, build);
  const network = {
    circuit: buildCircuit(sources, gates, endpointNets),
    probabilities: sharedDoubles([
      0,
      1,
      ...range(bitCount).map((bit) => probabilityOf(bit, bitCount, vectors)),
    ]),
    sites: siteGates.map((gate) => netOf[sourceCount + gate] - sources.length),
    vectors,
  };
  return { network, netOf };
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
