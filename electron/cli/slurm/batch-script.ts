/** The script that each task of the array runs. */
import type { WorkFolder } from './work-folder.ts';

/** A command of ours, but for its shard. */
export interface TaskCommand {
  words: string[];
  operands: string[];
}

export interface ScriptOptions {
  threads?: number;
  /** Each is a line of sbatch's options, which Slurm itself splits. */
  sbatch?: string[];
}

const shellQuoted = (word: string): string =>
  /^[\w./=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

export function batchScript(
  { words, operands }: TaskCommand,
  folder: WorkFolder,
  { threads, sbatch = [] }: ScriptOptions,
): string {
  const directives = [...(threads === undefined ? [] : [`--cpus-per-task=${threads}`]), ...sbatch];
  const command = [
    ...[process.execPath, process.argv[1], ...words].map(shellQuoted),
    `--threads=${threads ?? '"${SLURM_CPUS_ON_NODE:-1}"'}`,
    `--shard="$SLURM_ARRAY_TASK_ID"/${folder.count}`,
    `--output=${shellQuoted(folder.path)}/"$SLURM_ARRAY_TASK_ID".shard`,
    '--',
    ...operands.map(shellQuoted),
  ];
  return `#!/bin/sh
${directives.map((line) => `#SBATCH ${line}\n`).join('')}set -eu
cd ${shellQuoted(process.cwd())}
# Each task has a data folder of its own, so that no database is shared over the network.
SETSCOPE_HOME=$(mktemp -d)
export SETSCOPE_HOME
trap 'rm -rf "$SETSCOPE_HOME"' EXIT
trap 'exit 143' TERM
cp -R ${shellQuoted(folder.home)}/. "$SETSCOPE_HOME"
${command.join(' ')}
`;
}
