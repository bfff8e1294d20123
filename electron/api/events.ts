/** These schemas describe strikes as users write them. */
import { z } from 'zod';

export const strike = z.object({
  instance: z.string(),
  node: z.string(),
  junction: z.enum(['n', 'p']),
  chargeFc: z.number().min(0).max(10000),
});

export const strikeEvent = z.object({
  vector: z.string().regex(/^[01]*$/, 'expected only the bits 0 and 1'),
  strikes: z.array(strike).min(1),
});
