/** These calls manage cell libraries and characterize them. */
import { z } from 'zod';
import { defaults, exported, name, threads, warnings } from './analysis.ts';
import { xyPlot } from './plots.ts';
import { settingsSchema } from './settings.ts';

const skipped = z.array(z.object({ cell: z.string(), reason: z.string() }));

const libraryRequest = z.object({ name: z.string() });

const importRequest = z.object({
  name,
  cells: z.array(z.string()).min(1),
  models: z.array(z.string()),
  liberty: z.string().optional(),
  /** The `.lib` section of the model files; by default the typical one. */
  process: z.string().optional(),
  /** For a model name that the cells use, the name of its card. */
  deviceMap: z.record(z.string(), z.string()).optional(),
  vdd: settingsSchema.shape.vdd,
});

const importResult = z.object({ name: z.string(), cells: z.int(), skipped, warnings });

export const characterizeRequest = libraryRequest.extend({
  /** By default every logic cell. */
  cells: z.array(z.string()).min(1).optional(),
  /** By default three times the cell's own input capacitance. */
  loadFf: z.number().min(0).max(1e5).optional(),
  settings: settingsSchema.partial().optional(),
  threads,
});

export const characterizeResult = z.object({
  /** The cells that the simulator gave up on. */
  skipped,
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

/** The conditions that a characterization holds for. */
const corner = settingsSchema.pick({ vdd: true, temperatureC: true, tauPs: true });

const cornerRequest = characterizeRequest.omit({ loadFf: true });

const cellStatus = z.object({
  name: z.string(),
  status: z.enum(['missing', 'running', 'cached', 'stale', 'failed']),
  reason: z.string().optional(),
});

export const statusResult = z.object({
  corner,
  /** The library's nominal one, and all at which anything was measured. */
  corners: z.array(corner),
  cells: z.array(cellStatus),
});

const cellRequest = libraryRequest.extend({ cell: z.string() });

/** Nodes are numbered: the cell's own (its output first), its inputs, ground, the supply. */
const cellResult = z.object({
  nodes: z.array(z.string()),
  inputs: z.array(z.string()),
  transistors: z.array(
    z.object({
      polarity: z.enum(['n', 'p']),
      widthUm: z.number(),
      drain: z.int(),
      gate: z.int(),
      source: z.int(),
    }),
  ),
  /** For each state: every node's level, null where it floats, and the reverse-biased junctions. */
  states: z.array(
    z.object({
      name: z.string(),
      levels: z.array(z.int().nullable()),
      sites: z.array(z.object({ node: z.int(), junction: z.enum(['n', 'p']), areaUm2: z.number() })),
    }),
  ),
});

export const LIBRARY_CALLS = {
  listLibraries: {
    request: z.object({}),
    result: z.object({
      /** `projects` are those that use it. */
      libraries: z.array(
        z.object({ name: z.string(), builtIn: z.boolean(), vdd: z.number(), projects: z.array(z.string()) }),
      ),
    }),
    isLookUp: true,
  },
  importLibrary: { request: importRequest, result: importResult },
  showLibrary: {
    /** `settings`, if given, are checked against the library's. */
    request: libraryRequest.extend({ settings: settingsSchema.partial().optional() }),
    result: z.object({
      name: z.string(),
      cells: z.array(
        z.object({
          name: z.string(),
          kind: z.enum(['logic', 'composite', 'sequential', 'macro', 'physical']),
          areaUm2: z.number().optional(),
          inputs: z.array(z.string()),
          outputs: z.array(z.string()),
          /** The output for each state, where input i is bit i of the state. */
          truth: z.string().optional(),
        }),
      ),
      skipped,
      defaults,
    }),
  },
  removeLibrary: { request: libraryRequest, result: libraryRequest },
  previewLibrary: {
    request: importRequest.omit({ name: true, vdd: true }),
    /** What an import of these files would give. `devices` are the names of the transistors' models. */
    result: z.object({
      cells: z.array(z.object({ name: z.string(), kind: z.string(), pins: z.array(z.string()) })),
      skipped,
      supplies: z.array(z.string()),
      grounds: z.array(z.string()),
      devices: z.array(z.string()),
      processes: z.array(z.string()),
      /** The supply that Liberty was made for. */
      vdd: z.number().optional(),
      warnings,
    }),
  },
  renameLibrary: { request: libraryRequest.extend({ newName: name }), result: libraryRequest },
  exportLibrary: { request: libraryRequest, result: exported },
  loadLibrary: {
    /** A library that was exported. A name that is in use for other cells gets a number. */
    request: z.object({ file: z.string(), name: name.optional() }),
    result: importResult,
  },
  describeCell: { request: cellRequest, result: cellResult },
};

export const CORNER_CALLS = {
  characterize: { request: characterizeRequest, result: characterizeResult },
  cornerStatus: { request: cornerRequest, result: statusResult },
  characterizeCorner: { request: cornerRequest, result: statusResult },
  cellCurves: {
    request: cellRequest.extend({
      settings: settingsSchema.partial().optional(),
      /** By default one in which most inputs matter. */
      state: z.int().min(0).optional(),
      loadFf: characterizeRequest.shape.loadFf,
    }),
    /** Critical charges, pulse families, transfer curves and transistor curves, in that order. */
    result: z.object({
      state: z.int(),
      stateName: z.string(),
      loadFf: z.number(),
      plots: z.array(xyPlot),
    }),
  },
};

export type Corner = z.infer<typeof corner>;
export type CellStatus = z.infer<typeof cellStatus>;
export type CellDrawing = z.infer<typeof cellResult>;
