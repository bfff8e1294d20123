/** The calls about a whole design. */
import type { DesignRequest } from '../api/analysis.ts';
import type { Request, Result } from '../api/contract.ts';
import type { AnalysisOptions } from '../engine/analyses/fit/analysis.ts';
import { analysisResult, lazyOutlineOf } from '../engine/analyses/fit/analysis-result.ts';
import { analyze as analyzeDesign } from '../engine/analyses/fit/analyze.ts';
import { staticTiming } from '../engine/analyses/timing/static-timing.ts';
import { range } from '../engine/base/arrays.ts';
import { InputError } from '../engine/base/input-error.ts';
import { reporting } from '../engine/base/job.ts';
import { LANES } from '../engine/base/kernels.ts';
import type { DesignContext } from '../engine/characterize/design-context.ts';
import { fixedLoadsFf, transientModel } from '../engine/characterize/transient-model.ts';
import { clockPinIn, writeVerilog } from '../engine/formats/verilog/writer.ts';
import { captureProbability } from '../engine/model/capture.ts';
import { leftOutOf } from '../engine/model/circuit/left-out.ts';
import { eventReader } from '../engine/model/circuit/named-events.ts';
import { resolveSettings } from '../engine/model/settings.ts';
import type { StrikeEvent } from '../engine/model/strike.ts';
import { statedProbabilities } from '../engine/model/workload.ts';
import { buildWorkload } from '../engine/simulate/logic/build-workload.ts';
import { strikeInNgspiceTask } from '../engine/simulate/spice/strike-deck.ts';
import { wrongEndpoints } from '../engine/simulate/transient/pulse-path.ts';
import { strikeOnTablesTask, type WrongNets } from '../engine/simulate/transient/strike-simulator.ts';
import { fileNameOf } from '../store/exchange.ts';
import { DEFAULT_SEED } from './designs.ts';
import type { PoolJob } from './pool-job.ts';
import { study } from './studies.ts';
import type { ActiveCall } from './workspace.ts';

export { DEFAULT_PRECISION } from '../engine/analyses/fit/sampling/sampled-estimate.ts';

export async function info(
  request: Request<'info'>,
  { workspace, job }: ActiveCall,
): Promise<Result<'info'>> {
  const counted = await workspace.designs.counted(request, job);
  if (!('loaded' in counted)) return { ...counted.counts, settings: {}, warnings: counted.warnings };
  const { design, library, constraints, warnings } = counted.loaded;
  const { clockPs } = constraints;
  resolveSettings(library, request.settings, { clockPs, file: request.sdc });
  // A dump is checked too. With none, uniform states spare the simulation.
  const workload = buildWorkload(
    design,
    constraints,
    { ...request, states: 'uniform', seed: DEFAULT_SEED },
    counted.files,
  );
  return {
    ...counted.counts,
    leftOut: leftOutOf(design, library),
    settings: { clockPs },
    warnings: [...warnings, ...workload.warnings],
  };
}

export async function exportVerilog(
  request: Request<'exportVerilog'>,
  { workspace, job }: ActiveCall,
): Promise<Result<'exportVerilog'>> {
  const { netlist, library, written } = await workspace.designs.read(request, job);
  const text = written ?? writeVerilog(netlist, clockPinIn(library));
  return { fileName: fileNameOf(`${netlist.name}-netlist`, 'v'), text, warnings: netlist.warnings };
}

export async function timing(
  request: Request<'timing'>,
  { workspace, job }: ActiveCall,
): Promise<Result<'timing'>> {
  const context = await workspace.designs.context(request, job);
  return staticTiming(
    context,
    statedProbabilities(context.design, context.constraints, request.probabilities),
    request.endpoint,
  );
}

export async function analyze(
  request: Request<'analyze'>,
  { workspace, job }: ActiveCall,
): Promise<Result<'analyze'>> {
  const options = analysisOptions(request);
  if (request.strikes !== undefined) checkSamples(options, 'strikes');
  job.startThreads();
  const context = await workspace.designs.context(request, job);
  const analysis = await analyzeDesign(job, context, options);
  const points = request.supplies && (await bySupply(options, request.supplies, { workspace, job }));
  const studies = await studiesOf(request, { workspace, job });
  return analysisResult(lazyOutlineOf(context, options, analysis, studies), analysis, points);
}

export const analysisOptions = (request: Request<'analyze'>): Request<'analyze'> & AnalysisOptions => ({
  ...request,
  method: request.method ?? 'auto',
  seed: request.seed ?? DEFAULT_SEED,
});

/** `key` is the part of the request that needs a method that samples. */
export function checkSamples({ method }: AnalysisOptions, key: string): void {
  if (method !== 'auto' && method !== 'transient')
    throw new InputError(`the method ${method} samples no strikes; auto and transient do`, { key: [key] });
}

export const studiesOf = async (
  { studies, ...request }: Request<'analyze'>,
  call: ActiveCall,
): Promise<Result<'analyze'>['studies']> => studies && (await study({ ...request, studies }, call)).studies;

/** Each voltage is a corner of its own, to be characterized and analysed. */
export async function bySupply(
  request: DesignRequest & AnalysisOptions,
  supplies: number[],
  { workspace, job }: ActiveCall,
): Promise<Result<'analyze'>['bySupply']> {
  const points = [];
  for (const vdd of supplies.toSorted((a, b) => a - b)) {
    job.stagePrefix = `${vdd} V: `;
    const context = await workspace.designs.context(
      { ...request, settings: { ...request.settings, vdd } },
      job,
    );
    const { fit, interval } = await analyzeDesign(job, context, request);
    points.push({ vdd, fit, interval });
  }
  return points;
}

export async function strike(
  request: Request<'strike'>,
  { workspace, job }: ActiveCall,
): Promise<Result<'strike'>> {
  const context = await workspace.designs.context(request, job);
  const { design, settings } = context;
  const readEvent = eventReader(design);
  const events = request.events.map((event, i) => readEvent(event, ['events', i]));
  const outcomes = await (request.engine === 'ngspice' ? inNgspice : onTables)(context, events, job);
  const results = outcomes.map((wrong) => {
    const endpoints = wrongEndpoints(design, wrong);
    const capture = captureProbability(
      endpoints.flatMap(({ wrongPs }) => wrongPs),
      settings,
    );
    return { wrongPs: Object.fromEntries(endpoints.map(({ name, wrongPs }) => [name, wrongPs])), capture };
  });
  return { events: results, warnings: context.warnings };
}

async function onTables(context: DesignContext, events: StrikeEvent[], job: PoolJob): Promise<WrongNets[]> {
  const model = await transientModel(context);
  const blocks = range(Math.ceil(events.length / LANES)).map((block) =>
    job.run(strikeOnTablesTask, { model, events: events.slice(block * LANES, (block + 1) * LANES) }),
  );
  return (await reporting(job, 'Simulating strikes', blocks)).flat();
}

async function inNgspice(context: DesignContext, events: StrikeEvent[], job: PoolJob): Promise<WrongNets[]> {
  const common = {
    circuit: context.design.circuit,
    fixedFf: await fixedLoadsFf(context),
    conditions: context.settings,
  };
  const runs = events.map((event) => job.run(strikeInNgspiceTask, { ...common, event, probes: [] }));
  return (await reporting(job, 'Simulating strikes in ngspice', runs)).map(({ wrong }) => wrong);
}
