/** The calls about a whole design. */
import type { DesignRequest } from '../api/analysis.ts';
import type { Request, Result } from '../api/contract.ts';
import { range, sum } from '../engine/arrays.ts';
import { CellMismatch, countParts } from '../engine/circuit/cell-instances.ts';
import { cellOf } from '../engine/circuit/circuit.ts';
import { leftOutOf } from '../engine/circuit/left-out.ts';
import { clockPinIn, writeVerilog } from '../engine/formats/verilog-writer.ts';
import { LANES } from '../engine/kernels.ts';
import { type AnalysisOptions, analyze as analyzeSubject } from '../engine/ser/analyze.ts';
import { captureChance } from '../engine/ser/capture.ts';
import { fitByModule } from '../engine/ser/module-fit.ts';
import { maskingShares } from '../engine/ser/strike-rate.ts';
import { resolveSettings } from '../engine/settings.ts';
import { staticTiming } from '../engine/timing/static-timing.ts';
import { eventReader } from '../engine/transient/named-events.ts';
import { wrongEndpoints } from '../engine/transient/pulse-path.ts';
import type { StrikeEvent, WrongNets } from '../engine/transient/strike-simulator.ts';
import { fixedLoadsFf, type Subject, transientModel } from '../engine/transient/transient-model.ts';
import { buildWorkload, statedChances } from '../engine/workload/workload.ts';
import { reporting } from '../engine/workshop.ts';
import { fileNameOf } from '../store/exchange.ts';
import type { Job } from './job.ts';
import { study } from './studies.ts';
import { DEFAULT_SEED } from './designs.ts';
import type { Context } from './workspace.ts';

export const DEFAULT_PRECISION = 0.02;

export async function info(request: Request<'info'>, { workspace, job }: Context): Promise<Result<'info'>> {
  const read = await workspace.designs.read(request, job);
  const { netlist, library } = read;
  const counts = {
    name: netlist.name,
    library: library.name,
    ...countParts(netlist, library, request.blackBoxes),
    synthesised: netlist.isSynthesised || undefined,
  };
  try {
    const { design, constraints, warnings } = workspace.designs.load(request, read);
    const { clockPs } = constraints;
    resolveSettings(library, request.settings, { clockPs, file: request.sdc });
    // A dump is checked too. With none, uniform states spare the simulation.
    const workload = buildWorkload(
      design,
      constraints,
      { ...request, states: 'uniform', seed: DEFAULT_SEED },
      read.files,
    );
    return {
      ...counts,
      leftOut: leftOutOf(design, library),
      settings: { clockPs },
      warnings: [...warnings, ...workload.warnings],
    };
  } catch (error) {
    // The counts hold, though this library could not analyse the design.
    if (!(error instanceof CellMismatch)) throw error;
    return { ...counts, settings: {}, warnings: [...netlist.warnings, error.message] };
  }
}

export async function exportVerilog(
  request: Request<'exportVerilog'>,
  { workspace, job }: Context,
): Promise<Result<'exportVerilog'>> {
  const { netlist, library, written } = await workspace.designs.read(request, job);
  const text = written ?? writeVerilog(netlist, clockPinIn(library));
  return { fileName: fileNameOf(`${netlist.name}-netlist`, 'v'), text, warnings: netlist.warnings };
}

export async function timing(
  request: Request<'timing'>,
  { workspace, job }: Context,
): Promise<Result<'timing'>> {
  const subject = await workspace.designs.subject(request, job);
  return staticTiming(
    subject,
    statedChances(subject.design, subject.constraints, request.probabilities),
    request.endpoint,
  );
}

export async function analyze(
  request: Request<'analyze'>,
  { workspace, job }: Context,
): Promise<Result<'analyze'>> {
  const { method = 'auto', precision = DEFAULT_PRECISION, seed = DEFAULT_SEED } = request;
  job.startThreads();
  const subject = await workspace.designs.subject(request, job);
  const { design, library, settings, placement } = subject;
  const analysis = await analyzeSubject(job, subject, { ...request, method, precision, seed });
  const { fit, interval, waterfall, susceptibility, bdd } = analysis;
  const highestFirst = (a: { fit: number }, b: { fit: number }): number => b.fit - a.fit;
  const gates = design.instances.map(({ name, gates: own, cell, bus }) => ({
    name,
    cell: cell ?? describeCells(own.map((gate) => cellOf(design.circuit, gate).name)),
    fit: sum(own.map((gate) => analysis.gateFit[gate])) / (bus?.count ?? 1),
    boxUm: placement?.boxesUm.get(name),
  }));
  const flipFlopFit = sum(analysis.flipFlops.map((each) => each.fit));
  const withRawFit = gates.map((gate, i) => {
    const { gates: own, bus } = design.instances[i];
    return { ...gate, rawFit: sum(own.map((each) => analysis.gateRawFit[each])) / (bus?.count ?? 1) };
  });
  return {
    ...{ flipFlopFit, totalFit: fit + flipFlopFit, flipFlops: analysis.flipFlops.toSorted(highestFirst) },
    ...{ name: design.name, library: library.name, libraryHash: library.hash() },
    ...{ method, seed, settings, fit, interval, susceptibility, bdd },
    gates: gates.sort(highestFirst),
    modules: fitByModule(withRawFit, analysis.flipFlops, design),
    leftOut: leftOutOf(design, library),
    workload: subject.workload().summary,
    wires: subject.parasitics ? 'spef' : placement ? 'placement' : 'pins',
    dieUm: placement?.dieUm,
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
    studies:
      request.studies && (await study({ ...request, studies: request.studies }, { workspace, job })).studies,
    sampledStrikes: analysis.strikeCount,
    warnings: [...subject.warnings, ...subject.workload().warnings, ...analysis.warnings],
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
    const subject = await workspace.designs.subject(
      { ...request, settings: { ...request.settings, vdd } },
      job,
    );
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
  const subject = await workspace.designs.subject(request, job);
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
  return { events: results, warnings: subject.warnings };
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
