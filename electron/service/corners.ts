/** These handlers characterize a library at a corner, and report the outcome. */
import type { Request, Result } from '../api/contract.ts';
import type { CellStatus, Corner, CORNER_CALLS } from '../api/libraries.ts';
import type { Settings } from '../api/settings.ts';
import { cellPlots } from '../engine/analyses/inspection/cell-plots.ts';
import {
  type CharacterizedCell,
  reportCell,
  typicalLoadFf,
} from '../engine/analyses/inspection/cell-report.ts';
import { InputError, type Job, range } from '../engine/base/index.ts';
import { Characterizer } from '../engine/characterize/characterizer.ts';
import { PulseGrid } from '../engine/characterize/pulses/pulse-grid.ts';
import { describeState, type LogicCell, mostSensitiveState } from '../engine/model/library/cell.ts';
import { type Library, logicCell, partsIn } from '../engine/model/library/library.ts';
import { resolveSettings } from '../engine/model/settings.ts';
import { cornerName } from '../presentation/wording.ts';
import type { ActiveCall, Handlers } from './workspace.ts';

export interface Work {
  library: Library;
  settings: Settings;
  cells: LogicCell[];
  characterizer: Characterizer;
}

export function workOn(
  request: Request<'cornerStatus'>,
  { workspace, job }: ActiveCall,
  cachingJob: Job = job,
): Work {
  const library = workspace.libraries.get(request.name);
  const settings = resolveSettings(library, request.settings);
  const byName = (a: LogicCell, b: LogicCell): number =>
    a.name.localeCompare(b.name, 'en', { numeric: true });
  const cells =
    request.cells?.flatMap((name) => {
      const parts = partsIn(library.cells.get(name.toLowerCase()));
      return parts.length > 0 ? parts : [logicCell(library, name)];
    }) ?? [...library.cells.values()].flatMap(partsIn).sort(byName);
  return { library, settings, cells, characterizer: new Characterizer(cachingJob, library, settings) };
}

async function characterized({ cells, characterizer }: Work): Promise<CharacterizedCell[]> {
  const models = await characterizer.models(cells);
  const pulses = await characterizer.pulses(cells);
  return cells.map((cell, i) => ({ cell, model: models[i], pulses: pulses[i] }));
}

export async function cellReports(work: Work, loadFf?: number): Promise<Result<'characterize'>['cells']> {
  const cells = await characterized(work);
  const grid = new PulseGrid(await work.characterizer.shapes(), work.settings.vdd);
  return cells.map((cell) => reportCell(cell, grid, work.settings, loadFf));
}

const cornerOf = ({ vdd, temperatureC, tauPs }: Corner): Corner => ({ vdd, temperatureC, tauPs });

export function cornerStatus(request: Request<'cornerStatus'>, call: ActiveCall): Result<'cornerStatus'> {
  const { store } = call.workspace;
  const { library, settings, cells, characterizer } = workOn(request, call);
  const records = store.recordsOf(library.name);
  const here = records.filter((record) => cornerName(record) === cornerName(settings));
  const statusOf = (cell: LogicCell): Omit<CellStatus, 'name'> => {
    const now = characterizer.recordOf(cell);
    if (store.has(now.key)) return { status: 'cached' };
    const before = here.find((record) => record.cell === cell.name);
    // Only the default shape's measurements are recorded.
    if (!before || settings.strikeShape !== 'default') return { status: 'missing' };
    if (before.key === now.key)
      return before.failure === null ? { status: 'missing' } : { status: 'failed', reason: before.failure };
    const cause =
      before.cellHash === now.cellHash
        ? "the library's smallest inverter, or SETscope's method, has"
        : 'its transistors or their models have';
    return { status: 'stale', reason: `${cause} changed since it was measured` };
  };
  const corners = new Map(
    [resolveSettings(library), ...records].map((each) => [cornerName(each), cornerOf(each)]),
  );
  return {
    corner: cornerOf(settings),
    corners: [...corners.values()],
    cells: cells.map((cell) => ({ name: cell.name, ...statusOf(cell) })),
  };
}

/** It goes cell by cell, so that each is stored and shown as it ends, and one that fails does not stop the rest. */
export async function characterizeCorner(
  request: Request<'characterizeCorner'>,
  call: ActiveCall,
): Promise<Result<'characterizeCorner'>> {
  const { job } = call;
  const quiet: Job = {
    threadCount: job.threadCount,
    cache: job.cache,
    run: job.run.bind(job),
    report: () => undefined,
  };
  const { library, cells, characterizer } = workOn(request, call, quiet);
  const statuses = cornerStatus(request, call).cells;
  const waiting = cells.filter((_, i) => statuses[i].status !== 'cached');
  let done = cells.length - waiting.length;
  const report = (cell: CellStatus): void =>
    job.report({ stage: `Characterizing ${library.name}`, fraction: done / cells.length, cell });
  const measureInTurn = async (): Promise<void> => {
    for (let cell = waiting.shift(); cell; cell = waiting.shift()) {
      report({ name: cell.name, status: 'running' });
      let reason: string | undefined;
      try {
        await characterizer.pulses([cell]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        job.cache.note(characterizer.recordOf(cell, (reason = error.reason)));
      }
      done++;
      report({ name: cell.name, status: reason === undefined ? 'cached' : 'failed', reason });
    }
  };
  await Promise.all(range(job.threadCount).map(measureInTurn));
  return cornerStatus(request, call);
}

export const CORNER_HANDLERS: Handlers<typeof CORNER_CALLS> = {
  cornerStatus,
  characterizeCorner,

  async characterize(request, call) {
    const statuses = (await characterizeCorner(request, call)).cells;
    const skipped = statuses.flatMap(({ name, status, reason = status }) =>
      status === 'cached' ? [] : [{ cell: name, reason }],
    );
    if (skipped.length === statuses.length) throw new InputError(skipped[0].reason);
    const work = workOn(
      { ...request, cells: statuses.filter(({ status }) => status === 'cached').map(({ name }) => name) },
      call,
    );
    return { skipped, cells: await cellReports(work, request.loadFf) };
  },

  async cellCurves(request, call) {
    const work = workOn({ ...request, cells: [request.cell] }, call);
    const [measured] = await characterized({ ...work, cells: [logicCell(work.library, request.cell)] });
    const state = (request.state ?? mostSensitiveState(measured.cell)) % measured.cell.truth.length;
    const loadFf = request.loadFf ?? Number(typicalLoadFf(measured.model).toPrecision(2));
    const { widthsPs } = await work.characterizer.shapes();
    return {
      state,
      stateName: describeState(measured.cell, state),
      loadFf,
      plots: cellPlots(measured, widthsPs, work.settings, { state, loadFf }),
    };
  },
};
