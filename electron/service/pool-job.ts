/**
 * This class owns one call's threads. They start when first needed and end with the call, which also frees
 * ngspice's memory.
 */
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import type { Piscina } from 'piscina';
import type { Progress } from '../api/contract.ts';
import { type Cache, type Job, type Task, wakeTask } from '../engine/base/index.ts';

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Tests of the source name the built worker, which starts sooner. */
const WORKER =
  process.env.SETSCOPE_TEST_WORKER ?? new URL(`./worker${extname(import.meta.url)}`, import.meta.url).href;

/** More would cost a small design more than they could save it; they start when there is work for them. */
const MAX_EARLY_THREADS = 4;

export class PoolJob implements Job {
  readonly threadCount: number;
  readonly cache: Cache;
  /** Says which part of a longer task the stages belong to. */
  stagePrefix = '';
  private readonly options: CallOptions;
  private pool?: Piscina;
  private ending?: Promise<void>;
  private hasEnded = false;

  constructor(cache: Cache, options: CallOptions, threadCount: number = availableParallelism()) {
    this.cache = cache;
    this.options = options;
    this.threadCount = threadCount;
    options.signal?.addEventListener('abort', () => void this.end(), { once: true });
  }

  async run<Input, Output>({ name }: Task<Input, Output>, input: NoInfer<Input>): Promise<Output> {
    this.checkRunning();
    return (await (this.pool ??= this.startPool()).run({ name, input })) as Output;
  }

  /** Lets threads load while this one reads the design. One that cannot start fails the first real task too. */
  startThreads(): void {
    for (let thread = 0; thread < Math.min(this.threadCount, MAX_EARLY_THREADS); thread++)
      this.run(wakeTask, undefined).catch(() => undefined);
  }

  report(progress: Progress): void {
    if (!this.hasEnded) this.options.onProgress?.({ ...progress, stage: this.stagePrefix + progress.stage });
  }

  /** Stops the threads wherever they are; their tasks reject. */
  end(): Promise<void> {
    this.hasEnded = true;
    return (this.ending ??= Promise.resolve(this.pool?.destroy()));
  }

  private checkRunning(): void {
    if (this.hasEnded || this.options.signal?.aborted) throw new Error('the job has ended');
  }

  private startPool(): Piscina {
    // An `import()` would wait until this thread is idle.
    const piscina = createRequire(import.meta.url)('piscina') as { Piscina: typeof Piscina };
    // A worker's own event loop must keep turning between tasks, for ngspice's sake.
    return new piscina.Piscina({
      filename: WORKER,
      minThreads: 0,
      maxThreads: this.threadCount,
      idleTimeout: Infinity,
      atomics: 'disabled',
    }).on('error', (error: Error) => {
      // A task may answer while its thread is being stopped, which the pool takes for a fault.
      if (!this.hasEnded) throw error;
    });
  }
}
