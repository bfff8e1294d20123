/** Requests and results about a whole design. The command line prints these results as they are under `--json`. */
import { z } from 'zod';
import { settingsSchema } from './settings.ts';

export const interval = z.tuple([z.number(), z.number()]);
export const warnings = z.array(z.string());
export const name = z.string().regex(/^[^\p{Cc}]{1,100}$/u, 'expected 1 to 100 printable characters');
/** A file for the caller to save. */
export const exported = z.object({ fileName: z.string(), text: z.string() });
export const threads = z.int().min(1).max(1024).optional();

/** Where each default comes from: a paper, the library, or our estimate. */
export const defaults = z.object({ settings: settingsSchema, sources: z.record(z.string(), z.string()) });

export const designRequest = z.object({
  netlist: z.string().min(1),
  /** The hash of a project's stored copy, which is then read in place of the file. */
  source: z.string().optional(),
  top: z.string().optional(),
  library: z.string().optional(),
  settings: settingsSchema.partial().optional(),
  seed: z.int().min(0).optional(),
  threads,
});

export const infoResult = z.object({
  name: z.string(),
  library: z.string(),
  inputs: z.int(),
  outputs: z.int(),
  gates: z.int(),
  flipFlops: z.int(),
  warnings,
});

export const method = z.enum(['auto', 'descriptor', 'transient']);

export const analyzeRequest = designRequest.extend({
  method: method.optional(),
  /** The half-width of the 95% interval, over the FIT. */
  precision: z.number().min(0.0005).max(1).optional(),
  plainPaths: z.boolean().optional(),
  /** Other supply voltages at which to compute the FIT too. */
  supplies: z.array(settingsSchema.shape.vdd).min(1).max(50).optional(),
});

export const analyzeResult = z.object({
  name: z.string(),
  library: z.string(),
  /** Of its cells and model cards. */
  libraryHash: z.string(),
  method,
  seed: z.int(),
  settings: settingsSchema,
  fit: z.number(),
  interval: interval.nullable(),
  /** Highest first. A generic gate that is built from several cells has their names joined by `+`. */
  gates: z.array(z.object({ name: z.string(), cell: z.string(), fit: z.number() })),
  endpoints: z.array(z.object({ name: z.string(), fit: z.number() })),
  /** The FIT that is left after each step. */
  waterfall: z.object({
    strikes: z.number(),
    flipping: z.number(),
    reaching: z.number(),
    wrong: z.number(),
    captured: z.number(),
  }),
  /** The share of all strikes that each kind of masking removes. */
  masking: z.object({ electrical: z.number(), logical: z.number(), latchWindow: z.number() }),
  /** The rate of pulses at the endpoints in each bin of width. The last bin has all the wider ones too. */
  widths: z.object({ binPs: z.number(), fit: z.array(z.number()) }),
  /** The same strikes under other clock periods. */
  byClock: z.array(z.object({ clockPs: z.number(), fit: z.number() })),
  bySupply: z.array(z.object({ vdd: z.number(), fit: z.number(), interval: interval.nullable() })).optional(),
  sampledStrikes: z.int(),
  warnings,
});

export const strike = z.object({
  instance: z.string(),
  node: z.string(),
  junction: z.enum(['n', 'p']),
  chargeFc: z.number().min(0).max(10000),
});

export const strikeEvent = z.object({
  vector: z.string().regex(/^[01]*$/, 'expected only the digits 0 and 1'),
  strikes: z.array(strike).min(1),
});

export const engine = z.enum(['table', 'ngspice']);

export const strikeRequest = designRequest.extend({
  events: z.array(strikeEvent),
  engine: engine.optional(),
});

export const strikeResult = z.object({
  events: z.array(z.object({ wrongPs: z.record(z.string(), z.array(interval)), capture: z.number() })),
  warnings,
});

export type DesignRequest = z.infer<typeof designRequest>;
export type AnalyzeResult = z.infer<typeof analyzeResult>;
export type Exported = z.infer<typeof exported>;
export type Method = z.infer<typeof method>;
export type NamedEvent = z.infer<typeof strikeEvent>;
