/** This module prepares a design at logic level, for all the handlers that work on one. */
import { DEFAULT_TUNING, type LogicRequest, type MethodOptions, tuning } from '../api/logic.ts';
import { InputError, quoted, range, wakeTask, withDefaults } from '../engine/base/index.ts';
import type { DesignContext } from '../engine/characterize/design-context.ts';
import { type FlipSite, type LogicModel, logicModelOf, sitesIn } from '../engine/model/logic/logic-model.ts';
import { DEFAULT_SEED } from './designs.ts';
import type { ActiveCall } from './workspace.ts';

export interface LogicDesign {
  context: DesignContext;
  model: LogicModel;
  /** For each of the design's nets, the model's net, or -1 if it was folded away. */
  netOf: Int32Array;
  sites: FlipSite[];
  options: MethodOptions;
  warnings: string[];
}

/** A method that has stopped at its budget. */
export class Refusal extends InputError {}

/** Unless the request says otherwise the flip-flops are uniform, as the methods' authors take them. */
export async function logicDesign(
  request: LogicRequest,
  { workspace, job }: ActiveCall,
): Promise<LogicDesign> {
  const context = await workspace.designs.contextWithDefaultWindow(
    { ...request, states: request.states ?? 'uniform' },
    job,
  );
  const { design, library, settings } = context;
  const { vectors, warnings } = context.workload();
  const sites = sitesIn(design, library);
  const pooled =
    'only the methods that sample see how the inputs and flip-flops of this workload are correlated';
  return {
    context,
    sites,
    ...logicModelOf(design.circuit, sites, vectors),
    options: {
      ...withDefaults(DEFAULT_TUNING, tuning.partial().parse(request)),
      seed: request.seed ?? DEFAULT_SEED,
      window: settings,
    },
    warnings: [...context.warnings, ...warnings, ...(vectors?.pool ? [pooled] : [])],
  };
}

export function siteNamed({ sites, context }: LogicDesign, name: string): number {
  const place = sites.findIndex((site) => site.name === name);
  if (place < 0) throw new InputError(`there is no gate ${quoted(name)}`, { file: context.design.file });
  return place;
}

export function accepted<T extends object>(outcome: T | { refusal: string }, { context }: LogicDesign): T {
  if ('refusal' in outcome) throw new Refusal(outcome.refusal, { file: context.design.file });
  return outcome;
}

/** Returns a function that gives the seconds since. The threads are started first, so that their start does not count. */
export async function stopwatch({ job }: ActiveCall, stage: string, threadCount = 1): Promise<() => number> {
  job.report({ stage, fraction: 0 });
  await Promise.all(range(threadCount).map(() => job.run(wakeTask, undefined)));
  const startMs = performance.now();
  return () => (performance.now() - startMs) / 1000;
}
