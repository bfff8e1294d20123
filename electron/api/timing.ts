/** This call gives the static timing of a design. */
import { z } from 'zod';
import { designRequest, warnings } from './analysis.ts';
import { statistics } from './statistics.ts';

const timingResult = z.object({
  name: z.string(),
  library: z.string(),
  clockPs: z.number(),
  /** The latest arrival, and the least slack. */
  delayPs: z.number(),
  slackPs: z.number().nullable(),
  /** The least slack first. An endpoint that never changes has nulls. */
  endpoints: z.array(
    z.object({
      name: z.string(),
      arrivalPs: z.number().nullable(),
      requiredPs: z.number(),
      slackPs: z.number().nullable(),
    }),
  ),
  endpoint: z.string().optional(),
  /** An input or a flip-flop, then each gate with the pin that the edge enters by and its inputs before that. */
  path: z.array(
    z.object({
      name: z.string(),
      cell: z.string().optional(),
      pin: z.string().optional(),
      state: z.string().optional(),
      net: z.string(),
      isRising: z.boolean(),
      loadFf: z.number(),
      delayPs: z.number(),
      arrivalPs: z.number(),
      slewPs: z.number(),
    }),
  ),
  warnings,
  statistics,
});

export const TIMING_CALLS = {
  timing: {
    /** The path is that to `endpoint`; by default the one with the least slack. */
    request: designRequest.extend({ endpoint: z.string().optional() }),
    result: timingResult,
  },
};

export type Timing = z.infer<typeof timingResult>;
