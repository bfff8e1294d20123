/** This state holds the budgets, the curve and the chosen changes for one design. It outlives its view. */
import type { DesignRequest } from '../../electron/api/analysis.ts';
import type { Change } from '../../electron/api/changes.ts';
import {
  DEFAULT_HARDENING,
  type HardeningOptions,
  type Move,
  type Plan,
} from '../../electron/api/hardening.ts';
import { activity } from '../state/activity.svelte.ts';
import { appState, type Run } from '../state/app-state.svelte.ts';
import { call } from '../state/client.ts';
import { Selection } from '../state/selection.svelte.ts';

const keyOf = ({ request }: Run): string =>
  JSON.stringify({ ...request, changes: undefined, seed: undefined });

export class Trial {
  readonly key: string;
  /** It is that of the design without changes. */
  readonly request: DesignRequest & { measuredFit?: number };
  readonly selection: Selection;
  /** As they are typed. */
  readonly form = $state({
    area: '',
    delay: '',
    targetFit: '',
    keep: '',
    moves: [...DEFAULT_HARDENING.moves],
  });
  plan?: Plan = $state.raw();
  /** Those that the plan was made with. */
  moves: Move[] = $state.raw(DEFAULT_HARDENING.moves);
  point = $state(0);
  changes: Change[] = $state.raw([]);
  /** The run that has had the last word on `changes`. */
  private runId: number;

  constructor(run: Run) {
    const { request, result } = run;
    const unchanged = appState.project?.runs.find(
      ({ source, changeCount, library, settings }) =>
        !changeCount &&
        source === request.source &&
        library === result.library &&
        JSON.stringify(settings) === JSON.stringify(result.settings),
    );
    this.key = keyOf(run);
    this.request = {
      ...request,
      changes: undefined,
      measuredFit: request.changes ? unchanged?.fit : result.fit,
    };
    this.selection = new Selection({ ...request, changes: undefined }, result.settings);
    this.runId = run.id;
    this.changes = request.changes ?? [];
    const first = request.changes?.find(({ kind }) => kind === 'gate') ?? result.gates.at(0);
    if (first) void this.selection.selectGate(first.name);
  }

  /** Whether the changes are a point of the curve, with nothing done by hand. */
  get isOnCurve(): boolean {
    return this.plan?.curve[this.point].changes === this.changes;
  }

  follow({ id, request }: Run): void {
    const isSame = JSON.stringify(request.changes) === JSON.stringify(this.changes);
    if (id !== this.runId && request.changes && !isSame) this.changes = request.changes;
    this.runId = id;
  }

  async search(options: HardeningOptions & { moves: Move[] }): Promise<void> {
    if (activity.job) return;
    this.plan = await activity.runJob('planHardening', { ...this.request, ...options }, 'Reading the design');
    this.moves = options.moves;
    this.choose(this.plan.curve.length - 1);
  }

  choose(point: number): void {
    this.point = point;
    this.changes = this.plan?.curve[point].changes ?? [];
  }

  async resize(gate: string, cell: string): Promise<void> {
    const { request, moves, changes } = this;
    ({ changes: this.changes } = await call('whatIf', {
      ...request,
      moves,
      changes,
      resize: { [gate]: cell },
    }));
  }
}

let latest: Trial | undefined;

export function trialOf(run: Run): Trial {
  if (latest?.key !== keyOf(run)) latest = new Trial(run);
  return latest;
}
