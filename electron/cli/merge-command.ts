/** `merge` joins the shards of an analysis or a characterization. */
import type { Command } from 'commander';
import { presentResult, type ResultOptions, withResult } from './analysis-output.ts';
import { describeCharacterization } from './characterization-output.ts';
import { HELP_GROUPS, type Options, withJson } from './options.ts';
import { checkNotInput } from './output-file.ts';
import { callService, print } from './run-call.ts';
import { printable } from './table.ts';

export function addMergeCommand(program: Command): void {
  const merge = program
    .command('merge')
    .helpGroup(HELP_GROUPS.rating)
    .description('join the shards of an analysis or a characterization')
    .argument('<shards...>', 'all the files that --shard wrote, or their folder');
  withJson(withResult(merge)).action(async (files: string[], options: ResultOptions) => {
    for (const report of options.report ?? []) checkNotInput(report, files);
    await presentMerged(files, options);
  });
}

/** Prints the result as the command that was split would have. */
export async function presentMerged(files: string[], options: Options): Promise<void> {
  const analysisOnly = (options.report ?? options.maxFit ?? options.plots) !== undefined;
  const merged = await callService('mergeShards', {}, () => ({ files, analysisOnly }));
  if ('analysis' in merged) return presentResult(merged.analysis, options as ResultOptions);
  for (const warning of merged.warnings) console.error(`warning: ${printable(warning)}`);
  print(options, merged.characterization, describeCharacterization);
}
