/** The calls about a whole design. */
import type { DesignRequest } from '../api/analysis.ts';
import type { Request, Result } from '../api/contract.ts';
import { range, sum } from '../engine/arrays.ts';
import { bindNetlist } from '../engine/circuit/bind.ts';
import { CellMismatch, countParts } from '../engine/circuit/cell-instances.ts';
import { cellOf } from '../engine/circuit/circuit.ts';
import { LANES } from '../engine/kernels.ts';
import { type AnalysisOptions, analyze as analyzeSubject } from '../engine/ser/analyze.ts';
import { captureChance } from '../engine/ser/capture.ts';
import { maskingShares } from '../engine/ser/strike-rate.ts';
import { resolveSettings } from '../engine/settings.ts';
import { eventReader } from '../engine/transient/named-events.ts';
import { wrongEndpoints } from '../engine/transient/pulse-path.ts';
import type { StrikeEvent, WrongNets } from '../engine/transient/strike-simulator.ts';
import { fixedLoadsFf, type Subject, transientModel } from '../engine/transient/transient-model.ts';
import { reporting } from '../engine/workshop.ts';
import type { Job } from './job.ts';
import { type Context, DEFAULT_SEED } from './workspace.ts';

export const DEFAULT_PRECISION = 0.02;

export function info(request: Request<'info'>, { workspace }: Context): Result<'info'> {
  const { netlist, library } = workspace.read(request);
  resolveSettings(library, request.settings);
  const counts = countParts(netlist, library);
  let warnings: string[];
  try {
    ({ warnings } = bindNetlist(netlist, library));
  } catch (error) {
    // The counts hold, though this library could not analyse the design.
    if (!(error instanceof CellMismatch)) throw error;
    warnings = [...netlist.warnings, error.message];
  }
  return { name: netlist.name, library: library.name, ...counts, warnings };
}

export async function analyze(
  request: Request<'analyze'>,
  { workspace, job }: Context,
): Promise<Result<'analyze'>> {
  const { method = 'auto', precision = DEFAULT_PRECISION, seed = DEFAULT_SEED, plainPaths } = request;
  const subject = workspace.subject(request, job);
  const { design, library, settings } = subject;
  const analysis = await analyzeSubject(job, subject, { method, precision, seed, plainPaths });
  const { fit, interval, waterfall } = analysis;
  const highestFirst = (a: { fit: number }, b: { fit: number }): number => b.fit - a.fit;
  const gates = design.instances.map(({ name, gates: own }) => ({
    name,
    cell: describeCells(own.map((gate) => cellOf(design.circuit, gate).name)),
    fit: sum(own.map((gate) => analysis.gateFit[gate])),
  }));
  return {
    ...{ name: design.name, library: library.name, libraryHash: library.hash() },
    ...{ method, seed, settings, fit, interval },
    gates: gates.sort(highestFirst),
    endpoints: design.endpointNames
      .map((name, i) => ({ name, fit: analysis.endpointFit[i] }))
      .sort(highestFirst),
    waterfall,
    masking: maskingShares(waterfall),
    widths: analysis.widths,
    byClock: analysis.byClock,
    bySupply:
      request.supplies &&
      (await bySupply({ ...request, method, precision, seed }, request.supplies, { workspace, job })),
    sampledStrikes: analysis.strikeCount,
    warnings: [...design.warnings, ...analysis.warnings],
  };
}

/** Each voltage is a corner of its own, to be characterized and analysed. */
export async function bySupply(
  request: DesignRequest & AnalysisOptions,
  supplies: number[],
  { workspace, job }: Context,
): Promise<Result<'analyze'>['bySupply']> {
  const points = [];
  for (const vdd of supplies.toSorted((a, b) => a - b)) {
    job.stagePrefix = `${vdd} V: `;
    const subject = workspace.subject({ ...request, settings: { ...request.settings, vdd } }, job);
    const { fit, interval } = await analyzeSubject(job, subject, request);
    points.push({ vdd, fit, interval });
  }
  return points;
}

/** Each kind once, the one that drives the output first. */
const describeCells = (names: string[]): string => [...new Set(names.toReversed())].join('+') || 'constant';

export async function strike(
  request: Request<'strike'>,
  { workspace, job }: Context,
): Promise<Result<'strike'>> {
  const subject = workspace.subject(request, job);
  const { design, settings } = subject;
  const readEvent = eventReader(design);
  const events = request.events.map((event, i) => readEvent(event, ['events', i]));
  const outcomes = await (request.engine === 'ngspice' ? inNgspice : onTables)(subject, events, job);
  const results = outcomes.map((wrong) => {
    const endpoints = wrongEndpoints(design, wrong);
    const capture = captureChance(
      endpoints.flatMap(({ wrongPs }) => wrongPs),
      settings,
    );
    return { wrongPs: Object.fromEntries(endpoints.map(({ name, wrongPs }) => [name, wrongPs])), capture };
  });
  return { events: results, warnings: design.warnings };
}

async function onTables(subject: Subject, events: StrikeEvent[], job: Job): Promise<WrongNets[]> {
  const model = await transientModel(subject);
  const blocks = range(Math.ceil(events.length / LANES)).map((block) =>
    job.run('strikeOnTables', { model, events: events.slice(block * LANES, (block + 1) * LANES) }),
  );
  return (await reporting(job, 'Simulating strikes', blocks)).flat();
}

async function inNgspice(subject: Subject, events: StrikeEvent[], job: Job): Promise<WrongNets[]> {
  const common = {
    circuit: subject.design.circuit,
    fixedFf: await fixedLoadsFf(subject),
    conditions: subject.settings,
  };
  const runs = events.map((event) => job.run('strikeInNgspice', { ...common, event, probes: [] }));
  return (await reporting(job, 'Simulating strikes in ngspice', runs)).map(({ wrong }) => wrong);
}
