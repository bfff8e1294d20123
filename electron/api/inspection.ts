/** These calls inspect one gate and one strike. Nets go by number, which holds for one netlist and library. */
import { z } from 'zod';
import { designRequest, engine, exported, interval } from './analysis.ts';
import { strike, strikeEvent } from './events.ts';

const gateRequest = designRequest.extend({ gate: z.string() });

export const cone = z.object({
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
  nets: z.array(
    z.object({
      net: z.int(),
      name: z.string(),
      /** A pin has the name of its instance, and a flip-flop's pin that of its clock net too. */
      endpoints: z.array(
        z.object({ name: z.string(), instance: z.string().optional(), clock: z.string().optional() }),
      ),
      hasHiddenDriver: z.boolean(),
      hiddenReaders: z.int(),
    }),
  ),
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

const waveformsRequest = designRequest.extend({
  event: strikeEvent,
  engine: engine.optional(),
  /** The endpoint whose path is traced; by default the one that is likeliest to capture. */
  endpoint: z.string().optional(),
  /** Also finds the first strike's critical charge, which costs more simulation. */
  withCritical: z.boolean().optional(),
  /** Adds the voltages at that page of the wrong endpoints, counting from 0. */
  endpointPage: z.int().min(0).optional(),
});

const waveformFormat = z.enum(['svg', 'csv', 'raw', 'deck']);

export const curve = z.object({ timesPs: z.array(z.number()), values: z.array(z.number()) });

const trace = z.object({
  name: z.string(),
  /** How many gates lie between the struck one and this; -1 for the struck node inside its cell. */
  depth: z.int(),
  volts: curve,
  widthPs: z.number(),
  /** A node inside a stack may still be wrong when all else is at rest. It then has no true width, and no fit. */
  returns: z.boolean(),
  heightV: z.number(),
  weibull: z
    .object({ a: z.number(), b: z.number(), c: z.number(), error: z.number(), volts: curve })
    .optional(),
});

const waveformsResult = z.object({
  vdd: z.number(),
  clockPs: z.number(),
  /** By when everything of interest is over. */
  endPs: z.number(),
  /** The first strike's, and those of a multiple event's others. */
  currentMa: curve,
  furtherCurrentsMa: z.array(curve),
  traces: z.array(trace),
  /** The wrong endpoints, likeliest to capture first. `spansPs` are the times of a clock edge that capture. */
  endpoints: z.array(
    z.object({
      name: z.string(),
      wrongPs: z.array(interval),
      spansPs: z.array(interval),
      capture: z.number(),
      volts: curve.optional(),
    }),
  ),
  /** The endpoint that the last trace is on. */
  endpoint: z.string().optional(),
  capture: z.number(),
  outcome: z.enum(['belowCritical', 'logicallyMasked', 'attenuated', 'missesWindow', 'captured']),
  /** The struck cell's state, with input i in bit i, and whether the struck junction is reverse-biased in it. */
  state: z.int(),
  isSensitive: z.boolean(),
  /** Null if no charge flips the gate's output. */
  criticalFc: z.number().nullable().optional(),
  /** One bit for each net: its value at rest. */
  values: z.string(),
  wrongNets: z.array(z.int()),
  /** The nets from the struck gate to the last trace. */
  path: z.array(z.int()),
  /** The gates that a pulse enters and does not leave. `net` is the output. */
  stops: z.array(
    z.object({ net: z.int(), gate: z.string(), kind: z.enum(['logical', 'electrical']), why: z.string() }),
  ),
});

export const INSPECTION_CALLS = {
  inspectGate: {
    request: gateRequest,
    result: z.object({
      /** Likeliest first. */
      sites: z.array(site),
      /** The cells that it is built from. */
      parts: z.array(z.object({ instance: z.string(), cell: z.string() })),
      /** These name the input or flip-flop that each bit of a vector sets. */
      digitNames: z.array(z.string()),
    }),
  },
  drawCone: {
    /** The cone always has the gate, its drivers and its nearest readers. */
    request: gateRequest.extend({
      /** Nets whose drivers are added, and nets whose readers are. */
      driversOf: z.array(z.int().min(0)).optional(),
      readersOf: z.array(z.int().min(0)).optional(),
    }),
    result: cone,
  },
  searchDesign: {
    request: designRequest.extend({ text: z.string() }),
    /** Best first. `gate` drives the net or endpoint; if none does, it reads it. */
    result: z.object({
      matches: z.array(
        z.object({ name: z.string(), kind: z.enum(['gate', 'endpoint', 'net']), gate: z.string() }),
      ),
    }),
  },
};

export const WAVEFORM_CALLS = {
  waveforms: { request: waveformsRequest, result: waveformsResult },
  exportWaveforms: { request: waveformsRequest.extend({ format: waveformFormat }), result: exported },
};

export type Cone = z.infer<typeof cone>;
export type SiteChoice = z.infer<typeof site>;
export type Waveforms = z.infer<typeof waveformsResult>;
export type WaveformFormat = z.infer<typeof waveformFormat>;
export type Curve = z.infer<typeof curve>;
export type Trace = z.infer<typeof trace>;
