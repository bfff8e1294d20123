/** Requests and results about cell libraries. */
import { z } from 'zod';
import { defaults, threads, warnings } from './analysis.ts';
import { settingsSchema } from './settings.ts';

const skipped = z.array(z.object({ cell: z.string(), reason: z.string() }));

export const libraryRequest = z.object({ name: z.string() });

export const listResult = z.object({
  libraries: z.array(z.object({ name: z.string(), builtIn: z.boolean(), vdd: z.number() })),
});

export const importRequest = z.object({
  name: z.string().regex(/^[^\p{Cc}]{1,100}$/u, 'expected 1 to 100 printable characters'),
  cells: z.array(z.string()).min(1),
  models: z.array(z.string()),
  liberty: z.string().optional(),
  vdd: settingsSchema.shape.vdd,
});

export const importResult = z.object({ name: z.string(), cells: z.int(), skipped, warnings });

/** `settings`, if given, are checked against the library's. */
export const showRequest = libraryRequest.extend({ settings: settingsSchema.partial().optional() });

export const showResult = z.object({
  name: z.string(),
  cells: z.array(
    z.object({
      name: z.string(),
      kind: z.enum(['logic', 'sequential', 'physical']),
      inputs: z.array(z.string()),
      outputs: z.array(z.string()),
      /** The output for each state, where input i is bit i of the state. */
      truth: z.string().optional(),
    }),
  ),
  skipped,
  defaults,
});

export const characterizeRequest = libraryRequest.extend({
  /** By default every logic cell. */
  cells: z.array(z.string()).optional(),
  /** By default three times the cell's own input capacitance. */
  loadFf: z.number().min(0).max(1e5).optional(),
  settings: settingsSchema.partial().optional(),
  threads,
});

export const characterizeResult = z.object({
  cells: z.array(
    z.object({
      name: z.string(),
      loadFf: z.number(),
      /** `delayPs` is the pin's worst. */
      pins: z.array(z.object({ name: z.string(), capacitanceFf: z.number(), delayPs: z.number() })),
      sites: z.array(
        z.object({
          state: z.string(),
          node: z.string(),
          junction: z.enum(['n', 'p']),
          areaUm2: z.number(),
          /** Null if no charge flips the output. */
          criticalFc: z.number().nullable(),
          /** The Weibull shape of its pulses, and the line c = d0 + d1 b through them. */
          family: z.object({ a: z.number(), d0: z.number(), d1: z.number() }).optional(),
        }),
      ),
    }),
  ),
});
