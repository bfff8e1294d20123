/** `info`, `analyze`, `merge` and `strike`. */
import type { Command } from 'commander';
import type { Result } from '../api/contract.ts';
import { percent } from '../presentation/wording.ts';
import { presentResult, type ResultOptions, withResult } from './analysis-output.ts';
import { addMergeCommand } from './merge-command.ts';
import {
  type Options,
  parseNumber,
  parseNumbers,
  parseWords,
  type SplitOptions,
  withDesign,
  withEngine,
  withMethod,
} from './options.ts';
import { ask, runCall } from './run-call.ts';
import { isSplit, runSplit, withSplitting } from './shard-options.ts';
import { checkReports } from './sheet-output.ts';
import { studiesIn, withStudyOptions } from './study-commands.ts';
import { table } from './table.ts';

export function addDesignCommands(program: Command): void {
  const info = program
    .command('info')
    .description("count a netlist's ports, gates and flip-flops, and check it");
  withDesign(info).action(async (netlist: string, options: Options) => {
    await runCall('info', { ...options, netlist }, describeInfo);
  });

  const analyze = program
    .command('analyze')
    .description("compute the soft error rate of a netlist's logic, in FIT");
  withMethod(analyze)
    .option('--strikes <n>', 'sample so many strikes, whatever the precision', parseNumber)
    .option(
      '--plain-paths',
      "with descriptor or mepp: combine paths and endpoints, as the method's paper does",
    )
    .option('--supplies <volts>', 'compute the FIT at these supplies too, such as 0.8,0.9', parseNumbers);
  analyze.option(
    '--with <studies>',
    'add pairs, mepp, flip-flops or environments, with their options below',
    parseWords,
  );
  withSplitting(withDesign(withStudyOptions(withResult(analyze)))).action(
    async (netlist: string, options: ResultOptions & SplitOptions & { with?: string[] }) => {
      checkReports(options);
      const request = { ...options, netlist, studies: options.with && studiesIn(options.with, options) };
      if (isSplit(options)) await runSplit('analysis', analyze, request);
      else await presentResult(await ask('analyze', request), options);
    },
  );

  addMergeCommand(program);

  const strike = program
    .command('strike')
    .description('simulate given strikes, and report when each endpoint is wrong')
    .requiredOption('--events <file>', 'a JSON file of vectors and strikes');
  withDesign(withEngine(strike)).action(async (netlist: string, options: Options) => {
    await runCall('strike', { ...options, netlist }, describeStrikes);
  });
}

function describeInfo({ name, inputs, outputs, gates, flipFlops }: Result<'info'>): string[] {
  const counts = Object.entries({ Inputs: inputs, Outputs: outputs, Gates: gates, 'Flip-flops': flipFlops });
  return [
    name,
    ...table(
      'lr',
      counts.map(([label, count]) => [label, String(count)]),
    ),
  ];
}

function describeStrikes({ events }: Result<'strike'>): string[] {
  const rows = events.map(({ wrongPs, capture }, i) => {
    const wrong = Object.entries(wrongPs).map(
      ([name, intervals]) =>
        `${name} ${intervals.map((ends) => ends.map((ps) => ps.toFixed(1)).join('-')).join(', ')}`,
    );
    return [String(i + 1), percent(capture), wrong.join('; ') || 'none'];
  });
  return table('rrl', [['Event', 'Capture', 'Wrong endpoints (ps)'], ...rows]);
}
