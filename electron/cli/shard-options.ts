/** The options that split a command's work: `--shard` runs one part here, and `--slurm` all of them on a cluster. */
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { MAX_SHARDS } from '../api/defaults.ts';
import type { ShardPlace } from '../api/shards.ts';
import { InputError } from '../engine/base/input-error.ts';
import { FLOW_FILES } from '../presentation/wording.ts';
import { flagOf, repeatable, type SplitOptions } from './options.ts';
import { checkNotInput, writeOutput } from './output-file.ts';
import { callService, print } from './run-call.ts';

const SPLIT_CALLS = {
  analysis: { shard: 'analyzeShard', plan: 'planAnalysis' },
  characterization: { shard: 'characterizeShard', plan: 'planCharacterization' },
} as const;

type SplitKind = keyof typeof SPLIT_CALLS;

const DEFAULT_RESUBMISSIONS = 2;

/** Each option that only means something beside another. */
const COMPANIONS = { output: 'shard', sbatch: 'slurm', slurmDir: 'slurm', resubmit: 'slurm' };
/** They are about the merged result. */
const OF_THE_WHOLE = ['report', 'maxFit', 'plots', 'statistics'];
const NOT_FOR_TASKS = [...OF_THE_WHOLE, ...Object.keys(COMPANIONS), 'slurm', 'threads', 'json', 'rows'];

/** As the user typed them, since a parsed value cannot always be written again. */
const typedOptions = new WeakMap<Command, string[]>();

const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most)
      throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
    return Number(text);
  };

function parsePlace(text: string): ShardPlace {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count)
    throw new InvalidArgumentError('Expected i/n with i from 1 to n, such as 2/8.');
  if (count > MAX_SHARDS) throw new InvalidArgumentError(`Expected at most ${MAX_SHARDS} shards.`);
  return { index, count };
}

function parseSbatch(text: string, earlier?: string[]): string[] {
  if (!/^-\P{Cc}+$/u.test(text))
    throw new InvalidArgumentError('Expected options on one line, such as --time=30.');
  return repeatable(text, earlier);
}

/** Call it after all the command's other options. */
export function withSplitting(command: Command): Command {
  const typed: string[] = [];
  typedOptions.set(command, typed);
  for (const option of command.options.filter((each) => !NOT_FOR_TASKS.includes(each.attributeName())))
    command.on(`option:${option.name()}`, (value: unknown) =>
      typed.push(`${option.long ?? ''}${typeof value === 'string' ? `=${value}` : ''}`),
    );
  return command
    .optionsGroup('On a cluster:')
    .addOption(
      new Option('--shard <i/n>', 'do part i of n, and write it to a file for `setscope merge`')
        .argParser(parsePlace)
        .conflicts('slurm'),
    )
    .option('--output <file>', 'with --shard: that file, or its folder (default: NAME-i-of-n.shard)')
    .option(
      '--slurm <n>',
      'submit n shards as a Slurm job array, wait for them, and merge them',
      wholeNumber(1, MAX_SHARDS),
    )
    .option(
      '--sbatch <options>',
      "with --slurm: for sbatch, such as '--time=30 --mem=4G'; may be repeated",
      parseSbatch,
    )
    .option(
      '--slurm-dir <folder>',
      'with --slurm: keep the shards and logs there (default: a new folder here, until the merge)',
    )
    .option(
      '--resubmit <n>',
      `with --slurm: how often to submit a lost shard again (default: ${DEFAULT_RESUBMISSIONS})`,
      wholeNumber(0, 100),
    );
}

export function isSplit(options: SplitOptions): boolean {
  for (const [name, companion] of Object.entries(COMPANIONS))
    if (options[name] !== undefined && options[companion] === undefined)
      throw new InputError(`${flagOf(name)} goes with ${flagOf(companion)}`);
  return (options.shard ?? options.slurm) !== undefined;
}

export async function runSplit(kind: SplitKind, command: Command, request: SplitOptions): Promise<void> {
  if (request.slurm === undefined) return runShard(kind, request);
  const names = kind === 'analysis' ? [command.name()] : ['library', command.name()];
  const task = { words: [...names, ...(typedOptions.get(command) ?? [])], operands: command.args };
  const { runOnSlurm } = await import('./slurm/run-on-slurm.ts');
  await runOnSlurm(SPLIT_CALLS[kind].plan, task, {
    resubmit: DEFAULT_RESUBMISSIONS,
    ...request,
    slurm: request.slurm,
  });
}

async function runShard(kind: SplitKind, request: SplitOptions): Promise<void> {
  const { output = '.', shard } = request;
  for (const name of OF_THE_WHOLE)
    if (request[name] !== undefined)
      throw new InputError(`${flagOf(name)} needs all the shards; give it to merge`);
  // Before the run, so that a slip in a name does not waste it.
  const isFolder = existsSync(output) && statSync(output).isDirectory();
  if (!isFolder && (output.endsWith('/') || !existsSync(dirname(output))))
    throw new InputError('its folder does not exist', { file: output });
  const inputs = ['netlist', 'settings', ...Object.keys(FLOW_FILES)].flatMap((name) => request[name] ?? []);
  checkNotInput(output, inputs as string[]);

  const { fileName, text, warnings } = await callService(SPLIT_CALLS[kind].shard, request);
  const file = isFolder ? join(output, fileName) : output;
  writeOutput(file, text);
  print(request, { file, shard, warnings }, () => [`Wrote ${file}.`]);
}
