/** These handlers compute the FIT of a whole design, at one supply or at several. */
import type { ANALYSIS_CALLS, DesignRequest } from '../api/analysis.ts';
import type { Request, Result } from '../api/contract.ts';
import type { AnalysisOptions } from '../engine/analyses/fit/analysis.ts';
import { analysisResult, outlineOf } from '../engine/analyses/fit/analysis-result.ts';
import { analyze as analyzeDesign } from '../engine/analyses/fit/analyze.ts';
import { InputError } from '../engine/base/index.ts';
import { DEFAULT_SEED } from './designs.ts';
import { study } from './studies.ts';
import type { ActiveCall, Handlers } from './workspace.ts';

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
  return analysisResult(outlineOf(context, options, analysis, studies), analysis, points);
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

export const ANALYSIS_HANDLERS: Handlers<typeof ANALYSIS_CALLS> = { analyze, study };
