/** This state holds the open project, the choices for its next run, and the run that is showing. */
import type { DesignInputs } from '../../electron/api/analysis.ts';
import type { Change } from '../../electron/api/changes.ts';
import type { Request, Result } from '../../electron/api/contract.ts';
import type { Choices, Project } from '../../electron/api/projects.ts';
import type { StudyOptions } from '../../electron/api/studies.ts';
import { activity } from './activity.svelte.ts';
import { call } from './client.ts';
import { Selection } from './selection.svelte.ts';

export type Run = Result<'openRun'> & { selection: Selection };

const DEFAULTS = { library: 'ptm45', method: 'auto', precision: 0.02, seed: 1 } as const;

const fingerprint = ({
  seed = DEFAULTS.seed,
  method = DEFAULTS.method,
  precision = DEFAULTS.precision,
  settings,
  ...rest
}: Choices): string =>
  JSON.stringify([
    seed,
    method,
    precision,
    ...[settings ?? {}, rest].map((part) =>
      Object.entries<unknown>(part)
        .filter(([, value]) => value !== undefined)
        .sort(),
    ),
  ]);

class AppState {
  libraries: Result<'listLibraries'>['libraries'] = $state.raw([]);
  projects: Result<'listProjects'>['projects'] = $state.raw([]);
  project?: Project = $state.raw();
  info?: Result<'info'> = $state.raw();
  run?: Run = $state.raw();
  /** The open project's. With none open, they wait for the next one. Until a library is chosen, one that fits is used. */
  choices: Choices = $state.raw({});
  private checkCount = 0;
  /** The netlist that `info` is about. */
  private checked?: string;

  get libraryName(): string {
    return this.choices.library ?? this.info?.library ?? DEFAULTS.library;
  }

  get shownChoices(): Required<Pick<Choices, 'method' | 'precision'>> {
    return {
      method: this.choices.method ?? DEFAULTS.method,
      precision: this.choices.precision ?? DEFAULTS.precision,
    };
  }

  /** Whether another run would use anything other than this one did. */
  get isStale(): boolean {
    const { run, project } = this;
    if (!run || !project) return false;
    // A hardened run has its own seed and method, and is as fresh as the run that it came from.
    const own = run.choices.changes && {
      changes: undefined,
      seed: this.choices.seed,
      method: this.choices.method,
    };
    const used = fingerprint({ ...run.choices, ...own, library: run.result.library });
    const isSameNetlist = project.file !== 'changed' && run.request.source === project.source;
    return (
      run.libraryChanged ||
      !isSameNetlist ||
      used !== fingerprint({ ...this.choices, library: this.libraryName })
    );
  }

  /** Catches up with the database and the disk, which other programs change too. */
  async refresh(): Promise<void> {
    ({ libraries: this.libraries } = await call('listLibraries', {}));
    ({ projects: this.projects } = await call('listProjects', {}));
    const id = this.project?.id;
    if (id === undefined) return;
    if (!this.projects.some((each) => each.id === id)) return this.close();
    const before = JSON.stringify(this.project?.choices);
    const project = await call('showProject', { project: id });
    if (this.project?.id !== id) return;
    if (JSON.stringify(project.choices) !== before) this.choices = project.choices;
    this.project = project;
  }

  async openFile(request: Request<'openFile'>): Promise<void> {
    await this.adopt(await call('openFile', request));
  }

  async openProject(project: number): Promise<void> {
    await this.adopt(await call('openProject', { project }));
  }

  async openExample(file: string): Promise<void> {
    await this.openFile({ file });
    if (!this.run || this.isStale) await this.analyze();
  }

  close(): void {
    if (activity.job && activity.job.name !== 'characterizeCorner') activity.job.cancel();
    this.run?.selection.close();
    this.checkCount++;
    if (this.project) this.choices = {};
    this.project = this.info = this.run = undefined;
  }

  async choose(changes: Choices): Promise<void> {
    this.choices = { ...this.choices, ...changes };
    if (!this.project) return;
    this.project = await call('updateProject', { project: this.project.id, choices: this.choices });
    if (['library', 'top', 'settings'].some((name) => name in changes)) await this.check();
  }

  /** Inputs that do not fit the design are refused, and the earlier ones stay. */
  async chooseInputs(inputs: DesignInputs): Promise<void> {
    if (!this.project) return;
    const project = this.project.id;
    const before = this.choices;
    const choices = { ...before, ...inputs };
    const changed = await call('updateProject', { project, choices });
    try {
      this.info = await call('info', { ...choices, netlist: changed.netlist, source: changed.source });
    } catch (error) {
      // A design that did not load before may need more than one change.
      if (this.info) this.project = await call('updateProject', { project, choices: before });
      else {
        this.project = changed;
        this.choices = choices;
      }
      throw error;
    }
    this.project = changed;
    this.choices = choices;
    this.checked = changed.source;
  }

  async analyze(): Promise<void> {
    const id = this.project?.id;
    if (activity.job || id === undefined) return;
    // The choices may still be on their way.
    await call('updateProject', { project: id, choices: this.choices });
    try {
      this.show(await activity.runJob('runProject', { project: id }, 'Reading the netlist'));
    } finally {
      await this.refresh();
    }
    if (!this.info || this.checked !== this.project?.source) await this.check();
  }

  async openRun(run: number): Promise<void> {
    this.show(await call('openRun', { run }));
  }

  async keepChanges(changes: Change[]): Promise<void> {
    if (activity.job || !this.run) return;
    this.show(await activity.runJob('keepChanges', { run: this.run.id, changes }, 'Writing the netlist'));
    await this.refresh();
  }

  async sweepSupply(): Promise<void> {
    const id = this.run?.id;
    if (activity.job || id === undefined) return;
    const swept = await activity.runJob('sweepSupply', { run: id }, 'Sweeping the supply');
    if (this.run?.id === id) this.run = { ...this.run, result: { ...this.run.result, ...swept } };
  }

  async study(studies: StudyOptions): Promise<void> {
    const id = this.run?.id;
    if (activity.job || id === undefined) return;
    const added = await activity.runJob('studyRun', { run: id, studies }, 'Reading the design');
    if (this.run?.id === id) this.run = { ...this.run, result: { ...this.run.result, ...added } };
  }

  /** A netlist that fails to load stays open, since another library or top module may be all that it needs. */
  private async adopt(project: Project): Promise<void> {
    const waiting = this.project ? {} : this.choices;
    this.close();
    this.project = project;
    this.choices = { ...project.choices, ...waiting };
    activity.view = 'circuit';
    if (Object.keys(waiting).length > 0)
      this.project = await call('updateProject', { project: project.id, choices: this.choices });
    if (project.runs.length > 0) await this.openRun(project.runs[0].id);
    await this.refresh();
    await this.check();
  }

  private show(run: Result<'openRun'>): void {
    const before = this.run?.selection;
    before?.close();
    const selection = new Selection(run.request, run.result.settings);
    this.run = { ...run, selection };
    const gate = run.result.gates.find(({ name }) => name === before?.gate) ?? run.result.gates.at(0);
    if (gate) void selection.selectGate(gate.name);
  }

  private async check(): Promise<void> {
    if (!this.project) return;
    const check = ++this.checkCount;
    const { netlist, source, file } = this.project;
    const info = await call('info', {
      ...this.choices,
      netlist,
      source: file === 'changed' ? undefined : source,
    });
    if (check === this.checkCount) {
      this.info = info;
      this.checked = source;
    }
  }
}

export const appState = new AppState();
