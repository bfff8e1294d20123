/** `harden` and `project harden` lower a design's FIT, and `what-if` estimates the user's own changes. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { DesignRequest } from '../api/analysis.ts';
import type { Filter } from '../api/changes.ts';
import type { Result } from '../api/contract.ts';
import { type ChangesFormat, hardeningOptions, move, objective } from '../api/hardening.ts';
import { flowPaths } from '../engine/formats/flow-paths.ts';
import {
  changeText,
  endpointsFitOf,
  goalFit,
  hardenedSheet,
  outcomeText,
  strikePairPlots,
} from '../presentation/sheets/hardening.ts';
import { counted, percent, significant } from '../presentation/wording.ts';
import { LIMIT_EXCEEDED } from './analysis-output.ts';
import {
  gathered,
  HELP_GROUPS,
  type Options,
  pairsOf,
  parseNumber,
  parseRelative,
  parseWords,
  repeatable,
  withDesign,
  withJson,
  withStatistics,
  withThreads,
} from './options.ts';
import { checkNotInput, formatOf, VERILOG_FORMATS, writeOutput } from './output-file.ts';
import { describePlot } from './plot-output.ts';
import { callService, print } from './run-call.ts';
import { presentSheet, type SheetOptions, withSheet } from './sheet-output.ts';
import { table } from './table.ts';

type FileOptions = Options &
  Pick<DesignRequest, 'verilog'> & { output?: string; changeList?: string[]; report?: string[] };

function parseFilter(text: string, earlier: Filter[] = []): Filter[] {
  const times = text.split(':');
  if (times.length !== 2) throw new InvalidArgumentError('Expected width:delay.');
  return [...earlier, { widthPs: parseNumber(times[0]), delayPs: parseNumber(times[1]) }];
}

const withBudgets = (command: Command): Command =>
  command
    .option(
      '--area <size>',
      'the area that may be added, as 5% or 0.05 (default: 5%; with a target, 100%)',
      parseRelative,
    )
    .option('--delay <size>', 'the delay that may be added, likewise (default: 0)', parseRelative)
    .option('--target-fit <x>', 'stop once the FIT is this low', parseNumber)
    .option('--moves <names>', `any of ${move.options.join(', ')} (default: size,pins)`, parseWords)
    .option(
      '--keep <pattern>',
      'an instance, cell, module or output not to touch; takes * and ?, and may be repeated',
      repeatable,
    )
    .addOption(
      gathered(
        'filters',
        '--filter <width:delay>',
        'a pulse-filtering flip-flop of your own, in ps; may be repeated',
        parseFilter,
      ),
    )
    .addOption(
      new Option('--objective <name>', "lower the FIT, or the sum of the endpoints' (default: fit)").choices(
        objective.options,
      ),
    );

const withChangeList = (command: Command): Command =>
  command.option(
    '--change-list <file>',
    'write the changes as .csv, or as .tcl for OpenROAD; may be repeated',
    repeatable,
  );

/** It checks the names at once, so that a slip does not waste a long run, and returns the writer. */
function fileWriter(netlist: string, options: FileOptions): (changes: unknown) => Promise<void> {
  const { output, changeList = [], report = [] } = options;
  const files: [string, ChangesFormat][] = [
    ...(output === undefined ? [] : [[output, formatOf(output, VERILOG_FORMATS)] as [string, ChangesFormat]]),
    ...changeList.map((file): [string, ChangesFormat] => [
      file,
      formatOf(file, { csv: 'csv', tcl: 'tcl' } as const),
    ]),
  ];
  for (const file of [...files.map(([name]) => name), ...report])
    checkNotInput(file, [
      netlist,
      ...flowPaths(options),
      ...(options.settings === undefined ? [] : [options.settings]),
    ]);
  return async (changes) => {
    for (const [file, format] of files) {
      const { text, inputs } = await callService('exportChanges', { ...options, netlist, changes, format });
      checkNotInput(file, inputs);
      writeOutput(file, text);
    }
  };
}

export function addHardeningCommands(program: Command): void {
  const harden = program
    .command('harden')
    .helpGroup(HELP_GROUPS.hardening)
    .description('lower the FIT within budgets of area and delay, and write the better netlist')
    .option('--output <file>', 'the .v file to write');
  withBudgets(withChangeList(withStatistics(harden))).option(
    '--precision <size>',
    'half-width of the 95% intervals before and after (default: 2%)',
    parseRelative,
  );
  withDesign(withSheet(harden)).action(async (netlist: string, options: SheetOptions & FileOptions) => {
    const write = fileWriter(netlist, options);
    const result = await callService('harden', { ...options, netlist });
    await write(result.changes);
    await presentSheet(result, hardenedSheet(result), options);
    if (!options.json && options.output === undefined && options.changeList === undefined)
      console.error('No netlist was written; --output FILE.v writes it.');
    if (result.unmet.length === 0) return;
    console.error(outcomeText(result));
    process.exitCode = LIMIT_EXCEEDED;
  });

  const whatIf = program
    .command('what-if')
    .helpGroup(HELP_GROUPS.hardening)
    .description('estimate the FIT, the area and the slack with some gates resized')
    .option('--resize <gate=cell>', 'give a gate another cell; may be repeated', pairsOf(String))
    .option('--gate <name>', "list this gate's sizes, and follow its likeliest error before and after")
    .option('--plots', "print that strike's waveforms too")
    .option('--output <file>', 'write the changed netlist as .v');
  withDesign(withChangeList(whatIf)).action(
    async (netlist: string, options: FileOptions & { gate?: string }) => {
      const write = fileWriter(netlist, options);
      const result = await callService('whatIf', { ...options, netlist });
      const { changes } = result;
      const { pair } =
        options.gate === undefined
          ? {}
          : await callService('strikeBeforeAndAfter', { ...options, netlist, changes });
      await write(changes);
      print(options, { ...result, pair }, () => [
        ...describeWhatIf(result),
        ...(pair
          ? [
              `Its likeliest error is captured ${percent(pair.capture.before)} of the time before, and ${percent(pair.capture.after)} after.`,
            ]
          : []),
        ...(pair && options.plots ? strikePairPlots(pair).flatMap(describePlot) : []),
      ]);
    },
  );
}

function describeWhatIf({ before, after, areaUnit, sizes }: Result<'whatIf'>): string[] {
  const rows = { fit: 'FIT, by descriptors', area: `Area (${areaUnit})`, delayPs: 'Delay (ps)' } as const;
  return [
    ...table('lrrr', [
      ['', 'Before', 'After', 'Change'],
      ...(['fit', 'area', 'delayPs'] as const).map((key) => [
        rows[key],
        ...[before[key], after[key]].map(significant),
        changeText(before[key], after[key]),
      ]),
      ['Least slack (ps)', ...[before, after].map(({ slackPs }) => slackPs?.toFixed(1) ?? '-'), ''],
    ]),
    ...(sizes.length > 0 ? ['', `Sizes: ${sizes.map(({ cell }) => cell).join(', ')}`] : []),
  ];
}

export function addProjectHardening(projects: Command): void {
  const command = projects
    .command('harden <run>')
    .description("harden a stored run's netlist, and keep that as a new run");
  withJson(withThreads(withBudgets(command))).action(async (number: string, options: Options) => {
    const { id: run, request, result } = await callService('openRun', { run: Number(number) });
    const goal = { objective: objective.catch('fit').parse(options.objective), moves: [] };
    const stated = hardeningOptions.keyof().options.map((key) => [key, options[key]]);
    const plan = await callService('planHardening', options, () => ({
      ...request,
      ...(Object.fromEntries(stated) as object),
      threads: options.threads,
      measuredFit: goalFit({ ...result, endpointsFit: endpointsFitOf(result) }, goal),
    }));
    const { changes } = plan.curve[plan.curve.length - 1];
    const kept = await callService('keepChanges', options, () => ({
      run,
      changes,
      threads: options.threads,
    }));
    const { stoppedBy, unmet } = plan;
    print(options, { run: kept.id, fit: kept.result.fit, changes, stoppedBy, unmet }, () => [
      `Run ${kept.id} has ${counted(changes.length, 'change')}, and ${significant(kept.result.fit)} FIT (${changeText(result.fit, kept.result.fit)}).`,
      outcomeText(plan),
    ]);
    if (unmet.length > 0) process.exitCode = LIMIT_EXCEEDED;
  });
}
