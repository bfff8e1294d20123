/** This call simulates strikes that the user gives. */
import { z } from 'zod';
import { designRequest, engine, interval, warnings } from './analysis.ts';
import { strikeEvent } from './events.ts';

export const STRIKE_CALLS = {
  strike: {
    request: designRequest.extend({
      events: z.array(strikeEvent),
      engine: engine.optional(),
    }),
    result: z.object({
      events: z.array(z.object({ wrongPs: z.record(z.string(), z.array(interval)), capture: z.number() })),
      warnings,
    }),
  },
};
