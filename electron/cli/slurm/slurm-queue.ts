/** Slurm's own commands, for the jobs of one folder. It needs no accounting: `squeue` says what runs, and files what is done. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { InputError } from '../../engine/base/input-error.ts';
import { rangesOf } from '../../service/shards/shard-names.ts';
import type { WorkFolder } from './work-folder.ts';

export interface SlurmTask {
  job: number;
  /** As Slurm names it, such as `RUNNING` or `TIMEOUT`. */
  state: string;
  hasEnded: boolean;
  /** Why it waits. */
  reason: string;
}

/** The command ran, and failed; the controller may answer later. */
export class SlurmRefusal extends InputError {}

/** Any other state may still lead to a run. */
const END_STATES =
  /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)$/;

/** A user's defaults for these commands could hide our jobs, or ask a question. */
const environment = (): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));

/** Before the planning, which may take minutes. */
export function checkSlurmCommands(): void {
  const folders = (process.env.PATH ?? '').split(delimiter);
  for (const command of ['sbatch', 'squeue', 'scancel'])
    if (!folders.some((folder) => existsSync(join(folder, command))))
      throw new InputError(`--slurm: ${command} is not on the PATH; without Slurm, use --shard and merge`);
}

async function run(command: string, args: string[], signal?: AbortSignal): Promise<string> {
  // Detached, so that Ctrl+C cannot end sbatch between submitting a job and telling of it.
  const child = spawn(command, args, {
    env: environment(),
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
    signal,
  });
  const [output, errors] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  if (child.exitCode === 0) return output;
  const lines = errors
    .split('\n')
    .map((line) => line.replace(`${command}: `, '').replace('error: ', '').trim());
  throw new SlurmRefusal(`${command} failed: ${lines.filter(Boolean).join('; ')}`);
}

export class SlurmQueue {
  private readonly folder: WorkFolder;
  private readonly selection: string[];

  constructor(folder: WorkFolder) {
    this.folder = folder;
    this.selection = [`--name=${folder.jobName}`, `--user=${process.getuid?.() ?? ''}`];
  }

  /** Returns the job's number. */
  async submit(indices: number[]): Promise<number> {
    const { jobName, path, script } = this.folder;
    const logs = `${path.replaceAll('%', '%%')}/%a.log`;
    // These override the script's.
    const answer = await run('sbatch', [
      '--parsable',
      `--job-name=${jobName}`,
      `--array=${rangesOf(indices)}`,
      `--chdir=${path}`,
      `--output=${logs}`,
      '--open-mode=append',
      script,
    ]);
    const found = /^(\d+)(?:;(.+))?$/m.exec(answer);
    if (!found) throw new SlurmRefusal('sbatch submitted no job');
    if (found.at(2)) this.selection[2] = `--clusters=${found[2]}`;
    return Number(found[1]);
  }

  /** By index: the task that has yet to end, or else the latest. Slurm forgets one some minutes after its end. */
  async tasks(signal: AbortSignal): Promise<Map<number, SlurmTask>> {
    const format = ['--noheader', '--all', '--array', '--states=all', '--format=%F %K %T %r'];
    const listing = await run('squeue', [...this.selection, ...format], signal);
    const entries = Array.from(
      listing.matchAll(/^(\d+) (\d+) (\w+) (.*)$/gm),
      ([, job, index, state, reason]): [number, SlurmTask] => [
        Number(index),
        { job: Number(job), state, hasEnded: END_STATES.test(state), reason },
      ],
    );
    return new Map(entries.sort(([, a], [, b]) => Number(b.hasEnded) - Number(a.hasEnded) || a.job - b.job));
  }

  async cancel(): Promise<void> {
    await run('scancel', this.selection);
  }
}
