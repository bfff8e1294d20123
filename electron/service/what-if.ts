/** This handler estimates a design with changes, and keeps the estimate up to date from one call to the next. */
import { designRequest } from '../api/analysis.ts';
import type { Change } from '../api/changes.ts';
import type { Request, Result } from '../api/contract.ts';
import { DEFAULT_HARDENING, type Estimate, type Move } from '../api/hardening.ts';
import { InputError, quoted } from '../engine/base/index.ts';
import { Solution } from '../engine/hardening/solution.ts';
import type { Library } from '../engine/model/library/library.ts';
import { type PreparedProblem, prepareProblem } from './hardening-problem.ts';
import type { ActiveCall, Workspace } from './workspace.ts';

interface Trial extends PreparedProblem {
  solution: Solution;
  before: Estimate;
}

/** The last trial is kept, so that the next change costs only its cone. Only a project's stored copy is sure not to change. */
const trials = new WeakMap<Workspace, { key: string; library: Library; trial: Trial }>();

async function trialFor(request: Request<'whatIf'>, call: ActiveCall): Promise<Trial> {
  const { workspace, job } = call;
  const { moves: asked = DEFAULT_HARDENING.moves, changes = [], objective, filters, measuredFit } = request;
  const hasRegisters = asked.includes('registers') || changes.some(({ kind }) => kind === 'register');
  const moves: Move[] = ['size', 'pins', 'filters', ...(hasRegisters ? (['registers'] as const) : [])];
  const unchanged = {
    ...designRequest.parse({ ...request, changes: undefined }),
    moves,
    objective,
    filters,
    measuredFit,
  };
  const key = JSON.stringify(unchanged);
  const known = trials.get(workspace);
  if (request.source && known?.key === key && workspace.libraries.isCurrent(known.library))
    return known.trial;
  const prepared = await prepareProblem(unchanged, call);
  const { library } = await workspace.designs.contextWithDefaultWindow({ ...unchanged, changes: [] }, job);
  const solution = new Solution(prepared.problem);
  const trial = { ...prepared, solution, before: solution.estimate() };
  trials.set(workspace, { key, library, trial });
  return trial;
}

export async function whatIf(request: Request<'whatIf'>, call: ActiveCall): Promise<Result<'whatIf'>> {
  const { solution, naming, problem, before, startFit, areaUnit, warnings } = await trialFor(request, call);
  const stepOf = (change: Change): [number, number] => {
    const step = naming.stepOf(change);
    if (!step)
      throw new InputError(`the change of ${quoted(change.name)} is not one that hardening can make`);
    return step;
  };
  const wanted = new Map((request.changes ?? []).map(stepOf));
  /** Its options that keep the order of its pins. */
  const sizesOf = (name: string): { decision: number; option: number; cell: string; area: number }[] => {
    const decision = naming.decisionOf('gate', name);
    if (decision === undefined || !problem.isFree[decision]) return [];
    const variants = solution.variantsOf(decision);
    const { order } = variants[wanted.get(decision) ?? 0];
    return variants
      .map(({ cell, area }, option) => ({ decision, option, cell: problem.cells[cell].name, area }))
      .filter(({ option }) => variants[option].order === order)
      .sort((a, b) => a.area - b.area);
  };
  for (const [name, cell] of Object.entries(request.resize ?? {})) {
    const sizes = sizesOf(name);
    const size = sizes.find((each) => each.cell.toLowerCase() === cell.toLowerCase());
    const reason =
      sizes.length > 0
        ? `${quoted(name)} can be ${sizes.map((each) => each.cell).join(', ')}, and not ${quoted(cell)}`
        : `there is no gate ${quoted(name)} that can be resized`;
    if (!size) throw new InputError(reason, { key: ['resize'] });
    wanted.set(size.decision, size.option);
  }
  for (const [decision, option] of solution.choices.entries())
    if (option !== (wanted.get(decision) ?? 0)) solution.set(decision, wanted.get(decision) ?? 0);
  const scaled = (estimate: Estimate): Estimate => ({
    ...estimate,
    fit: estimate.fit * (startFit === undefined ? 1 : startFit / (before.fit || 1)),
  });
  return {
    areaUnit,
    warnings,
    before: scaled(before),
    after: scaled(solution.estimate()),
    changes: naming.changesAfter([...wanted]),
    sizes: sizesOf(request.gate ?? '').map(({ decision, option, cell, area }) => ({
      cell,
      area,
      isChosen: option === solution.choices[decision],
    })),
  };
}
