/** Requests and results about projects, their runs and their saved views. */
import { z } from 'zod';
import {
  analyzeRequest,
  analyzeResult,
  bddOptions,
  designInputs,
  designRequest,
  name,
  studyRequest,
  threads,
} from './analysis.ts';
import { strikeEvent } from './events.ts';

/** What the next run is to use. */
export const choices = analyzeRequest
  .pick({ library: true, seed: true, settings: true, method: true, precision: true })
  .extend({ ...designInputs.shape, ...bddOptions.shape });

/** A place in the circuit view to come back to. */
export const view = z.object({
  name,
  gate: z.string(),
  event: strikeEvent.optional(),
  endpoint: z.string().optional(),
  rangePs: z.tuple([z.number(), z.number()]).optional(),
  cursorsPs: z.array(z.number()).optional(),
});

export const projectRequest = z.object({ project: z.int() });
export const runRequest = z.object({ run: z.int() });

const runSummary = analyzeResult
  .pick({ library: true, method: true, seed: true, settings: true, fit: true, interval: true })
  .extend({ id: z.int(), createdAt: z.string(), seconds: z.number(), source: z.string() })
  .extend({ changeCount: z.int().optional() });

export const listResult = z.object({
  /** The last one opened comes first. `fit` is that of its latest run. */
  projects: z.array(
    z.object({
      id: z.int(),
      name,
      netlist: z.string(),
      openedAt: z.string(),
      runCount: z.int(),
      fit: z.number().optional(),
    }),
  ),
});

export const projectResult = z.object({
  id: z.int(),
  name,
  /** The netlist's path, or its bare name if the project is not linked to a file. */
  netlist: z.string(),
  /** The hash of the stored copy. */
  source: z.string(),
  /** How the file on disk compares with that copy. */
  file: z.enum(['same', 'changed', 'missing', 'unlinked']),
  choices,
  /** Newest first. */
  runs: z.array(runSummary),
  views: z.array(view),
});

/** A netlist, or an exported project. A browser has no path for a dropped file, so it sends the bytes. */
export const openFileRequest = z.object({
  file: z.string().min(1),
  base64: z.string().optional(),
  /** Makes a new project of this name, even if the netlist already has one. */
  name: name.optional(),
});

export const updateRequest = projectRequest.extend({
  name: name.optional(),
  choices: choices.optional(),
  /** Takes in the file as it now is. */
  reload: z.boolean().optional(),
});

export const duplicateRequest = projectRequest.extend({ name: name.optional() });
export const runProjectRequest = projectRequest.extend({ threads });
export const saveViewRequest = projectRequest.extend({ view });
export const deleteViewRequest = projectRequest.extend({ name });

export const runResult = z.object({
  id: z.int(),
  seconds: z.number(),
  /** The choices that it was run with. */
  choices,
  /** Names the run's own netlist, library and settings to the calls that inspect it. */
  request: designRequest,
  result: analyzeResult,
  /** Whether its library has since been replaced or deleted. */
  libraryChanged: z.boolean(),
});

export const sweepRequest = runRequest.extend({ supplies: analyzeRequest.shape.supplies, threads });

export const studyRunRequest = runRequest.extend({ studies: studyRequest.shape.studies, threads });

export const reportFormat = z.enum(['html', 'csv', 'json']);
export const reportRequest = runRequest.extend({ format: reportFormat });

export const compareRequest = z.object({ before: z.int(), after: z.int() });

export const compareResult = z.object({
  before: runSummary,
  after: runSummary,
  differences: z.array(z.object({ what: z.string(), before: z.string(), after: z.string() })),
  /** The largest change first. A gate that one run lacks has null there. */
  gates: z.array(
    z.object({
      name: z.string(),
      cell: z.string(),
      change: z.number(),
      before: z.number().nullable(),
      after: z.number().nullable(),
    }),
  ),
});

/** What the window remembers between starts, such as the sizes of its panes. */
export const preferences = z.object({ preferences: z.record(z.string(), z.string()) });

export type Choices = z.infer<typeof choices>;
export type View = z.infer<typeof view>;
export type Project = z.infer<typeof projectResult>;
export type RunSummary = z.infer<typeof runSummary>;
export type ReportFormat = z.infer<typeof reportFormat>;
