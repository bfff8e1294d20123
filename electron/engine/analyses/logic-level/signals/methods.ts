/** The methods for signal probabilities. Each gives every net's probability of being 1, and may throw `PastBudget`. */
import type { MethodOptions, SignalMethod } from '../../../../api/logic.ts';
import { orRefusal } from '../../../base/budget.ts';
import { defineTask } from '../../../base/job.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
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
  (model: LogicModel, options: MethodOptions) => Float64Array
> = {
  sampled,
  exact,
  correlated,
  hybrid,
  romc,
  independent: (model) => independent(model),
  bam: (model) => bam(model),
  possibilistic: (model) => possibilistic(model),
  cones: withCones,
};

const runSignalsMethod = (input: {
  model: LogicModel;
  method: SignalMethod;
  options: MethodOptions;
}): Float64Array | { refusal: string } =>
  orRefusal(() => SIGNAL_METHODS[input.method](input.model, input.options));

export const signalsTask = defineTask('signals', runSignalsMethod);
