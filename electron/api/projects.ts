/** These calls manage projects, their runs and their saved views. */
import { z } from 'zod';
import {
  analyzeRequest,
  analyzeResult,
  bddOptions,
  designInputs,
  designRequest,
  exported,
  name,
  studyRequest,
  threads,
} from './analysis.ts';
import { change } from './changes.ts';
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

const projectRequest = z.object({ project: z.int() });
const runRequest = z.object({ run: z.int() });

const runSummary = analyzeResult
  .pick({ library: true, method: true, seed: true, settings: true, fit: true, interval: true })
  .extend({ id: z.int(), createdAt: z.string(), seconds: z.number(), source: z.string() })
  .extend({ changeCount: z.int().optional() });

const projectResult = z.object({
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

const runResult = z.object({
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

const reportFormat = z.enum(['html', 'csv', 'json']);

export const PROJECT_CALLS = {
  listProjects: {
    request: z.object({}),
    result: z.object({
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
    }),
    isLookUp: true,
  },
  openFile: {
    /** A netlist, or an exported project. A browser has no path for a dropped file, so it sends the bytes. */
    request: z.object({
      file: z.string().min(1),
      base64: z.string().optional(),
      /** Makes a new project of this name, even if the netlist already has one. */
      name: name.optional(),
    }),
    result: projectResult,
  },
  openProject: { request: projectRequest, result: projectResult },
  showProject: { request: projectRequest, result: projectResult },
  updateProject: {
    request: projectRequest.extend({
      name: name.optional(),
      choices: choices.optional(),
      /** Takes in the file as it now is. */
      reload: z.boolean().optional(),
    }),
    result: projectResult,
  },
  duplicateProject: { request: projectRequest.extend({ name: name.optional() }), result: projectResult },
  deleteProject: { request: projectRequest, result: z.object({}) },
  exportProject: { request: projectRequest, result: exported },
  saveView: { request: projectRequest.extend({ view }), result: projectResult },
  deleteView: { request: projectRequest.extend({ name }), result: projectResult },
};

export const RUN_CALLS = {
  runProject: { request: projectRequest.extend({ threads }), result: runResult },
  /** Runs a run's netlist with changes, by `auto` and with another seed. */
  keepChanges: { request: runRequest.extend({ changes: z.array(change), threads }), result: runResult },
  openRun: { request: runRequest, result: runResult },
  deleteRun: { request: runRequest, result: z.object({}) },
  sweepSupply: {
    request: runRequest.extend({ supplies: analyzeRequest.shape.supplies, threads }),
    result: analyzeResult.pick({ bySupply: true }),
  },
  /** Answers with all the studies that the run then has. */
  studyRun: {
    request: runRequest.extend({ studies: studyRequest.shape.studies, threads }),
    result: analyzeResult.pick({ studies: true }),
  },
  reportRun: { request: runRequest.extend({ format: reportFormat }), result: exported },
  compareRuns: {
    request: z.object({ before: z.int(), after: z.int() }),
    result: z.object({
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
    }),
  },
};

export type Choices = z.infer<typeof choices>;
export type View = z.infer<typeof view>;
export type Project = z.infer<typeof projectResult>;
export type RunSummary = z.infer<typeof runSummary>;
export type ReportFormat = z.infer<typeof reportFormat>;
