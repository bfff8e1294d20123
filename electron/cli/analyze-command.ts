/** `analyze` computes the soft error rate of a design, here or in shards. */
import type { Command } from 'commander';
import { presentResult, type ResultOptions, withResult } from './analysis-output.ts';
import {
  HELP_GROUPS,
  parseNumber,
  parseNumbers,
  parseWords,
  type SplitOptions,
  withDesign,
  withMethod,
} from './options.ts';
import { callService } from './run-call.ts';
import { isSplit, runSplit, withSplitting } from './shard-options.ts';
import { studiesIn, withStudyOptions } from './study-commands.ts';

export function addAnalyzeCommand(program: Command): void {
  const analyze = program
    .command('analyze')
    .helpGroup(HELP_GROUPS.rating)
    .description("compute the soft error rate of a netlist's logic, in FIT");
  withMethod(analyze)
    .option('--strikes <n>', 'sample so many strikes, whatever the precision', parseNumber)
    .option(
      '--plain-paths',
      'with descriptor or mepp: combine paths and endpoints as Rao et al. (2007) and Fazeli et al. (2011) do',
    )
    .option('--supplies <volts>', 'compute the FIT at these supplies too, such as 0.8,0.9', parseNumbers);
  analyze.option(
    '--with <studies>',
    'add pairs, mepp, flip-flops or environments, with their options below',
    parseWords,
  );
  withSplitting(withDesign(withStudyOptions(withResult(analyze)))).action(
    async (netlist: string, options: ResultOptions & SplitOptions & { with?: string[] }) => {
      const request = { ...options, netlist, studies: options.with && studiesIn(options.with, options) };
      if (isSplit(options)) await runSplit('analysis', analyze, request);
      else await presentResult(await callService('analyze', request), options);
    },
  );
}
