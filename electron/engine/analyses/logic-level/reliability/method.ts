/** What every method takes and gives where all gates may fail. */
import type { MethodOptions } from '../../../../api/logic.ts';
import { range } from '../../../base/arrays.ts';
import type { LogicNetwork } from '../../../model/logic/logic-graph.ts';

/** The network's first endpoints are the registers' next values, and the others its outputs. */
export interface ReliabilityInput {
  network: LogicNetwork;
  /** For each gate, the probability that it flips in a cycle. */
  errors: Float64Array;
  /** Each register's source, and its value before the first cycle. */
  registers: { source: number; start: number }[];
  cycles: number;
  /** Gates fail in so many of the first cycles. */
  faultyCycles: number;
  options: MethodOptions;
}

export interface Cycle {
  /** For each output, the probability of a 1 without errors and with them. */
  right: number[];
  faulty: number[];
  /** The probability that some output differs from the run without errors; missing where a method cannot tell. */
  mismatch?: number;
}

export type ReliabilityMethod = (input: ReliabilityInput) => Cycle[];

export const outputNets = ({ network, registers }: ReliabilityInput): number[] => [
  ...network.circuit.endpointNet.subarray(registers.length),
];

/** For a method that knows one probability for each net: the flip-flops count as independent from cycle to cycle. */
export function overCycles(
  input: ReliabilityInput,
  probabilitiesOf: (sources: Float64Array, hasErrors: boolean) => Float64Array,
): Cycle[] {
  const { network, registers } = input;
  const [right, faulty] = [0, input.faultyCycles].map((faultyCycles) => {
    const sources = network.probabilities.slice();
    for (const { source, start } of registers) sources[source] = start;
    return range(input.cycles).map((cycle) => {
      const probabilities = probabilitiesOf(sources, cycle < faultyCycles);
      for (const [i, { source }] of registers.entries())
        sources[source] = probabilities[network.circuit.endpointNet[i]];
      return outputNets(input).map((net) => probabilities[net]);
    });
  });
  return right.map((own, cycle) => ({ right: own, faulty: faulty[cycle] }));
}
