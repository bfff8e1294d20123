/**
 * Halves a set of gates so that few nets touch both halves, by the heuristic of Fiduccia and Mattheyses (1982). It is
 * kept to the moves after which no signal runs from the second half to the first. The cut need not be the smallest.
 */
import { getOrInsert, highest, sum } from '../../../base/index.ts';
import { type Circuit, inputsOf } from '../../../model/circuit/circuit.ts';

/** Each half has at least this share of the input pins, where the gates allow it. */
const LEAST_SHARE = 0.38;
const MAX_PASSES = 8;
/** A gate has at most six inputs and an output. */
const MAX_GAIN = 7;

/** `gates` are two or more, in topological order, which the halves keep. Few nets touch both halves. */
export function bisect(circuit: Circuit, gates: number[]): [number[], number[]] {
  const graph = new Hypergraph(circuit, gates);
  const [{ side }] = graph
    .startingOrders()
    .map((order) => graph.improved(order))
    .sort((a, b) => a.cutCount - b.cutCount);
  return [gates.filter((_, i) => side[i] === 0), gates.filter((_, i) => side[i] === 1)];
}

/** Gives the longest path from each gate along `links`. In `order`, a gate comes after those that it links to. */
function longestPaths(order: number[], links: number[][]): number[] {
  const lengths = order.map(() => 0);
  for (const gate of order) lengths[gate] = highest(links[gate].map((other) => lengths[other] + 1));
  return lengths;
}

/** Gates are numbered by their place among those to be halved. */
class Hypergraph {
  private readonly weights: number[];
  private readonly netsOf: number[][];
  private readonly members: number[][] = [];
  private readonly drivers: number[][];
  private readonly readers: number[][];

  constructor(circuit: Circuit, gates: number[]) {
    const places = new Map(gates.map((gate, i) => [circuit.sourceCount + gate, i]));
    const numbers = new Map<number, number>();
    const inputs = gates.map((gate) => [...new Set(inputsOf(circuit, gate))]);
    this.weights = gates.map((gate) => Math.max(1, inputsOf(circuit, gate).length));
    this.netsOf = gates.map((gate, i) =>
      [circuit.sourceCount + gate, ...inputs[i]].map((net) => {
        const number = getOrInsert(numbers, net, () => this.members.push([]) - 1);
        this.members[number].push(i);
        return number;
      }),
    );
    this.drivers = inputs.map((nets) => nets.flatMap((net) => places.get(net) ?? []));
    this.readers = this.netsOf.map(([output]) => this.members[output].slice(1));
  }

  /** Gives three topological orders: as given, with each gate as early as can be, and with each as late. */
  startingOrders(): number[][] {
    const given = [...this.weights.keys()];
    const depths = longestPaths(given, this.drivers);
    const heights = longestPaths(given.toReversed(), this.readers);
    return [
      given,
      given.toSorted((a, b) => depths[a] - depths[b]),
      given.toSorted((a, b) => heights[b] - heights[a]),
    ];
  }

  improved(order: number[]): { side: Uint8Array; cutCount: number } {
    const side = new Uint8Array(order.length).fill(1);
    let left = sum(this.weights) / 2;
    for (const gate of order.slice(0, -1)) {
      if (left <= 0) break;
      side[gate] = 0;
      left -= this.weights[gate];
    }
    for (let pass = 0; pass < MAX_PASSES; pass++) if (this.pass(side) === 0) break;
    const isCut = (members: number[]): boolean => members.some((gate) => side[gate] !== side[members[0]]);
    return { side, cutCount: this.members.filter(isCut).length };
  }

  /** Moves each gate at most once, the best first, and keeps the moves up to the smallest cut. Gives the nets saved. */
  private pass(side: Uint8Array): number {
    const { weights, netsOf, members, drivers, readers } = this;
    const leastWeight = LEAST_SHARE * sum(weights);
    const sideWeights = [0, 1].map((half) => sum(weights.filter((_, gate) => side[gate] === half)));
    const counts = [0, 1].map((half) =>
      members.map((net) => net.filter((gate) => side[gate] === half).length),
    );
    const isLocked = new Uint8Array(side.length);
    const gainOf = (gate: number): number =>
      netsOf[gate].reduce(
        (gain, net) =>
          gain + Number(counts[side[gate]][net] === 1) - Number(counts[1 - side[gate]][net] === 0),
        0,
      );
    const canMove = (gate: number): boolean =>
      !isLocked[gate] && (side[gate] ? drivers : readers)[gate].every((other) => side[other] !== side[gate]);
    // A gate is filed again whenever its gain may have changed, and stale entries are passed over.
    const buckets = [0, 1].map(() => Array.from({ length: 2 * MAX_GAIN + 1 }, (): number[] => []));
    const file = (gate: number): void => {
      if (canMove(gate)) buckets[side[gate]][MAX_GAIN + gainOf(gate)].push(gate);
    };
    const takeBest = (): number | undefined => {
      for (let gain = MAX_GAIN; gain >= -MAX_GAIN; gain--)
        for (const half of sideWeights[0] > sideWeights[1] ? [0, 1] : [1, 0]) {
          const bucket = buckets[half][MAX_GAIN + gain];
          while (bucket.length > 0 && sideWeights[half] - weights[bucket[bucket.length - 1]] >= leastWeight) {
            const [gate] = bucket.splice(-1);
            if (canMove(gate) && gainOf(gate) === gain) return gate;
          }
        }
      return undefined;
    };

    for (const gate of side.keys()) file(gate);
    const moves: number[] = [];
    let saved = 0;
    let mostSaved = 0;
    let keptCount = 0;
    for (let gate = takeBest(); gate !== undefined; gate = takeBest()) {
      const from = side[gate];
      const to = 1 - side[gate];
      saved += gainOf(gate);
      side[gate] = to;
      isLocked[gate] = 1;
      sideWeights[from] -= weights[gate];
      sideWeights[to] += weights[gate];
      for (const net of netsOf[gate]) {
        counts[from][net]--;
        counts[to][net]++;
      }
      for (const net of netsOf[gate])
        if (counts[from][net] <= 1 || counts[to][net] <= 2) members[net].forEach(file);
      [...drivers[gate], ...readers[gate]].forEach(file);
      moves.push(gate);
      if (saved > mostSaved) {
        mostSaved = saved;
        keptCount = moves.length;
      }
    }
    for (const gate of moves.slice(keptCount)) side[gate] ^= 1;
    return mostSaved;
  }
}
