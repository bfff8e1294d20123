/** Every call that the service answers, and the messages that carry calls between processes. */
import { z } from 'zod';
import * as analysis from './analysis.ts';
import * as atpg from './atpg.ts';
import * as lab from './convergence.ts';
import * as hardening from './hardening.ts';
import * as inspection from './inspection.ts';
import * as latches from './latches.ts';
import * as libraries from './libraries.ts';
import * as logic from './logic.ts';
import type { Part } from './parts.ts';
import * as projects from './projects.ts';
import * as shards from './shards.ts';
import { STORE_CALLS, type StoreTrouble } from './store.ts';
import * as testability from './testability.ts';
import * as timing from './timing.ts';

const nothing = z.object({});

const examplesResult = z.object({
  examples: z.array(z.object({ title: z.string(), about: z.string(), netlist: z.string() })),
});

/** For the file chooser in a browser, which cannot see the server's disk. */
const folderResult = z.object({
  path: z.string(),
  parent: z.string(),
  entries: z.array(z.object({ name: z.string(), path: z.string(), isFolder: z.boolean() })),
});

export const CALLS = {
  info: { request: analysis.designRequest, result: analysis.infoResult },
  analyze: { request: analysis.analyzeRequest, result: analysis.analyzeResult },
  strike: { request: analysis.strikeRequest, result: analysis.strikeResult },
  timing: { request: timing.timingRequest, result: timing.timingResult },
  exportVerilog: {
    request: analysis.designRequest,
    result: analysis.exported.extend({ warnings: analysis.warnings }),
  },
  study: { request: analysis.studyRequest, result: analysis.studyResult },
  harden: { request: hardening.hardenRequest, result: hardening.hardenResult },
  planHardening: { request: hardening.planRequest, result: hardening.planResult },
  whatIf: { request: hardening.whatIfRequest, result: hardening.whatIfResult },
  strikeBeforeAndAfter: { request: hardening.strikePairRequest, result: hardening.strikePairResult },
  exportChanges: { request: hardening.exportRequest, result: hardening.exportResult },
  /** Runs a run's netlist with changes, by `auto` and with another seed. */
  keepChanges: { request: hardening.keepRequest, result: projects.runResult },
  signals: { request: logic.signalsRequest, result: logic.signalsResult },
  masking: { request: logic.maskingRequest, result: logic.maskingResult },
  outputErrors: { request: logic.outputErrorsRequest, result: logic.outputErrorsResult },
  reliability: { request: logic.reliabilityRequest, result: logic.reliabilityResult },
  defects: { request: logic.logicRequest, result: logic.defectsResult },
  reconvergence: { request: logic.logicRequest, result: logic.reconvergenceResult },
  meetingsAt: { request: logic.meetingRequest, result: logic.meetingResult },
  compareMethods: { request: logic.compareRequest, result: logic.compareResult },
  testability: { request: testability.testabilityRequest, result: testability.testabilityResult },
  /** Of RTL; a netlist has none. */
  readSources: { request: analysis.designRequest, result: testability.sourcesResult },
  atpg: { request: atpg.atpgRequest, result: atpg.atpgResult },
  exportMutants: { request: atpg.mutantsRequest, result: atpg.mutantsResult },
  traceTest: { request: atpg.traceRequest, result: atpg.traceResult },
  strikeLatches: { request: latches.labRequest, result: latches.labResult },
  traceLatch: { request: latches.traceRequest, result: latches.traceResult },
  reportLatches: { request: latches.labResult, result: analysis.exported },
  inspectGate: { request: inspection.gateRequest, result: inspection.gateResult },
  drawCone: { request: inspection.coneRequest, result: inspection.cone },
  searchDesign: { request: inspection.searchRequest, result: inspection.searchResult },
  exportWaveforms: { request: inspection.exportRequest, result: analysis.exported },
  converge: { request: lab.convergeRequest, result: lab.convergeResult },
  waveforms: { request: inspection.waveformsRequest, result: inspection.waveformsResult },
  listLibraries: { request: nothing, result: libraries.listResult },
  importLibrary: { request: libraries.importRequest, result: libraries.importResult },
  showLibrary: { request: libraries.showRequest, result: libraries.showResult },
  removeLibrary: { request: libraries.libraryRequest, result: libraries.libraryRequest },
  characterize: { request: libraries.characterizeRequest, result: libraries.characterizeResult },
  previewLibrary: { request: libraries.previewRequest, result: libraries.previewResult },
  renameLibrary: { request: libraries.renameRequest, result: libraries.libraryRequest },
  exportLibrary: { request: libraries.libraryRequest, result: analysis.exported },
  loadLibrary: { request: libraries.loadRequest, result: libraries.importResult },
  cornerStatus: { request: libraries.cornerRequest, result: libraries.statusResult },
  characterizeCorner: { request: libraries.cornerRequest, result: libraries.statusResult },
  describeCell: { request: libraries.cellRequest, result: libraries.cellResult },
  cellCurves: { request: libraries.curvesRequest, result: libraries.curvesResult },
  analyzeShard: { request: shards.analysisShardRequest, result: shards.shardResult },
  characterizeShard: { request: shards.cornerShardRequest, result: shards.shardResult },
  /** Each does what all the shards would, and says what their fingerprint must be. */
  planAnalysis: { request: shards.analysisPlanRequest, result: shards.planResult },
  planCharacterization: { request: shards.cornerPlanRequest, result: shards.planResult },
  mergeShards: { request: shards.mergeRequest, result: shards.mergeResult },
  listProjects: { request: nothing, result: projects.listResult },
  openFile: { request: projects.openFileRequest, result: projects.projectResult },
  openProject: { request: projects.projectRequest, result: projects.projectResult },
  showProject: { request: projects.projectRequest, result: projects.projectResult },
  updateProject: { request: projects.updateRequest, result: projects.projectResult },
  duplicateProject: { request: projects.duplicateRequest, result: projects.projectResult },
  deleteProject: { request: projects.projectRequest, result: nothing },
  exportProject: { request: projects.projectRequest, result: analysis.exported },
  saveView: { request: projects.saveViewRequest, result: projects.projectResult },
  deleteView: { request: projects.deleteViewRequest, result: projects.projectResult },
  runProject: { request: projects.runProjectRequest, result: projects.runResult },
  openRun: { request: projects.runRequest, result: projects.runResult },
  deleteRun: { request: projects.runRequest, result: nothing },
  sweepSupply: { request: projects.sweepRequest, result: analysis.analyzeResult.pick({ bySupply: true }) },
  /** Answers with all the studies that the run then has. */
  studyRun: { request: projects.studyRunRequest, result: analysis.analyzeResult.pick({ studies: true }) },
  reportRun: { request: projects.reportRequest, result: analysis.exported },
  compareRuns: { request: projects.compareRequest, result: projects.compareResult },
  /** Stores those that it is given, and answers with all. */
  remember: { request: projects.preferences, result: projects.preferences },
  ...STORE_CALLS,
  listExamples: { request: nothing, result: examplesResult },
  listFolder: { request: z.object({ path: z.string().optional() }), result: folderResult },
};

export type CallName = keyof typeof CALLS;
export type Request<Name extends CallName> = z.infer<(typeof CALLS)[Name]['request']>;
export type Result<Name extends CallName> = z.infer<(typeof CALLS)[Name]['result']>;

export interface Progress {
  stage: string;
  /** From 0 to 1, within the stage. */
  fraction: number;
  /** The running estimate and its relative half-width, once there are any. */
  fit?: number;
  precision?: number;
  /** A cell whose status has changed, while a corner is characterized. */
  cell?: libraries.CellStatus;
}

export interface Failure {
  /** `input` is the user's to mend; `fault` is ours. */
  kind: 'input' | 'cancelled' | 'fault';
  message: string;
  /** The part of the request that is at fault, such as `['settings', 'clockPs']`. */
  key?: (string | number)[];
  /** The offending line of a file. */
  excerpt?: { line: number; text: string };
  /** Set if it is the database that cannot be used. */
  store?: StoreTrouble;
}

/** A call gets any number of progress replies, then the window's gets any parts, and then one result or failure. */
export type Reply = { progress: Progress } | { part: Part } | { result: unknown } | { failure: Failure };

export type ToService = { id: number } & ({ call: string; request: unknown } | { cancel: true });
export type FromService = { id: number } & Reply;
