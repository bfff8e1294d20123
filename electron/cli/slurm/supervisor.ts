/** Sees every shard of a folder through the queue: submits those that are missing, and again those that get lost. */
import { setTimeout as sleep } from 'node:timers/promises';
import { range } from '../../engine/base/arrays.ts';
import { InputError } from '../../engine/base/input-error.ts';
import { shardsNamed } from '../../service/shards/shard-names.ts';
import { printable } from '../table.ts';
import { type SlurmQueue, SlurmRefusal, type SlurmTask } from './slurm-queue.ts';
import type { WorkFolder } from './work-folder.ts';

/** The pause is a tenth of the time so far, so a short run ends promptly and a long one spares the controller. */
const PAUSE_MS = { least: 500, most: 30_000 };
/** A network file system may show a new file this much later on another machine. */
const FILE_DELAY_MS = 60_000;

interface Unfinished {
  /** By this run; a task that it found in the queue counts too. */
  submissions: number;
  completedAtMs?: number;
}

export class Supervisor {
  private readonly folder: WorkFolder;
  private readonly queue: SlurmQueue;
  private readonly resubmissions: number;
  private readonly unfinished: Map<number, Unfinished>;
  /** Those that have been given up, and why. */
  private readonly failed = new Map<number, string>();
  private lastStatus = '';

  constructor(folder: WorkFolder, queue: SlurmQueue, resubmissions: number) {
    this.folder = folder;
    this.queue = queue;
    this.resubmissions = resubmissions;
    this.unfinished = new Map(range(folder.count).map((i) => [i + 1, { submissions: 0 }]));
  }

  /** Takes over the shards and the tasks of an earlier run, and submits the rest. */
  async start(signal: AbortSignal): Promise<void> {
    // The queue comes first: a task that ends between the two looks has then left its file.
    const tasks = await this.queue.tasks(signal);
    this.collect([...this.unfinished.keys()]);
    for (const [index, shard] of this.unfinished)
      if (tasks.get(index)?.hasEnded === false) shard.submissions = 1;
    const missing = [...this.unfinished]
      .filter(([, shard]) => shard.submissions === 0)
      .map(([index]) => index);
    const done = this.folder.count - this.unfinished.size;
    const queued = this.unfinished.size - missing.length;
    if (done + queued > 0)
      say(`Resuming with ${done} of ${this.folder.count} shards done, and ${queued} in the queue.`);
    await this.submit(missing);
  }

  /** Throws if any shard has been given up, but only once the others have ended. */
  async wait(signal: AbortSignal): Promise<void> {
    const startMs = performance.now();
    while (this.unfinished.size > 0) {
      const pauseMs = Math.min(PAUSE_MS.most, Math.max(PAUSE_MS.least, (performance.now() - startMs) / 10));
      await sleep(pauseMs, undefined, { signal });
      try {
        await this.review(await this.queue.tasks(signal));
      } catch (error) {
        if (!(error instanceof SlurmRefusal)) throw error;
        // Tasks outlive a controller that is down, so none counts as lost for that.
        this.show(`warning: ${error.message}; trying again`);
      }
    }
    if (this.failed.size > 0) throw this.failure();
  }

  private collect(indices: number[]): void {
    for (const index of this.folder.finished(indices)) this.unfinished.delete(index);
  }

  private async review(tasks: Map<number, SlurmTask>): Promise<void> {
    const hasEnded = (index: number): boolean => tasks.get(index)?.hasEnded ?? true;
    const stateOf = (index: number): string => tasks.get(index)?.state ?? 'gone from the queue';
    this.collect([...this.unfinished.keys()].filter(hasEnded));
    const lost: number[] = [];
    for (const [index, shard] of this.unfinished) {
      if (!hasEnded(index)) continue;
      if (
        stateOf(index) === 'COMPLETED' &&
        performance.now() - (shard.completedAtMs ??= performance.now()) < FILE_DELAY_MS
      )
        continue;
      if (shard.submissions <= this.resubmissions) lost.push(index);
      else this.giveUp(index, stateOf(index));
    }
    for (const [state, indices] of Map.groupBy(lost, stateOf))
      say(`Lost ${shardsNamed(indices)} (${state}).`);
    if (lost.length === 0) this.showProgress(tasks);
    try {
      await this.submit(lost);
    } catch (error) {
      // The job may have been taken although sbatch failed, which the next look shows.
      if (!(error instanceof SlurmRefusal)) throw error;
      say(`warning: ${error.message}`);
    }
  }

  private async submit(indices: number[]): Promise<void> {
    if (indices.length === 0) return;
    for (const index of indices)
      this.unfinished.set(index, { submissions: (this.unfinished.get(index)?.submissions ?? 0) + 1 });
    say(
      `Submitted ${shardsNamed(indices)} of ${this.folder.count} as job ${await this.queue.submit(indices)}.`,
    );
  }

  private giveUp(index: number, state: string): void {
    this.unfinished.delete(index);
    this.failed.set(index, state);
    say(`Gave up on shard ${index} (${state}).`);
  }

  private showProgress(tasks: Map<number, SlurmTask>): void {
    const waiting = [...tasks.values()].filter(({ state }) => state === 'PENDING');
    const reasons = [...new Set(waiting.map(({ reason }) => reason))].filter((reason) => reason !== 'None');
    const { count } = this.folder;
    const parts = [
      `${count - this.unfinished.size - this.failed.size} of ${count} shards done`,
      `${Math.max(0, this.unfinished.size - waiting.length)} running`,
      `${waiting.length} waiting${reasons.length > 0 ? ` (${reasons.sort().join(', ')})` : ''}`,
    ];
    this.show(parts.join(', '));
  }

  private show(status: string): void {
    if (status !== this.lastStatus) say((this.lastStatus = status));
  }

  private failure(): InputError {
    const indices = [...this.failed.keys()].sort((a, b) => a - b);
    const [first] = indices;
    const line = this.folder.lastLogLine(first);
    const cause = line
      ? `${this.folder.logFile(first)} ends with: ${line}`
      : `shard ${first} left no log, so it never started, or its node cannot write to ${this.folder.path}`;
    return new InputError(
      `${shardsNamed(indices)} of ${this.folder.count} did not finish (${this.failed.get(first) ?? ''}), and the same command resumes from here; ${cause}`,
    );
  }
}

export const say = (line: string): void => console.error(printable(line));
