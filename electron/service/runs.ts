/** These handlers add, extend, report and compare a project's runs. */
import { bddOptions, designInputs } from '../api/analysis.ts';
import type { Request, Result } from '../api/contract.ts';
import type { Project, RUN_CALLS } from '../api/projects.ts';
import { InputError, quoted } from '../engine/base/index.ts';
import { compareGates, compareInputs } from '../presentation/run-comparison.ts';
import { fileNameOf } from '../store/exchange.ts';
import type { StoredRun } from '../store/projects.ts';
import { analyze, bySupply } from './analysis.ts';
import { updateProject } from './projects.ts';
import { study } from './studies.ts';
import type { ActiveCall, Handlers } from './workspace.ts';

/** The default sweep has these multiples of the run's own supply. */
const SUPPLY_RATIOS = [0.8, 0.9, 1, 1.1, 1.2];

async function addRun(
  { id, netlist, source, choices }: Pick<Project, 'id' | 'netlist' | 'source' | 'choices'>,
  call: ActiveCall,
): Promise<Result<'openRun'>> {
  const { store } = call.workspace;
  const text = store.projects.sourceText(source);
  const startMs = performance.now();
  const result = await analyze({ netlist, source, ...choices }, call);
  const seconds = (performance.now() - startMs) / 1000;
  // The project may have taken in a newer file meanwhile, or have been deleted.
  const run = store.atomically(() =>
    store.projects.addRun(store.projects.get(id).id, {
      source: store.projects.saveSource(text),
      createdAt: new Date().toISOString(),
      seconds,
      choices,
      result,
    }),
  );
  // Reading it back would put a large result in memory twice.
  return describeRun({ id: run, project: id, source, seconds, choices, result }, call);
}

export const openRun = ({ run }: Request<'openRun'>, call: ActiveCall): Result<'openRun'> =>
  describeRun(call.workspace.store.projects.getRun(run), call);

function describeRun(
  {
    id,
    project,
    source,
    seconds,
    choices,
    result,
  }: Omit<StoredRun, 'createdAt'> & Record<'id' | 'project', number>,
  { workspace }: ActiveCall,
): Result<'openRun'> {
  const { library, settings, seed } = result;
  const request = {
    netlist: workspace.store.projects.get(project).netlist,
    source,
    ...designInputs.parse(choices),
    library,
    settings,
    seed,
  };
  const libraryChanged =
    !workspace.libraries.has(library) || workspace.libraries.get(library).hash() !== result.libraryHash;
  return { id, seconds, choices, request, result, libraryChanged };
}

/** Opens a run that is to be added to. Its library must not have changed since. */
function repeatableRun(run: number, call: ActiveCall): Result<'openRun'> {
  const opened = openRun({ run }, call);
  if (opened.libraryChanged)
    throw new InputError(
      `library ${quoted(opened.result.library)} has changed since this run; run again first`,
    );
  return opened;
}

export const RUN_HANDLERS: Handlers<typeof RUN_CALLS> = {
  openRun,

  /** Runs on the file as it now is, or on the stored copy if it has gone. */
  runProject: ({ project }, call) => addRun(updateProject({ project, reload: true }, call), call),

  async keepChanges({ run, changes }, call) {
    const { request, choices, result } = repeatableRun(run, call);
    const { projects } = call.workspace.store;
    const { project, source } = projects.getRun(run);
    const seed = 1 + Math.max(...projects.runsOf(project).map((each) => each.seed));
    const own = { ...choices, library: result.library, method: 'auto', seed, changes } as const;
    return addRun({ id: project, netlist: request.netlist, source, choices: own }, call);
  },

  deleteRun({ run }, { workspace }) {
    workspace.store.projects.remove('runs', workspace.store.projects.getRun(run).id);
    return {};
  },

  async sweepSupply({ run, supplies }, call) {
    const { request, choices, result } = repeatableRun(run, call);
    const { method, seed, settings } = result;
    const points = await bySupply(
      {
        ...request,
        ...bddOptions.parse(choices),
        method,
        seed,
        precision: choices.precision,
      },
      supplies ??
        SUPPLY_RATIOS.map((ratio) =>
          ratio === 1 ? settings.vdd : Number((ratio * settings.vdd).toFixed(2)),
        ),
      call,
    );
    const { projects } = call.workspace.store;
    call.workspace.store.atomically(() =>
      projects.updateRun(run, { ...projects.getRun(run).result, bySupply: points }),
    );
    return { bySupply: points };
  },

  async studyRun({ run, studies: wanted }, call) {
    const { request, choices, result } = repeatableRun(run, call);
    const added = (
      await study({ ...request, ...bddOptions.parse(choices), method: result.method, studies: wanted }, call)
    ).studies;
    const { projects } = call.workspace.store;
    return call.workspace.store.atomically(() => {
      const now = projects.getRun(run).result;
      const studies = { ...now.studies, ...added };
      projects.updateRun(run, { ...now, studies });
      return { studies };
    });
  },

  async reportRun({ run, format }, { workspace }) {
    const { reportOf } = await import('../presentation/reports/analysis-report.ts');
    const { result } = workspace.store.projects.getRun(run);
    // The report is the command line's, which has statistics only on request.
    return {
      fileName: fileNameOf(result.name, format),
      text: reportOf({ ...result, statistics: undefined }, format),
    };
  },

  compareRuns(request, { workspace }) {
    const runs = [request.before, request.after].map((id) => workspace.store.projects.getRun(id));
    const [before, after] = runs.map(({ id, createdAt, seconds, source, result }) => {
      const { library, method, seed, settings, fit, interval } = result;
      return { id, createdAt, seconds, source, library, method, seed, settings, fit, interval };
    });
    return {
      before,
      after,
      differences: compareInputs(runs[0], runs[1]),
      gates: compareGates(runs[0].result, runs[1].result),
    };
  },
};
