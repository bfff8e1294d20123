/** The methods for signal probabilities. Each gives every net's probability of being 1, and may throw `PastBudget`. */
import type { MethodOptions, SignalMethod } from '../../../../api/logic.ts';
import { orRefusal } from '../../../base/budget.ts';
import { defineTask } from '../../../base/job.ts';
import type { LogicNetwork } from '../../../model/logic/logic-graph.ts';
import { bam } from './bam.ts';
import { withCones } from './cones.ts';
import { correlated } from './correlated.ts';
import { exact } from './exact.ts';
import { hybrid } from './hybrid.ts';
import { independent } from './independent.ts';
import { possibilistic } from './possibilistic.ts';
import { romc } from './romc.ts';
import { sampled } from './sampled.ts';

export const SIGNAL_METHODS: Record<
  SignalMethod,
  (network: LogicNetwork, options: MethodOptions) => Float64Array
> = {
  sampled,
  exact,
  correlated,
  hybrid,
  romc,
  independent: (network) => independent(network),
  bam: (network) => bam(network),
  possibilistic: (network) => possibilistic(network),
  cones: withCones,
};

const runSignalsMethod = (input: {
  network: LogicNetwork;
  method: SignalMethod;
  options: MethodOptions;
}): Float64Array | { refusal: string } =>
  orRefusal(() => SIGNAL_METHODS[input.method](input.network, input.options));

export const signalsTask = defineTask('signals', runSignalsMethod);
