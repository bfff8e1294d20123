/** These handlers harden a design, and export the changes. */
import type { DesignRequest } from '../api/analysis.ts';
import type { Request, Result } from '../api/contract.ts';
import {
  AREA_FOR_A_TARGET,
  DEFAULT_HARDENING,
  type Hardened,
  type HARDENING_CALLS,
  type Plan,
} from '../api/hardening.ts';
import { sharedFloats } from '../engine/base/index.ts';
import { areaOf } from '../engine/hardening/area.ts';
import { keptBy } from '../engine/hardening/free-parts.ts';
import { optimiseTask } from '../engine/hardening/optimiser.ts';
import { rewritten } from '../engine/hardening/rewritten.ts';
import { tclScript } from '../engine/hardening/tcl-script.ts';
import { csvOf } from '../presentation/reports/csv.ts';
import { changesTable, endpointsFitOf, goalFit } from '../presentation/sheets/hardening.ts';
import { fileNameOf } from '../store/exchange.ts';
import { analyze } from './analysis.ts';
import { DEFAULT_SEED } from './designs.ts';
import { type PreparedProblem, prepareProblem } from './hardening-problem.ts';
import { strikeBeforeAndAfter } from './strike-pair.ts';
import { TIMING_HANDLERS } from './timing.ts';
import { whatIf } from './what-if.ts';
import type { ActiveCall, Handlers } from './workspace.ts';

const PROGRESS_MS = 200;
/** A run that misses the target shows how far the estimate is off, and the search is repeated for that. */
const TARGET_TRIES = 3;
const TARGET_MARGIN = 0.98;

async function search(
  prepared: PreparedProblem,
  request: Request<'planHardening'>,
  { job }: ActiveCall,
): Promise<Plan> {
  const { problem, naming, areaUnit, startFit, warnings } = prepared;
  const {
    targetFit,
    delay = DEFAULT_HARDENING.delay,
    area = targetFit === undefined ? DEFAULT_HARDENING.area : AREA_FOR_A_TARGET,
  } = request;
  const progress = sharedFloats(1);
  const report = (): void => job.report({ stage: 'Hardening', fraction: progress[0] });
  const reporter = setInterval(report, PROGRESS_MS);
  report();
  try {
    const { steps, curve, ...outcome } = await job.run(optimiseTask, {
      problem,
      budget: { area, delay, targetFit, startFit },
      progress,
    });
    return {
      ...outcome,
      areaUnit,
      warnings,
      curve: curve.map(({ stepCount, ...point }) => ({
        ...point,
        changes: naming.changesAfter(steps.slice(0, stepCount)),
      })),
    };
  } finally {
    clearInterval(reporter);
  }
}

async function measure(
  request: Request<'harden'>,
  stage: string,
  call: ActiveCall,
): Promise<{ run: Hardened['after']; warnings: string[] }> {
  const { workspace, job } = call;
  job.stagePrefix = `${stage}: `;
  const result = await analyze(request, call);
  const { fit, interval, flipFlopFit, totalFit, seed, warnings } = result;
  const mapped: DesignRequest = { ...request, changes: request.changes ?? [] };
  const { delayPs, slackPs } = await TIMING_HANDLERS.timing(mapped, call);
  const { area } = areaOf(await workspace.designs.context(mapped, job));
  job.stagePrefix = '';
  return {
    run: {
      fit,
      interval: interval ?? [fit, fit],
      flipFlopFit,
      totalFit,
      endpointsFit: endpointsFitOf(result),
      area,
      delayPs,
      slackPs,
      seed,
    },
    warnings,
  };
}

export async function harden(given: Request<'harden'>, call: ActiveCall): Promise<Result<'harden'>> {
  const request = { ...given, changes: undefined };
  const { moves = DEFAULT_HARDENING.moves, objective = 'fit', seed = DEFAULT_SEED, targetFit } = request;
  const { design, library } = await call.workspace.designs.contextWithDefaultWindow(request, call.job);
  // A slip in a pattern should not cost a run.
  keptBy(request.keep ?? [], design);
  const { run: before, warnings } = await measure(request, 'Before', call);
  const scaled = { ...request, measuredFit: goalFit(before, { objective, moves: [] }) };
  let startMs = performance.now();
  const prepared = await prepareProblem(scaled, call);
  let aimFit = targetFit;
  let searchSeconds = 0;
  for (let tries = 1; ; tries++) {
    const plan = await search(prepared, { ...scaled, targetFit: aimFit }, call);
    searchSeconds += (performance.now() - startMs) / 1000;
    const { changes, fit: estimatedFit } = plan.curve[plan.curve.length - 1];
    const after = await measure({ ...request, changes, seed: seed + tries }, 'After', call);
    const reachedFit = goalFit(after.run, { objective, moves });
    const isMissed = targetFit !== undefined && reachedFit > targetFit;
    if (isMissed && plan.stoppedBy === 'target' && tries < TARGET_TRIES) {
      aimFit = (TARGET_MARGIN * estimatedFit * targetFit) / reachedFit;
      startMs = performance.now();
      continue;
    }
    return {
      name: design.name,
      library: library.name,
      moves,
      objective,
      before,
      after: after.run,
      ...plan,
      changes,
      searchSeconds,
      unmet: [
        ...plan.unmet.filter((limit) => limit !== 'target'),
        ...(isMissed ? (['target'] as const) : []),
      ],
      curve: plan.curve.map(({ fit, area, delayPs, slackPs }) => ({ fit, area, delayPs, slackPs })),
      warnings: [...warnings, ...after.warnings.filter((each) => !warnings.includes(each))],
    };
  }
}

export const HARDENING_HANDLERS: Handlers<typeof HARDENING_CALLS> = {
  harden,
  whatIf,
  strikeBeforeAndAfter,

  planHardening: async (request, call) => search(await prepareProblem(request, call), request, call),

  async exportChanges(request, { workspace, job }) {
    const { changes = [], format } = request;
    const { netlist, library, files } = await workspace.designs.readUnchanged(request, job);
    const written = rewritten(netlist, library, changes, request.blackBoxes);
    const { headings, rows } = changesTable(changes);
    const texts = {
      verilog: (): string => written.text,
      csv: (): string => csvOf([headings, ...rows]),
      tcl: (): string => tclScript(written, changes),
    };
    const fileName =
      format === 'verilog'
        ? fileNameOf(`${netlist.name}-hardened`, 'v')
        : fileNameOf(`${netlist.name}-changes`, format);
    return { fileName, text: texts[format](), inputs: [...files.paths] };
  },
};
