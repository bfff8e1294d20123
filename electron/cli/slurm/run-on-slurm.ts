/** `--slurm`: plans the shards here, runs them as a job array, and merges them. */
import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from '../../engine/base/arrays.ts';
import { InputError } from '../../engine/base/input-error.ts';
import { presentMerged } from '../merge-command.ts';
import type { SplitOptions } from '../options.ts';
import { writeOutput } from '../output-file.ts';
import { callService } from '../run-call.ts';
import { batchScript, type ScriptOptions, type TaskCommand } from './batch-script.ts';
import { checkSlurmCommands, SlurmQueue } from './slurm-queue.ts';
import { say, Supervisor } from './supervisor.ts';
import { WorkFolder } from './work-folder.ts';

type PlanCall = 'planAnalysis' | 'planCharacterization';
type SlurmOptions = SplitOptions & ScriptOptions & { slurm: number; resubmit: number };

/** A hang-up is not among them: the tasks go on, and the same command takes them over. */
const CANCELLING_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export async function runOnSlurm(plan: PlanCall, task: TaskCommand, options: SlurmOptions): Promise<void> {
  checkSlurmCommands();
  const folder = await planned(plan, options);
  writeOutput(folder.script, batchScript(task, folder, options));
  say(`Shards and logs are in ${folder.path}`);
  const signal = await supervised(folder, options.resubmit);
  if (signal) {
    say('Cancelled the tasks. The same command resumes from the shards that are done.');
    process.exitCode = 128 + constants.signals[signal];
    return;
  }
  await presentMerged(
    range(folder.count).map((i) => folder.shardFile(i + 1)),
    options,
  );
  folder.tidy();
}

async function planned(plan: PlanCall, options: SlurmOptions): Promise<WorkFolder> {
  const home = mkdtempSync(join(tmpdir(), 'setscope-'));
  try {
    const folder = new WorkFolder(
      await callService(plan, { ...options, home }),
      options.slurm,
      options.slurmDir,
    );
    folder.adoptHome(home);
    return folder;
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

/** Returns the signal that interrupted it, if any. However it ends early, it leaves no task behind. */
async function supervised(folder: WorkFolder, resubmissions: number): Promise<NodeJS.Signals | undefined> {
  const queue = new SlurmQueue(folder);
  const supervisor = new Supervisor(folder, queue, resubmissions);
  const interruption = new AbortController();
  const { signal } = interruption;
  const interrupt = (name: NodeJS.Signals): void => interruption.abort(name);
  for (const name of CANCELLING_SIGNALS) process.on(name, interrupt);
  let hasStarted = false;
  try {
    await supervisor.start(signal);
    hasStarted = true;
    await supervisor.wait(signal);
    return undefined;
  } catch (error) {
    // If Slurm refused the start, any tasks are an earlier run's, and go on.
    if (hasStarted || signal.aborted)
      await queue.cancel().catch((refusal: unknown) => {
        const cause = (refusal as Error).message;
        throw new InputError(`tasks may still run, and scancel --name=${folder.jobName} ends them; ${cause}`);
      });
    if (signal.aborted) return signal.reason as NodeJS.Signals;
    throw error;
  } finally {
    for (const name of CANCELLING_SIGNALS) process.off(name, interrupt);
  }
}
