/**
 * Reliability by probabilistic transfer matrices (Yu, 2012), which are exact. A row of the circuit's matrix is found
 * by multiplying it through one gate at a time, each as a Kronecker product with the wires that pass by. Over cycles,
 * the states with errors and without are followed together. The cost is exponential in the inputs and in the live
 * wires, so it refuses all but small circuits.
 */
import { getOrInsert, OverBudget, range } from '../../../base/index.ts';
import { cellOf, FIRST_BIT, gateCount, inputsOf, type LogicGraph } from '../../../model/logic/logic-graph.ts';
import { type CycleErrors, outputNets, type ReliabilityMethod } from './method.ts';

/** The budget is 2 to this power of products. */
const BUDGET_BITS = 28;
const MAX_WIRES = 20;

/** Gives the bit that each gate's output has among the wires that are live, and the bits that the gate frees. */
function layOutWires(graph: LogicGraph): { bits: number[]; freed: number[]; width: number } {
  const { sourceCount, netEndpoint, readerStart, readerGate } = graph;
  const bits: number[] = [];
  const freed: number[] = [];
  let live = 0;
  let width = 0;
  for (let gate = 0; gate < gateCount(graph) && width <= MAX_WIRES; gate++) {
    const isLast = (net: number): boolean =>
      net >= sourceCount && netEndpoint[net] < 0 && readerGate[readerStart[net + 1] - 1] === gate;
    freed.push(
      inputsOf(graph, gate).reduce((mask, net) => mask | (isLast(net) ? 1 << bits[net - sourceCount] : 0), 0),
    );
    live &= ~freed[gate];
    bits.push(31 - Math.clz32(~live & (live + 1)));
    live |= 1 << bits[gate];
    width = Math.max(width, bits[gate] + 1);
  }
  return { bits, freed, width };
}

/** Its result takes the sources' values, and gives each pattern of the endpoints that can come of them, with its probability. */
function rowFinder(
  graph: LogicGraph,
  spend: (products: number) => void,
): (sources: number[], errors?: Float64Array) => [number[], number][] {
  const { bits, freed, width } = layOutWires(graph);
  if (width > MAX_WIRES) spend(Infinity);
  let now = new Float64Array(1 << width);
  let next = new Float64Array(1 << width);
  return (sources, errors) => {
    const valueOf = (net: number, wires: number): number =>
      net < graph.sourceCount ? sources[net] : (wires >> bits[net - graph.sourceCount]) & 1;
    let patterns = [0];
    now[0] = 1;
    for (let gate = 0; gate < gateCount(graph); gate++) {
      const { truth } = cellOf(graph, gate);
      const inputs = inputsOf(graph, gate);
      const error = errors?.[gate] ?? 0;
      const after: number[] = [];
      const add = (wires: number, probability: number): void => {
        if (probability > 0 && next[wires] === 0) after.push(wires);
        next[wires] += probability;
      };
      spend(8 + patterns.length * inputs.length);
      for (const wires of patterns) {
        let state = 0;
        for (let pin = 0; pin < inputs.length; pin++) state |= valueOf(inputs[pin], wires) << pin;
        const right = (wires & ~freed[gate]) | (truth[state] << bits[gate]);
        add(right, now[wires] * (1 - error));
        add(right ^ (1 << bits[gate]), now[wires] * error);
        now[wires] = 0;
      }
      [now, next, patterns] = [next, now, after];
    }
    spend(8 * patterns.length * graph.endpointNet.length);
    const row = patterns.map((wires): [number[], number] => [
      Array.from(graph.endpointNet, (net) => valueOf(net, wires)),
      now[wires],
    ]);
    for (const wires of patterns) now[wires] = 0;
    return row;
  };
}

export const ptm: ReliabilityMethod = (input) => {
  const { model, registers, errors } = input;
  const { graph, probabilities } = model;
  let spent = 0;
  const spend = (products: number): void => {
    if ((spent += products) <= 2 ** BUDGET_BITS) return;
    throw new OverBudget(
      `the transfer matrices need more than their budget of 2^${BUDGET_BITS} products on ${MAX_WIRES} wires; the method monte-carlo will work`,
    );
  };
  const stored = new Set(registers.map(({ source }) => source));
  const free = range(graph.sourceCount).filter(
    (net) => net >= FIRST_BIT && !stored.has(net) && probabilities[net] > 0 && probabilities[net] < 1,
  );
  spend(2 ** free.length * (gateCount(graph) + 1));
  const rowOf = rowFinder(graph, spend);
  const rows = new Map<string, ReturnType<typeof rowOf>>();
  const findRow = (state: string, vector: number, hasErrors: boolean): ReturnType<typeof rowOf> => {
    const sources = [...probabilities];
    for (const [bit, net] of free.entries()) sources[net] = (vector >> bit) & 1;
    for (const [i, { source }] of registers.entries()) sources[source] = Number(state[i]);
    return rowOf(sources, hasErrors ? errors : undefined);
  };
  // Only later cycles ask for a row again, so a single cycle keeps none.
  const rowFor: typeof findRow = (...key) =>
    input.cycles > 1 ? getOrInsert(rows, key.join(), () => findRow(...key)) : findRow(...key);
  const start = registers.map((each) => each.start).join('');
  let states = new Map([[`${start} ${start}`, 1]]);
  const count = outputNets(input).length;
  const cycles = range(input.cycles).map((cycle): CycleErrors => {
    const found = { right: range(count).fill(0), faulty: range(count).fill(0), mismatch: 0 };
    const next = new Map<string, number>();
    for (const [both, stateProbability] of states)
      for (let vector = 0; vector < 2 ** free.length; vector++) {
        const [rightState, faultyState] = both.split(' ');
        const probability = free.reduce(
          (own, net, bit) => own * ((vector >> bit) & 1 ? probabilities[net] : 1 - probabilities[net]),
          stateProbability,
        );
        const [[right]] = rowFor(rightState, vector, false);
        for (const [faulty, share] of rowFor(faultyState, vector, cycle < input.faultyCycles)) {
          spend(16 + 4 * faulty.length);
          let differs = false;
          for (let i = 0; i < count; i++) {
            found.right[i] += probability * share * right[registers.length + i];
            found.faulty[i] += probability * share * faulty[registers.length + i];
            differs ||= right[registers.length + i] !== faulty[registers.length + i];
          }
          if (differs) found.mismatch += probability * share;
          const key = `${right.slice(0, registers.length).join('')} ${faulty.slice(0, registers.length).join('')}`;
          next.set(key, (next.get(key) ?? 0) + probability * share);
        }
      }
    states = next;
    return found;
  });
  return { cycles };
};
