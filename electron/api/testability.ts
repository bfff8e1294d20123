/** These calls give the probability that a random pattern finds a stuck-at fault. */
import { z } from 'zod';
import { designRequest, warnings } from './analysis.ts';
import { statistics } from './statistics.ts';

export const LEVELS = ['gates', 'rtl'] as const;
export const STEM_RULES = ['exact', 'traced'] as const;

const sampling = z.object({
  /** Sampling stops once every fault's interval has this half-width, at a confidence of 1 - `alpha`. */
  within: z.number().min(1e-4).max(0.5),
  alpha: z.number().min(1e-6).max(0.5),
  /** A batch has 2 to this power of patterns, and there are at least `batches` of them. */
  batchBits: z.int().min(10).max(20),
  batches: z.int().min(2).max(100_000),
  stems: z.enum(STEM_RULES),
});

const options = sampling.extend({
  /** A fault with a lower detection probability is hard to test. */
  threshold: z.number().min(0).max(1),
  /** Whether SAT settles the faults that no pattern has hit, and how long it may take for each. */
  sat: z.boolean(),
  timeoutS: z.number().positive().max(86_400),
});

export const DEFAULT_TESTABILITY: z.infer<typeof options> = {
  within: 0.005,
  alpha: 0.001,
  batchBits: 13,
  batches: 10,
  stems: 'exact',
  threshold: 0.2,
  sat: true,
  timeoutS: 10,
};

const verdict = z.object({
  /** `unhit` is for one that SAT was not asked about. */
  status: z.enum(['detected', 'redundant', 'timedOut', 'unhit']),
  /** A bit for each of the result's `inputs`. */
  vector: z.string().optional(),
});

/** `within` is the half-width of the wider of its two faults' intervals. */
const net = z.object({
  name: z.string(),
  one: z.number(),
  observability: z.number(),
  stuckAt0: z.number(),
  stuckAt1: z.number(),
  within: z.number(),
  gate: z.string().optional(),
});

/** An assignment in one instance. `worst` and `mean` are over its faults, less the redundant ones; null if all are. */
const statement = z.object({
  file: z.string(),
  line: z.int(),
  instance: z.string(),
  text: z.string(),
  bits: z.int(),
  worst: z.number().nullable(),
  mean: z.number().nullable(),
  within: z.number(),
  one: z.number(),
  observability: z.number(),
  redundant: z.int(),
  isHard: z.boolean(),
});

const testabilityResult = z.object({
  name: z.string(),
  level: z.enum(LEVELS),
  stems: sampling.shape.stems,
  threshold: z.number(),
  patterns: z.number(),
  isExhaustive: z.boolean(),
  seconds: z.number(),
  satSeconds: z.number(),
  warnings,
  statistics,
  /** The inputs, and then the flip-flops. */
  inputs: z.array(z.string()),
  /** Of RTL, the bits that the statements assign, statement by statement. */
  nets: z.array(net),
  /** The faults that no pattern has hit. `net` is a place in `nets`. */
  unhit: z.array(verdict.extend({ net: z.int(), stuckAt: z.int() })),
  statements: z.array(statement).optional(),
});

export const TESTABILITY_CALLS = {
  testability: {
    /** By default RTL is rated before synthesis. */
    request: designRequest.extend({
      ...options.partial().shape,
      level: z.enum(LEVELS).optional(),
    }),
    result: testabilityResult,
  },
  /** Gives the source files of RTL. A netlist has none. */
  readSources: {
    request: designRequest,
    result: z.object({ files: z.array(z.object({ file: z.string(), text: z.string() })) }),
  },
};

export type PatternSampling = z.infer<typeof sampling>;
export type Verdict = z.infer<typeof verdict>;
export type Statement = z.infer<typeof statement>;
export type TestabilityOptions = z.infer<typeof options>;
export type Testability = z.infer<typeof testabilityResult>;
