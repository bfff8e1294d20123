/** The methods for a graph in which every gate may fail. */
import type { ReliabilityMethodName } from '../../../../api/logic.ts';
import { defineTask, orRefusal } from '../../../base/index.ts';
import type { ReliabilityInput, ReliabilityMethod } from './method.ts';
import { monteCarlo } from './monte-carlo.ts';
import { ptm } from './ptm.ts';
import { sample } from './sample.ts';
import { tpc } from './tpc.ts';

const METHODS: Record<ReliabilityMethodName, ReliabilityMethod> = {
  'monte-carlo': monteCarlo,
  ptm,
  tpc,
  sample,
};

export const reliabilityTask = defineTask(
  'reliability',
  (input: ReliabilityInput & { method: ReliabilityMethodName }) =>
    orRefusal(() => METHODS[input.method](input)),
);
