/** These calls of the latch lab strike one, two or three nodes of a latch that is holding. */
import { z } from 'zod';
import { exported, threads } from './analysis.ts';
import { curve } from './inspection.ts';
import { settingsSchema } from './settings.ts';

export const BUILT_IN_LATCHES = ['PLAIN', 'DICE', 'TRIPLICATED', 'HRDNUT', 'FILTERED'];
/** Best first: every node comes back and is driven; only the output does; the output does not. */
export const VERDICTS = ['recovers', 'survives', 'flips'] as const;

const level = z.int().min(0).max(1);
const state = z.object({ stored: level, clock: level, data: level });

const common = z.object({
  library: z.string(),
  /** SPICE files with latches of the user's own. */
  cells: z.array(z.string()).min(1).optional(),
  /** For a pin's name, its role or the level that it is tied to, where its name does not tell. */
  pins: z.record(z.string(), z.enum(['data', 'clock', 'clockBar', 'output', '0', '1'])).optional(),
  /** `chargeFc` strikes each node; by default it is ten times Qs. */
  settings: settingsSchema.partial().optional(),
  threads,
});

/** The worst of the states in which the latch holds. `criticalFc` is on each node, and null unless it flips. */
const strike = z.object({
  nodes: z.array(z.string()),
  verdict: z.enum(VERDICTS),
  criticalFc: z.number().nullable(),
  state,
});

const latch = z.object({
  name: z.string(),
  nodes: z.array(z.string()),
  strikes: z.array(strike),
  setupPs: z.number(),
  holdPs: z.number(),
  delayPs: z.number(),
  narrowestPs: z.number(),
  powerUw: z.number(),
  transistors: z.int(),
  widthUm: z.number(),
});

const labResult = z.object({
  library: z.string(),
  chargeFc: z.number(),
  clockPs: z.number(),
  latches: z.array(latch),
});

export const LATCH_CALLS = {
  strikeLatches: {
    request: common.extend({
      latches: z.array(z.string()).min(1).max(50).optional(),
      triples: z.boolean().optional(),
    }),
    result: labResult,
  },
  traceLatch: {
    request: common.extend({
      latch: z.string(),
      nodes: z.array(z.string()).min(1).max(3),
      state,
    }),
    result: z.object({
      verdict: z.enum(VERDICTS),
      endPs: z.number(),
      /** The struck nodes come first. */
      traces: z.array(z.object({ name: z.string(), volts: curve })),
    }),
  },
  reportLatches: { request: labResult, result: exported },
};

export type LatchRequest = z.infer<typeof common>;
export type Latch = z.infer<typeof latch>;
export type LatchStrike = z.infer<typeof strike>;
