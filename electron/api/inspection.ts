/** Requests and results about one gate and one strike. Nets go by number, which holds for one netlist and library. */
import { z } from 'zod';
import { designRequest, engine, interval, strike, strikeEvent } from './analysis.ts';

export const gateRequest = designRequest.extend({ gate: z.string() });

const cone = z.object({
  gates: z.array(
    z.object({
      name: z.string(),
      /** The file's gate that it is, or is part of. */
      instance: z.string(),
      cell: z.string(),
      symbol: z.enum(['and', 'or', 'xor', 'buffer', 'box']),
      inverted: z.boolean(),
      pins: z.array(z.object({ name: z.string(), net: z.int() })),
      output: z.int(),
    }),
  ),
  nets: z.array(z.object({ net: z.int(), name: z.string(), endpoints: z.array(z.string()) })),
  /** Gates of the fan-out cone that are left out. */
  hiddenGates: z.int(),
});

/** A site in one state, with the vector and charge of its likeliest error. */
const site = strike.extend({
  vector: z.string(),
  /** Such as `A=1 B=0`. */
  state: z.string(),
  areaUm2: z.number(),
  criticalFc: z.number(),
});

export const gateResult = z.object({ cone, sites: z.array(site) });

export const waveformsRequest = designRequest.extend({
  event: strikeEvent,
  engine: engine.optional(),
  /** The endpoint whose path is traced; by default the one that is likeliest to capture. */
  endpoint: z.string().optional(),
  /** Nets whose logic value is wanted. */
  nets: z.array(z.int().min(0)).optional(),
});

const curve = z.object({ timesPs: z.array(z.number()), values: z.array(z.number()) });

const trace = z.object({
  name: z.string(),
  /** How many gates lie between the struck one and this; -1 for the struck node inside its cell. */
  depth: z.int(),
  volts: curve,
  widthPs: z.number(),
  heightV: z.number(),
  weibull: z
    .object({ a: z.number(), b: z.number(), c: z.number(), error: z.number(), volts: curve })
    .optional(),
});

export const waveformsResult = z.object({
  vdd: z.number(),
  /** By when everything of interest is over. */
  endPs: z.number(),
  currentMa: curve,
  traces: z.array(trace),
  /** The wrong endpoints, likeliest to capture first. `spansPs` are the times of a clock edge that capture. */
  endpoints: z.array(
    z.object({
      name: z.string(),
      wrongPs: z.array(interval),
      spansPs: z.array(interval),
      capture: z.number(),
    }),
  ),
  /** The endpoint that the last trace is on. */
  endpoint: z.string().optional(),
  capture: z.number(),
  outcome: z.enum(['belowCritical', 'logicallyMasked', 'attenuated', 'missesWindow', 'captured']),
  nets: z.array(z.object({ net: z.int(), value: z.int(), isWrong: z.boolean() })),
});

export type Cone = z.infer<typeof cone>;
export type SiteChoice = z.infer<typeof site>;
export type Curve = z.infer<typeof curve>;
export type Trace = z.infer<typeof trace>;
