/** What every method takes and gives, for a circuit in which all gates may fail. */
import type { MethodOptions } from '../../../../api/logic.ts';
import type { Statistic } from '../../../../api/statistics.ts';
import { range } from '../../../base/index.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';

/** The model's first endpoints are the registers' next values, and the others its outputs. */
export interface ReliabilityInput {
  model: LogicModel;
  /** For each gate, the probability that it flips in a cycle. */
  errors: Float64Array;
  /** Each register's source, and its value before the first cycle. */
  registers: { source: number; start: number }[];
  cycles: number;
  /** Gates fail in so many of the first cycles. */
  faultyCycles: number;
  options: MethodOptions;
}

export interface CycleErrors {
  /** For each output, the probability of a 1 without errors and with them. */
  right: number[];
  faulty: number[];
  /** The probability that some output differs from the run without errors; missing where a method cannot tell. */
  mismatch?: number;
}

export type ReliabilityMethod = (input: ReliabilityInput) => {
  cycles: CycleErrors[];
  statistics?: Statistic[];
};

export const outputNets = ({ model, registers }: ReliabilityInput): number[] => [
  ...model.graph.endpointNet.subarray(registers.length),
];

/** Runs a method that knows one probability for each net. The flip-flops count as independent from cycle to cycle. */
export function overCycles(
  input: ReliabilityInput,
  probabilitiesOf: (sources: Float64Array, hasErrors: boolean) => Float64Array,
): CycleErrors[] {
  const { model, registers } = input;
  const [right, faulty] = [0, input.faultyCycles].map((faultyCycles) => {
    const sources = model.probabilities.slice();
    for (const { source, start } of registers) sources[source] = start;
    return range(input.cycles).map((cycle) => {
      const probabilities = probabilitiesOf(sources, cycle < faultyCycles);
      for (const [i, { source }] of registers.entries())
        sources[source] = probabilities[model.graph.endpointNet[i]];
      return outputNets(input).map((net) => probabilities[net]);
    });
  });
  return right.map((own, cycle) => ({ right: own, faulty: faulty[cycle] }));
}
