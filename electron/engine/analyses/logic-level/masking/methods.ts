/** The methods for logical masking. */
import type { MaskingMethodName } from '../../../../api/logic.ts';
import { orRefusal } from '../../../base/budget.ts';
import { defineTask } from '../../../base/job.ts';
import { backward } from './backward.ts';
import { cep } from './cep.ts';
import { epp } from './epp.ts';
import { exact } from './exact.ts';
import { hybrid } from './hybrid.ts';
import type { Masked, MaskingInput, MaskingMethod } from './method.ts';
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

const runMaskingMethod = (
  input: MaskingInput & { method: MaskingMethodName },
): Masked | { refusal: string } => orRefusal(() => MASKING_METHODS[input.method].run(input));

export const maskingTask = defineTask('masking', runMaskingMethod);
