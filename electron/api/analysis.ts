/**
 * These calls analyse a whole design, and its request is the base of most others. `--json` prints the
 * results as they are.
 */
import { z } from 'zod';
import { change } from './changes.ts';
import { strikeEvent } from './events.ts';
import { settingsSchema } from './settings.ts';
import { statistics } from './statistics.ts';
import { flipFlopFit, studies, studyOptions } from './studies.ts';

export const interval = z.tuple([z.number(), z.number()]);
export const warnings = z.array(z.string());
export const name = z.string().regex(/^[^\p{Cc}]{1,100}$/u, 'expected 1 to 100 printable characters');
/** A file for the caller to save. */
export const exported = z.object({ fileName: z.string(), text: z.string() });
export const threads = z.int().min(1).max(1024).optional();

/** `sources` say where each default comes from: a publication, the library, or our estimate. */
export const defaults = z.object({ settings: settingsSchema, sources: z.record(z.string(), z.string()) });

const file = z.string().min(1);

/** What a design flow has beside the netlist. `verilog` has more of its modules. */
const flowFiles = z
  .object({
    verilog: z.array(file),
    sdc: file,
    def: file,
    lef: z.array(file),
    spef: file,
    saif: file,
    vcd: file,
  })
  .partial();

const workloadChoices = flowFiles.pick({ saif: true, vcd: true }).extend({
  /** The design's place in the dump, such as `tb/dut`; by default the one that fits best. */
  scope: z.string().optional(),
  /** For inputs and flip-flops, by name or pattern, the probability of being 1. A later one overrides an earlier. */
  probabilities: z.record(z.string(), z.number().min(0).max(1)).optional(),
  /** Of the flip-flops that nothing else gives: simulated from reset, which is the default, or uniform. */
  states: z.enum(['reset', 'uniform']).optional(),
});

/** All that says what is analysed, apart from the netlist, the library and the settings. */
export const designInputs = flowFiles.extend({
  ...workloadChoices.shape,
  top: z.string().optional(),
  /** Names or patterns of the cells that are to be black boxes. */
  blackBoxes: z.array(z.string()).optional(),
  /** With any list, even an empty one, the netlist is mapped, changed, written as Verilog and read again. */
  changes: z.array(change).optional(),
});

export const designRequest = designInputs.extend({
  netlist: z.string().min(1),
  /** The hash of a project's stored copy, which is then read in place of all the files. */
  source: z.string().optional(),
  library: z.string().optional(),
  settings: settingsSchema.partial().optional(),
  seed: z.int().min(0).optional(),
  threads,
});

/** The instances that have no transistors, and are black boxes. `areaShare` needs Liberty's area of every cell. */
export const leftOut = z.object({
  instances: z.int(),
  share: z.number(),
  areaShare: z.number().optional(),
  cells: z.array(z.object({ cell: z.string(), count: z.int() })),
});

const workloadSummary = z.object({
  source: z.enum(['independent', 'reset', 'saif', 'vcd']),
  scope: z.string().optional(),
  /** Those of the VCD, or of each sequence that was simulated from reset. */
  cycles: z.int().optional(),
  /** The inputs that were found to reset the design, at that level. */
  resets: z.array(z.object({ name: z.string(), level: z.int() })),
  /** The inputs and flip-flops whose probability the user or SDC gives. */
  statedCount: z.int(),
});

/** `fit` is of the logic. All but `ownFit` include the modules inside it. */
const moduleFit = z.object({
  name: z.string(),
  module: z.string().optional(),
  gates: z.int(),
  fit: z.number(),
  ownFit: z.number(),
  flipFlops: z.int(),
  flipFlopFit: z.number(),
  totalFit: z.number(),
  /** Strikes that flip a gate's output or a flip-flop, and the share of those that is never captured. */
  rawFit: z.number(),
  safeFraction: z.number(),
});

/** Left, bottom, width and height. */
const box = z.tuple([z.number(), z.number(), z.number().min(0), z.number().min(0)]);

export const method = z.enum(['auto', 'descriptor', 'transient', 'bdd', 'mepp']);

export const bddOptions = z
  .object({
    /** With 1 the circuit is not partitioned. By default a part is halved wherever an event needs more nodes than the budget. */
    partitions: z.int().min(1).max(100_000),
    /** Each thread may have this many BDD nodes. */
    nodeBudget: z
      .int()
      .min(1000)
      .max(2 ** 27),
    /** At a cut, the ways with less of a gate's rate than this are pooled. */
    prune: z.number().min(0).max(1),
  })
  .partial();

export const analyzeRequest = designRequest.extend({
  method: method.optional(),
  /** The half-width of the 95% interval, over the FIT. */
  precision: z.number().min(0.0005).max(1).optional(),
  /** Samples so many, rounded up to whole batches, whatever the precision. */
  strikes: z.int().min(1).max(1e11).optional(),
  plainPaths: z.boolean().optional(),
  ...bddOptions.shape,
  studies: studyOptions.optional(),
  /** Other supply voltages at which to compute the FIT too. */
  supplies: z.array(settingsSchema.shape.vdd).min(1).max(50).optional(),
});

export const analyzeResult = z.object({
  name: z.string(),
  library: z.string(),
  /** The hash covers the library's cells and model cards. */
  libraryHash: z.string(),
  method,
  seed: z.int(),
  settings: settingsSchema,
  fit: z.number(),
  interval: interval.nullable(),
  /** Of `bdd` and `mepp`, the mean error susceptibility: how many endpoints capture a strike, on average. */
  susceptibility: z.number().optional(),
  /** `parts` is the most that any event met; with 1, the logic is exact. */
  bdd: z.object({ parts: z.int(), peakNodes: z.int(), nodeBudget: z.int(), prune: z.number() }).optional(),
  /** The flip-flops' own upsets that the next clock edge captures, and that with `fit`. */
  flipFlopFit: z.number(),
  totalFit: z.number(),
  flipFlops: z.array(flipFlopFit),
  /** Highest first. A generic gate that is built from several cells has their names joined by `+`. */
  gates: z.array(z.object({ name: z.string(), cell: z.string(), fit: z.number(), boxUm: box.optional() })),
  /** The top comes first. */
  modules: z.array(moduleFit),
  leftOut: leftOut.optional(),
  workload: workloadSummary,
  /** The wires' capacitance came from this source, the best that there was. */
  wires: z.enum(['spef', 'placement', 'pins']),
  dieUm: box.optional(),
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
  studies: studies.optional(),
  sampledStrikes: z.int(),
  statistics,
  warnings,
});

export const studyRequest = analyzeRequest
  .omit({ strikes: true, plainPaths: true, supplies: true })
  .extend({ studies: studyOptions });

export const engine = z.enum(['table', 'ngspice']);

export const ANALYSIS_CALLS = {
  analyze: { request: analyzeRequest, result: analyzeResult },
  study: { request: studyRequest, result: z.object({ name: z.string(), studies, warnings }) },
};

export type DesignRequest = z.infer<typeof designRequest>;
export type AnalyzeResult = z.infer<typeof analyzeResult>;
export type DesignInputs = z.infer<typeof designInputs>;
export type FlowFiles = z.infer<typeof flowFiles>;
export type WorkloadChoices = z.infer<typeof workloadChoices>;
export type WorkloadSummary = z.infer<typeof workloadSummary>;
export type FlipFlopFit = z.infer<typeof flipFlopFit>;
export type LeftOut = z.infer<typeof leftOut>;
export type ModuleFit = z.infer<typeof moduleFit>;
export type Box = z.infer<typeof box>;
export type Exported = z.infer<typeof exported>;
export type BddOptions = z.infer<typeof bddOptions>;
export type Method = z.infer<typeof method>;
export type NamedEvent = z.infer<typeof strikeEvent>;

export const FLOW_FILE_KINDS = flowFiles.keyof().options;
