/** This handler runs static timing on a design. */
import type { TIMING_CALLS } from '../api/timing.ts';
import { staticTiming } from '../engine/analyses/timing/static-timing.ts';
import { statedProbabilities } from '../engine/model/workload.ts';
import type { Handlers } from './workspace.ts';

export const TIMING_HANDLERS: Handlers<typeof TIMING_CALLS> = {
  async timing(request, { workspace, job }) {
    const context = await workspace.designs.context(request, job);
    return staticTiming(
      context,
      statedProbabilities(context.design, context.constraints, request.probabilities),
      request.endpoint,
    );
  },
};
