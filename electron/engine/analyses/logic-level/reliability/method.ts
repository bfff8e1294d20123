/** What every method takes and gives where all gates may fail. */
import type { MethodOptions } from '../../../../api/logic.ts';
import { range } from '../../../base/arrays.ts';
import type { LogicNetwork } from '../../../model/logic/logic-graph.ts';

/** The network's first endpoints are the registers' next values, and the others its outputs. */
export interface ReliabilityInput {
  network: LogicNetwork;
  /** For each gate, the chance that it flips in a cycle. */
  errors: Float64Array;
  /** Each register's source, and its value before the first cycle. */
  registers: { source: number; start: number }[];
  cycles: number;
  /** Gates fail in so many of the first cycles. */
  faultyCycles: number;
  options: MethodOptions;
}

export interface Cycle {
  /** For each output, the chance of a 1 without errors and with them. */
  right: number[];
  faulty: number[];
  /** The chance that some output differs from the run without errors; missing where a method cannot tell. */
  mismatch?: number;
}

export type ReliabilityMethod = (input: ReliabilityInput) => Cycle[];

export const outputNets = ({ network, registers }: ReliabilityInput): number[] => [
  ...network.circuit.endpointNet.subarray(registers.length),
];

/** For a method that knows one chance for each net: the flip-flops count as independent from cycle to cycle. */
export function overCycles(
  input: ReliabilityInput,
  chancesOf: (sources: Float64Array, hasErrors: boolean) => Float64Array,
): Cycle[] {
  const { network, registers } = input;
  const [right, faulty] = [0, input.faultyCycles].map((faultyCycles) => {
    const sources = network.chances.slice();
    for (const { source, start } of registers) sources[source] = start;
    return range(input.cycles).map((cycle) => {
      const chances = chancesOf(sources, cycle < faultyCycles);
      for (const [i, { source }] of registers.entries())
        sources[source] = chances[network.circuit.endpointNet[i]];
      return outputNets(input).map((net) => chances[net]);
    });
  });
  return right.map((own, cycle) => ({ right: own, faulty: faulty[cycle] }));
}
