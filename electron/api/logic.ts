/**
 * These calls run the logic-level methods, which give probabilities, not FIT. Only defect tolerance needs
 * transistors.
 */
import { z } from 'zod';
import { designRequest, interval, warnings } from './analysis.ts';
import { strikeEvent } from './events.ts';
import type { Settings } from './settings.ts';
import { statistics } from './statistics.ts';

/** The first of each is the default and the reference. */
export const signalMethod = z.enum([
  'sampled',
  'exact',
  'independent',
  'correlated',
  'bam',
  'possibilistic',
  'cones',
  'hybrid',
  'romc',
]);
export const maskingMethod = z.enum(['sampled', 'exact', 'epp', 'cep', 'sat', 'backward', 'hybrid']);
export const reliabilityMethod = z.enum(['monte-carlo', 'ptm', 'tpc', 'sample']);
export const METHODS_OF = {
  masking: maskingMethod.options,
  signals: signalMethod.options,
  reliability: reliabilityMethod.options,
};

const probability = z.number().min(0).max(1);

export const tuning = z.object({
  /** The half-width of a sampled probability's 95% interval. */
  within: z.number().min(1e-4).max(0.5),
  nodeBudget: z
    .int()
    .min(1000)
    .max(2 ** 27),
  /** How many gates back correlations are followed, on either side. */
  depth: z.int().min(0).max(15),
  regionGates: z.int().min(1).max(100_000),
  /** `romc` takes 2 to this power of vectors. */
  sampleBits: z.int().min(1).max(30),
  stopsAtEndpoints: z.boolean(),
  widthPs: z.number().positive(),
  gateDelayPs: z.number().positive(),
  coneInputs: z.int().min(6).max(14),
});

export const DEFAULT_TUNING: z.infer<typeof tuning> = {
  within: 0.005,
  nodeBudget: 2 ** 21,
  depth: 4,
  regionGates: 400,
  sampleBits: 15,
  stopsAtEndpoints: false,
  widthPs: 80,
  gateDelayPs: 20,
  coneInputs: 10,
};
export const DEFAULT_RELIABILITY = { error: 0.001, cycles: 20, within: 0.002 };

const logicRequest = designRequest.extend(tuning.partial().shape);
const timed = { name: z.string(), seconds: z.number(), warnings };

const maskingRequest = logicRequest.extend({
  method: maskingMethod.optional(),
  /** In place of the method's own signal probabilities. */
  signals: signalMethod.exclude(['romc']).optional(),
  /** For `hybrid`, by gate. */
  delaysPs: z.record(z.string(), z.number().positive()).optional(),
});
const matrix = z.array(z.array(z.number()));
/** `conditional[i][j]` is the probability that j is wrong, given that i is. */
const together = z.object({
  any: z.number(),
  wrong: z.array(z.number()),
  joint: matrix,
  conditional: matrix,
  pearson: matrix,
});

const reliabilityRequest = logicRequest.extend({
  method: reliabilityMethod.optional(),
  /** The probability that a gate flips in a cycle; `errors` has it for gates by name or pattern. */
  error: probability.max(0.5).optional(),
  errors: z.record(z.string(), probability.max(0.5)).optional(),
  cycles: z.int().min(1).max(10_000).optional(),
  faultyCycles: z.int().min(0).optional(),
});
const reliabilityResult = z.object({
  ...timed,
  statistics,
  method: reliabilityMethod,
  error: z.number(),
  /** In the last cycle. The shift is the mean over the outputs of how far the errors move the probability of a 1. */
  shift: z.number(),
  /** The probability that some output is wrong; null for a method that cannot tell. */
  mismatch: z.number().nullable(),
  mismatchInterval: interval.optional(),
  /** The probability that one flip of one gate reaches an endpoint, as a mean over the gates; always sampled. */
  vulnerability: z.number(),
  outputs: z.array(z.object({ name: z.string(), one: z.number(), oneWithErrors: z.number() })),
  byCycle: z.array(z.object({ shift: z.number(), mismatch: z.number().nullable() })),
});

const compareRequest = maskingRequest
  .extend(reliabilityRequest.shape)
  .omit({ method: true })
  .extend({
    of: z.enum(['masking', 'signals', 'reliability']).optional(),
    methods: z.array(z.string()).min(1).optional(),
  });

export const LOGIC_CALLS = {
  signals: {
    request: logicRequest.extend({ method: signalMethod.optional() }),
    result: z.object({
      ...timed,
      statistics,
      method: signalMethod,
      /** The gates' outputs; of `romc`, those that are endpoints. */
      nets: z.array(z.object({ name: z.string(), gate: z.string(), one: z.number() })),
    }),
  },
  masking: {
    request: maskingRequest,
    result: z.object({
      ...timed,
      statistics,
      method: maskingMethod,
      signals: signalMethod.optional(),
      mean: z.number(),
      /** In the file's order. `captured` counts attenuation and latching too. */
      gates: z.array(
        z.object({
          name: z.string(),
          probability: z.number(),
          interval: interval.optional(),
          captured: z.number().optional(),
        }),
      ),
    }),
  },
  outputErrors: {
    request: logicRequest.extend({
      /** Gates, inputs or flip-flops, each with its independent probability of flipping. */
      sites: z
        .record(z.string(), probability)
        .refine((sites) => Object.keys(sites).length > 0, 'expected a site'),
      /** Netlists that follow it, each fed by the outputs of the one before. */
      blocks: z.array(z.string().min(1)).optional(),
    }),
    result: z.object({
      ...timed,
      statistics,
      endpoints: z.array(z.string()),
      cep: together,
      sampled: together,
    }),
  },
  reliability: { request: reliabilityRequest, result: reliabilityResult },
  defects: {
    request: logicRequest,
    result: z.object({
      ...timed,
      library: z.string(),
      mean: z.number(),
      simulatedMean: z.number(),
      /** The probabilities that a defect in the gate turns a 0 into a 1, a 1 into a 0, and makes an endpoint wrong. */
      gates: z.array(
        z.object({
          name: z.string(),
          cell: z.string(),
          defects: z.int(),
          zeroToOne: z.number(),
          oneToZero: z.number(),
          failure: z.number(),
          simulated: z.number(),
        }),
      ),
    }),
  },
  reconvergence: {
    request: logicRequest,
    result: z.object({
      ...timed,
      pairCount: z.number(),
      sites: z.array(z.object({ name: z.string(), stems: z.int(), pairs: z.int() })),
    }),
  },
  meetingsAt: {
    request: logicRequest.extend({ site: z.string() }),
    result: z.object({
      site: z.string(),
      /** The nearest first. */
      stems: z.array(
        z.object({
          name: z.string(),
          /** Each branch is named by the gate that it enters. */
          pairs: z.array(z.tuple([z.string(), z.string()])),
          /** The design's nets from the stem to the site, for the nearest stems. */
          nets: z.array(z.int()),
          /** For those too: how often the stem's flip arrives on two or more of the site's inputs, and a strike for which it does. */
          meets: z.number().optional(),
          event: strikeEvent.optional(),
        }),
      ),
      warnings,
    }),
  },
  compareMethods: {
    request: compareRequest,
    result: z.object({
      name: z.string(),
      of: compareRequest.shape.of.unwrap(),
      reference: z.string(),
      warnings,
      /** They are those of all the methods, each with its method's name in front. */
      statistics,
      /** Gates, or for reliability the outputs, whose values are their shifts. */
      names: z.array(z.string()),
      /** The reference first. One that stopped has only its `refusal`; a value that a method does not give is null. */
      methods: z.array(
        z.object({
          method: z.string(),
          seconds: z.number(),
          refusal: z.string().optional(),
          values: z.array(z.number().nullable()),
          meanError: z.number().optional(),
          worstError: z.number().optional(),
          byCycle: reliabilityResult.shape.byCycle.optional(),
          captured: z.array(z.number()).optional(),
        }),
      ),
    }),
  },
};

export type SignalMethod = z.infer<typeof signalMethod>;
export type MaskingMethodName = z.infer<typeof maskingMethod>;
export type ReliabilityMethodName = z.infer<typeof reliabilityMethod>;
export type LogicRequest = z.infer<typeof logicRequest>;
export type MethodOptions = z.infer<typeof tuning> & {
  seed: number;
  window: Pick<Settings, 'clockPs' | 'setupPs' | 'holdPs' | 'captureRule'>;
};
