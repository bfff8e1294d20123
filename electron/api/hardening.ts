/** These calls harden a design, estimate changes to it, and export them. */
import { z } from 'zod';
import { designRequest, exported, interval, warnings } from './analysis.ts';
import { change, filter } from './changes.ts';
import { strike } from './events.ts';
import { curve } from './inspection.ts';
import { statistics } from './statistics.ts';

export const move = z.enum(['size', 'pins', 'filters', 'registers']);
/** `endpoints` is the sum of the endpoints' FITs, as Rao et al. (2007) count. */
export const objective = z.enum(['fit', 'endpoints']);
/** `moves` means that no move is left that would help. */
const limit = z.enum(['area', 'delay', 'target', 'moves']);

export const DEFAULT_HARDENING = { area: 0.05, delay: 0, moves: ['size', 'pins'] as Move[] };
/** This is the area budget where only a target is given. */
export const AREA_FOR_A_TARGET = 1;

export const hardeningOptions = z
  .object({
    /** Both are shares of the input's own. A negative one asks for less than it has. */
    area: z.number().min(-0.9).max(10),
    delay: z.number().min(-0.9).max(10),
    /** It counts the flip-flops too if `registers` is among the moves. */
    targetFit: z.number().positive(),
    moves: z.array(move).min(1),
    /** Patterns for the instances, cells, modules and outputs that are not to be touched. */
    keep: z.array(z.string()),
    objective,
    /** The pulse-filtering flip-flops to choose from; by default the published ones. */
    filters: z.array(filter).min(1).max(20),
  })
  .partial();

const cost = { area: z.number(), delayPs: z.number(), slackPs: z.number().nullable() };
/** An estimate comes from the optimiser's own model. */
const estimate = z.object({ fit: z.number(), ...cost });
const areaUnit = z.enum(['µm²', 'µm']);

/** Estimates are scaled so that the input's logic has `measuredFit`, if that is given. */
const planRequest = designRequest.extend({
  ...hardeningOptions.shape,
  measuredFit: z.number().min(0).optional(),
});

const outcome = z.object({
  areaUnit,
  stoppedBy: limit,
  /** The budgets that the best netlist does not meet. */
  unmet: z.array(limit),
  /** What no choice of cells in the area budget gets below, to first order and with delay free. */
  floorFit: z.number(),
  warnings,
  statistics,
});

/** The input comes first, and the best netlist last. */
const planResult = outcome.extend({ curve: z.array(estimate.extend({ changes: z.array(change) })) });

/** These figures come from a run of the method `auto`. */
const measured = z.object({
  fit: z.number(),
  interval,
  flipFlopFit: z.number(),
  totalFit: z.number(),
  endpointsFit: z.number(),
  ...cost,
  seed: z.int(),
});

const hardenResult = outcome.extend({
  name: z.string(),
  library: z.string(),
  moves: z.array(move),
  objective,
  before: measured,
  after: measured,
  curve: z.array(estimate),
  changes: z.array(change),
  /** It includes loading and characterizing, but not the runs before and after. */
  searchSeconds: z.number(),
});

const changesFormat = z.enum(['verilog', 'csv', 'tcl']);

const beforeAndAfter = <T extends z.ZodType>(each: T): z.ZodObject<Record<'before' | 'after', T>> =>
  z.object({ before: each, after: each });

/** The gate's likeliest error, without the changes and with them. Missing where no strike flips the gate. */
const strikePairResult = z.object({
  pair: z
    .object({
      strike,
      vector: z.string(),
      capture: beforeAndAfter(z.number()),
      /** The struck gate's output, and the last net that the pulse reached before. */
      nets: z.array(beforeAndAfter(curve).extend({ name: z.string() })),
    })
    .optional(),
});

export const HARDENING_CALLS = {
  harden: {
    request: designRequest.extend({
      ...hardeningOptions.shape,
      precision: z.number().min(0.0005).max(1).optional(),
    }),
    result: hardenResult,
  },
  planHardening: { request: planRequest, result: planResult },
  whatIf: {
    /** `resize` has a cell for each gate that is resized on top of `changes`. `gate` asks for the sizes that one can have. */
    request: planRequest.extend({
      resize: z.record(z.string(), z.string()).optional(),
      gate: z.string().optional(),
    }),
    result: z.object({
      areaUnit,
      before: estimate,
      after: estimate,
      changes: z.array(change),
      warnings,
      /** Smallest first; empty for a gate that is not free. */
      sizes: z.array(z.object({ cell: z.string(), area: z.number(), isChosen: z.boolean() })),
    }),
  },
  strikeBeforeAndAfter: { request: designRequest.extend({ gate: z.string() }), result: strikePairResult },
  exportChanges: {
    request: designRequest.extend({ format: changesFormat }),
    /** `inputs` are all the files that were read, with those that they include. */
    result: exported.extend({ inputs: z.array(z.string()) }),
  },
};

export type Move = z.infer<typeof move>;
export type Objective = z.infer<typeof objective>;
export type Limit = z.infer<typeof limit>;
export type Estimate = z.infer<typeof estimate>;
export type HardeningOptions = z.infer<typeof hardeningOptions>;
export type Plan = z.infer<typeof planResult>;
export type Hardened = z.infer<typeof hardenResult>;
export type ChangesFormat = z.infer<typeof changesFormat>;
export type StrikePair = NonNullable<z.infer<typeof strikePairResult>['pair']>;
