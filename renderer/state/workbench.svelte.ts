/** The open design, what to run on it, and the last result. */
import type { DesignRequest, Method } from '../../electron/api/analysis.ts';
import type { Progress, Result } from '../../electron/api/contract.ts';
import type { Settings } from '../../electron/api/settings.ts';
import { call, messageOf } from './client.ts';
import { Selection } from './selection.svelte.ts';

export interface Choices {
  settings: Partial<Settings>;
  top?: string;
  seed?: number;
}

class Workbench {
  libraries: Result<'listLibraries'>['libraries'] = $state.raw([]);
  examples: Result<'listExamples'>['examples'] = $state.raw([]);
  netlist?: string = $state();
  info?: Result<'info'> = $state.raw();
  /** The user's choice. Until there is one, the service picks a library that fits. */
  library?: string = $state();
  method: Method = $state('auto');
  precision = $state(0.02);
  choices: Choices = $state.raw({ settings: {} });
  error?: string = $state();
  job?: { progress: Progress; cancel: () => void } = $state.raw();
  run?: { result: Result<'analyze'>; seconds: number; inputs: string; selection: Selection } = $state.raw();
  private checkCount = 0;

  get libraryName(): string {
    return this.library ?? this.info?.library ?? 'ptm45';
  }

  /** Whether something has been changed since the result was computed. */
  get isStale(): boolean {
    return this.run !== undefined && this.run.inputs !== this.inputs;
  }

  private get request(): DesignRequest {
    return { netlist: this.netlist ?? '', library: this.libraryName, ...this.choices };
  }

  private get inputs(): string {
    return JSON.stringify([this.request, this.method, this.precision]);
  }

  async start(): Promise<void> {
    await this.reporting(async () => {
      ({ examples: this.examples } = await call('listExamples', {}));
      ({ libraries: this.libraries } = await call('listLibraries', {}));
    });
  }

  /** A netlist that fails to load stays open, since another library or top module may be all that it needs. */
  async open(netlist: string | undefined): Promise<void> {
    this.job?.cancel();
    this.run?.selection.close();
    this.netlist = netlist;
    this.info = this.run = undefined;
    this.choices = { ...this.choices, top: undefined };
    await this.check();
  }

  async openExample(netlist: string): Promise<void> {
    await this.open(netlist);
    if (this.info && this.netlist === netlist) await this.analyze();
  }

  async chooseLibrary(name: string): Promise<void> {
    this.library = name;
    await this.check();
  }

  async choose(choices: Choices): Promise<void> {
    this.choices = choices;
    await this.check();
  }

  async analyze(): Promise<void> {
    if (this.job || this.netlist === undefined) return;
    const controller = new AbortController();
    const cancel = (): void => {
      controller.abort();
      this.job = undefined;
    };
    const onProgress = (progress: Progress): void => void (this.job = { progress, cancel });
    const { request, inputs, method, precision } = this;
    const startMs = performance.now();
    onProgress({ stage: 'Reading the netlist', fraction: 0 });
    await this.reporting(async () => {
      const result = await call(
        'analyze',
        { ...request, method, precision },
        { signal: controller.signal, onProgress },
      );
      const before = this.run?.selection;
      before?.close();
      const selection = new Selection(request, result.settings);
      this.run = { result, inputs, selection, seconds: (performance.now() - startMs) / 1000 };
      const gate = result.gates.find(({ name }) => name === before?.gate) ?? result.gates.at(0);
      if (gate) void selection.selectGate(gate.name);
    });
    if (!controller.signal.aborted) this.job = undefined;
    // The file may have been mended since it failed to load.
    if (this.run && !this.info) await this.check();
  }

  private async check(): Promise<void> {
    const check = ++this.checkCount;
    await this.reporting(async () => {
      if (this.netlist === undefined) return;
      const info = await call('info', { ...this.request, library: this.library });
      if (check === this.checkCount) this.info = info;
    });
  }

  private async reporting(work: () => Promise<void>): Promise<void> {
    this.error = undefined;
    try {
      await work();
    } catch (error) {
      this.error = messageOf(error) ?? this.error;
    }
  }
}

export const workbench = new Workbench();
