/**
 * The logic graph, which is the second of a design's three forms: gates with truth tables, as flat arrays that all
 * methods and threads share. It has no names, no transistors and no state. A flip-flop's output is one of its
 * sources, and a flip-flop's data input is one of its endpoints. The third form, the circuit, is a logic graph of
 * library cells.
 */
import { getOrInsert, range, RisingQueue, sharedInts, startsOf } from '../../base/index.ts';

/** What a gate computes. Pin i is bit i of a state, and `truth` has the output in each state. */
export interface GateFunction {
  truth: number[];
}

/**
 * Nets are numbered sources first (constant 0, constant 1, inputs, flip-flop outputs) and then one for each gate,
 * so gate g drives net `sourceCount + g`. Gates are in topological order. Each `xStart` array has one more
 * entry than its owners: owner i has the entries from `xStart[i]` up to `xStart[i + 1]`.
 */
export interface LogicGraph<Cell extends GateFunction = GateFunction> {
  sourceCount: number;
  /** The bits of a vector: one for each input, then one for each flip-flop, then the outputs of black boxes. */
  bitCount: number;
  /** The bit that each source carries, or -1 for none. */
  sourceBit: Int32Array;
  /** 1 where a source carries the opposite of its bit, or is the constant 1. */
  sourceInverted: Int32Array;
  /** The kinds of gate in use; `gateCell` indexes them. */
  cells: Cell[];
  gateCell: Int32Array;
  /** For each gate, the nets on its pins. */
  pinStart: Int32Array;
  pinNet: Int32Array;
  /** For each net, the gates that read it, once for each pin. */
  readerStart: Int32Array;
  readerGate: Int32Array;
  endpointNet: Int32Array;
  /** For each net, the first endpoint on it, or -1. */
  netEndpoint: Int32Array;
}

export interface Source {
  bit: number;
  inverted: boolean;
}

export const CONSTANT_SOURCES: Source[] = [
  { bit: -1, inverted: false },
  { bit: -1, inverted: true },
];

/** In a graph from a `GraphBuilder`, bit b is on net `FIRST_BIT + b`. */
export const FIRST_BIT = CONSTANT_SOURCES.length;

/** Gives one source for each bit, in order. */
export const bitSources = (count: number): Source[] => range(count).map((bit) => ({ bit, inverted: false }));

export const gateCount = (graph: LogicGraph): number => graph.gateCell.length;
export const netCount = (graph: LogicGraph): number => graph.sourceCount + gateCount(graph);

export const cellOf = <Cell extends GateFunction>(graph: LogicGraph<Cell>, gate: number): Cell =>
  graph.cells[graph.gateCell[gate]];

export const inputsOf = ({ pinStart, pinNet }: LogicGraph, gate: number): Int32Array =>
  pinNet.subarray(pinStart[gate], pinStart[gate + 1]);

export const readersOf = ({ readerStart, readerGate }: LogicGraph, net: number): Int32Array =>
  readerGate.subarray(readerStart[net], readerStart[net + 1]);

const gateFunctions = new Map<string, GateFunction>();

/** Equal truth tables give the same object, so that a graph lists each of them once. */
export const gateFunction = (truth: number[]): GateFunction =>
  getOrInsert(gateFunctions, truth.join(''), () => ({ truth }));

/** Makes a graph gate by gate, in topological order. Its sources are the two constants, and then one for each bit. */
export class GraphBuilder<Cell extends GateFunction = GateFunction> {
  private readonly sources: Source[];
  private readonly cells: Cell[] = [];
  private readonly pinStart = [0];
  private readonly pinNet: number[] = [];

  constructor(bitCount: number) {
    this.sources = [...CONSTANT_SOURCES, ...bitSources(bitCount)];
  }

  /** Returns the net that the new gate drives. */
  add(cell: Cell, inputs: number[]): number {
    this.pinStart.push(this.pinNet.push(...inputs));
    return this.sources.length + this.cells.push(cell) - 1;
  }

  finish(endpointNets: number[]): LogicGraph<Cell> {
    return assembleGraph(
      this.sources,
      { cells: this.cells, pinStart: sharedInts(this.pinStart), pinNet: sharedInts(this.pinNet) },
      endpointNets,
    );
  }
}

/** Makes a graph from columns. Here `cells` has one entry for each gate. */
export function assembleGraph<Cell extends GateFunction>(
  sources: Source[],
  gates: Pick<LogicGraph<Cell>, 'cells' | 'pinStart' | 'pinNet'>,
  endpointNets: number[],
): LogicGraph<Cell> {
  const cells = [...new Set(gates.cells)];
  const cellNumbers = new Map(cells.map((cell, i) => [cell, i]));
  const gateCell = sharedInts(gates.cells.length);
  for (let gate = 0; gate < gateCell.length; gate++) gateCell[gate] = cellNumbers.get(gates.cells[gate]) ?? 0;
  const count = sources.length + gateCell.length;
  return {
    sourceCount: sources.length,
    bitCount: sources.reduce((most, { bit }) => Math.max(most, bit + 1), 0),
    sourceBit: sharedInts(sources.map(({ bit }) => bit)),
    sourceInverted: sharedInts(sources.map(({ inverted }) => Number(inverted))),
    cells,
    gateCell,
    pinStart: gates.pinStart,
    pinNet: gates.pinNet,
    ...readersOfNets(gates, count),
    ...endpointsOfNets(endpointNets, count),
  };
}

/** Gives the graph with more gates after its own, and with other endpoints. It shares the arrays that stay the same. */
export function extendGraph(
  graph: LogicGraph,
  gates: { cell: GateFunction; inputs: number[] }[],
  endpointNets: number[],
): LogicGraph {
  const count = netCount(graph) + gates.length;
  const ended = { ...graph, ...endpointsOfNets(endpointNets, count) };
  if (gates.length === 0) return ended;
  const joined = (first: Int32Array, rest: number[]): Int32Array => {
    const all = sharedInts(first.length + rest.length);
    all.set(first);
    all.set(rest, first.length);
    return all;
  };
  const cells = [...new Set([...graph.cells, ...gates.map(({ cell }) => cell)])];
  let pinCount = graph.pinNet.length;
  const pins = {
    pinStart: joined(
      graph.pinStart,
      gates.map(({ inputs }) => (pinCount += inputs.length)),
    ),
    pinNet: joined(
      graph.pinNet,
      gates.flatMap(({ inputs }) => inputs),
    ),
  };
  const gateCell = joined(
    graph.gateCell,
    gates.map(({ cell }) => cells.indexOf(cell)),
  );
  return { ...ended, cells, gateCell, ...pins, ...readersOfNets(pins, count) };
}

function readersOfNets(
  { pinStart, pinNet }: Pick<LogicGraph, 'pinStart' | 'pinNet'>,
  count: number,
): Pick<LogicGraph, 'readerStart' | 'readerGate'> {
  const next = new Int32Array(count);
  for (const net of pinNet) next[net]++;
  const readerStart = startsOf(next);
  const readerGate = sharedInts(pinNet.length);
  next.set(readerStart.subarray(0, count));
  for (let gate = 0; gate < pinStart.length - 1; gate++)
    for (let pin = pinStart[gate]; pin < pinStart[gate + 1]; pin++) readerGate[next[pinNet[pin]]++] = gate;
  return { readerStart, readerGate };
}

function endpointsOfNets(nets: number[], count: number): Pick<LogicGraph, 'endpointNet' | 'netEndpoint'> {
  const netEndpoint = sharedInts(count).fill(-1);
  for (const [endpoint, net] of nets.entries()) if (netEndpoint[net] < 0) netEndpoint[net] = endpoint;
  return { endpointNet: sharedInts(nets), netEndpoint };
}

/** The gates that a change on any of `gates` can reach, those included, in topological order. */
export function fanOutCone(graph: LogicGraph, gates: number[]): number[] {
  const cone = new Set(gates);
  for (const gate of cone) for (const reader of readersOf(graph, graph.sourceCount + gate)) cone.add(reader);
  return [...cone].sort((a, b) => a - b);
}

/** The nets that any of `nets` depends on, those included. */
export function fanInCone(graph: LogicGraph, nets: Iterable<number>): Set<number> {
  const cone = new Set(nets);
  for (const net of cone)
    if (net >= graph.sourceCount)
      for (const input of inputsOf(graph, net - graph.sourceCount)) cone.add(input);
  return cone;
}

/** For each net, the most gates on a path to it from a source. */
export function netLevels(graph: LogicGraph): Int32Array {
  const { sourceCount, pinStart, pinNet } = graph;
  const levels = new Int32Array(netCount(graph));
  for (let gate = 0; gate < gateCount(graph); gate++)
    for (let pin = pinStart[gate]; pin < pinStart[gate + 1]; pin++)
      levels[sourceCount + gate] = Math.max(levels[sourceCount + gate], 1 + levels[pinNet[pin]]);
  return levels;
}

export const gateLevels = (graph: LogicGraph): Int32Array => netLevels(graph).subarray(graph.sourceCount);

/** A walk leaves its queue empty, and a new queue for each walk would cost more than a small cone does. */
const queues = new WeakMap<LogicGraph, RisingQueue>();

/**
 * Visits `nets`, and the output of every gate that reads a net for which `visit` gave true. Each is visited once, in
 * topological order. `visit` must not start another walk on the same graph.
 */
export function walkFanOut(graph: LogicGraph, nets: Iterable<number>, visit: (net: number) => boolean): void {
  const { sourceCount, readerStart, readerGate } = graph;
  const queue = getOrInsert(queues, graph, () => new RisingQueue(netCount(graph)));
  // A visit that threw has left nets behind.
  while (queue.take() >= 0);
  for (const net of nets) queue.add(net);
  for (let net = queue.take(); net >= 0; net = queue.take())
    if (visit(net))
      for (let at = readerStart[net]; at < readerStart[net + 1]; at++)
        queue.add(sourceCount + readerGate[at]);
}

/** Lists the roots and all that they depend on, each after its inputs. Roots and inputs are entered in their order. */
export function postOrder(roots: number[], inputsTo: (node: number) => ArrayLike<number>): number[] {
  const order: number[] = [];
  const seen = new Set<number>();
  // The complement of a node stands for leaving it.
  const stack = roots.toReversed();
  for (let node = stack.pop(); node !== undefined; node = stack.pop())
    if (node < 0) order.push(~node);
    else if (!seen.has(node)) {
      seen.add(node);
      stack.push(~node);
      const inputs = inputsTo(node);
      for (let i = inputs.length - 1; i >= 0; i--) stack.push(inputs[i]);
    }
  return order;
}
