/** One call's threads. They start when first needed and end with the call, which also frees ngspice's memory. */
import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import type { Piscina } from 'piscina';
import type { Progress } from '../api/contract.ts';
import type { TaskInput, TaskName, TaskOutput } from '../engine/tasks.ts';
import type { Cache, Workshop } from '../engine/workshop.ts';

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const WORKER = new URL(`./worker${extname(import.meta.url)}`, import.meta.url).href;

export class Job implements Workshop {
  readonly threadCount: number;
  readonly cache: Cache;
  /** Says which part of a longer task the stages belong to. */
  stagePrefix = '';
  private readonly options: CallOptions;
  private pool?: Promise<Piscina>;
  private ending?: Promise<void>;
  private hasEnded = false;

  constructor(cache: Cache, options: CallOptions, threadCount: number = availableParallelism()) {
    this.cache = cache;
    this.options = options;
    this.threadCount = threadCount;
    options.signal?.addEventListener('abort', () => void this.end(), { once: true });
  }

  async run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    this.checkRunning();
    const pool = await (this.pool ??= this.startPool());
    this.checkRunning();
    return (await pool.run({ name, input })) as TaskOutput<Name>;
  }

  report(progress: Progress): void {
    if (!this.hasEnded) this.options.onProgress?.({ ...progress, stage: this.stagePrefix + progress.stage });
  }

  /** Stops the threads wherever they are; their tasks reject. */
  end(): Promise<void> {
    this.hasEnded = true;
    return (this.ending ??= Promise.resolve(this.pool?.then((pool) => pool.destroy())));
  }

  private checkRunning(): void {
    if (this.hasEnded || this.options.signal?.aborted) throw new Error('the job has ended');
  }

  private async startPool(): Promise<Piscina> {
    const piscina = await import('piscina');
    // A worker's own event loop must keep turning between tasks, for ngspice's sake.
    return new piscina.Piscina({
      filename: WORKER,
      minThreads: 0,
      maxThreads: this.threadCount,
      idleTimeout: Infinity,
      atomics: 'disabled',
    });
  }
}
