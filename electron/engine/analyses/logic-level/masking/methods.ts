/** The methods for logical masking. Each gives, for every gate, the probability that its flip reaches an endpoint. */
import type { MaskingMethodName } from '../../../../api/logic.ts';
import { defineTask, orRefusal } from '../../../base/index.ts';
import { backward } from './backward.ts';
import { cep } from './cep.ts';
import { epp } from './epp.ts';
import { exact } from './exact.ts';
import { hybrid } from './hybrid.ts';
import type { MaskingInput, MaskingMethod } from './method.ts';
import { sampled } from './sampled.ts';
import { sat } from './sat.ts';

export const MASKING_METHODS: Record<MaskingMethodName, MaskingMethod> = {
  sampled,
  exact,
  epp,
  cep,
  sat,
  backward,
  hybrid,
};

export const maskingTask = defineTask('masking', (input: MaskingInput & { method: MaskingMethodName }) =>
  orRefusal(() => MASKING_METHODS[input.method].run(input)),
);
