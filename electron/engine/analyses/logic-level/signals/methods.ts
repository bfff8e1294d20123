/** The methods for signal probabilities. Each gives every net's probability of being 1, and may throw `OverBudget`. */
import type { MethodOptions, SignalMethod } from '../../../../api/logic.ts';
import { defineTask, orRefusal } from '../../../base/index.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { bam } from './bam.ts';
import { withCones } from './cones.ts';
import { correlated } from './correlated.ts';
import { exact } from './exact.ts';
import { hybrid } from './hybrid.ts';
import { countStems, independent, type SignalsResult } from './independent.ts';
import { possibilistic } from './possibilistic.ts';
import { romc } from './romc.ts';
import { sampled } from './sampled.ts';

const inOnePass =
  (method: (model: LogicModel) => Float64Array) =>
  (model: LogicModel): SignalsResult => ({
    probabilities: method(model),
    statistics: [countStems('signals.stems', model.graph)],
  });

export const SIGNAL_METHODS: Record<
  SignalMethod,
  (model: LogicModel, options: MethodOptions) => SignalsResult
> = {
  sampled,
  exact,
  correlated,
  hybrid,
  romc,
  independent: inOnePass(independent),
  bam: inOnePass(bam),
  possibilistic: inOnePass(possibilistic),
  cones: withCones,
};

export const signalsTask = defineTask(
  'signals',
  ({ model, method, options }: { model: LogicModel; method: SignalMethod; options: MethodOptions }) =>
    orRefusal(() => SIGNAL_METHODS[method](model, options)),
);
