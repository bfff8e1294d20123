/** A result's `statistics` say how often its method approximated, fell back on another or gave up. */
import { z } from 'zod';

const statistic = z.object({
  /** It is fixed, for programs to read. */
  name: z.string(),
  /** What was counted, for people. */
  about: z.string(),
  count: z.number(),
  /** How often it could have happened. */
  outOf: z.number(),
});

export const statistics = z.array(statistic).optional();

export type Statistic = z.infer<typeof statistic>;
