/** `project` and its subcommands work on the same projects as the window. */
import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Result } from '../api/contract.ts';
import { type Choices, choices, type Project } from '../api/projects.ts';
import { flowPaths, withPaths } from '../engine/formats/flow-paths.ts';
import { supplyPlot } from '../presentation/overview.ts';
import { studySheets } from '../presentation/sheets/studies.ts';
import { FILE_STATES, signed, significant } from '../presentation/wording.ts';
import { presentResult, type ResultOptions, withResult } from './analysis-output.ts';
import { addProjectHardening } from './hardening-commands.ts';
import {
  HELP_GROUPS,
  inputsIn,
  type Options,
  parseNumber,
  parseNumbers,
  subcommand,
  withChoices,
  withMethod,
  withThreads,
} from './options.ts';
import { checkNotInput } from './output-file.ts';
import { describePlot } from './plot-output.ts';
import { callService, print, projectNamed, runCall, saveExported } from './run-call.ts';
import { presentSheet, type SheetOptions, withSheet } from './sheet-output.ts';
import { studiesIn, withStudyOptions } from './study-commands.ts';
import { table } from './table.ts';
import { addViewCommands } from './view-commands.ts';

const CHOICE_NAMES = Object.keys(choices.shape).filter((name) => name !== 'settings');

/** An empty value takes back an earlier choice. */
function statedChoices(options: Options): Choices {
  const stated = Object.entries({ ...options, ...inputsIn(options) }).filter(([key]) =>
    CHOICE_NAMES.includes(key),
  );
  const isEmpty = (value: unknown): boolean => value === '' || (Array.isArray(value) && value.join() === '');
  return withPaths(
    Object.fromEntries(stated.map(([key, value]) => [key, isEmpty(value) ? undefined : value])),
    (path) => resolve(path),
  );
}

const idOf = async (name: string): Promise<number> => (await projectNamed(name)).id;

export function addProjectCommands(program: Command): void {
  const projects = program
    .command('project')
    .helpGroup(HELP_GROUPS.more)
    .description('keep netlists with their settings and runs');

  subcommand(projects, 'list', 'list the projects, the last one opened first', { isDefault: true }).action(
    (options: Options) =>
      runCall('listProjects', options, (result) => {
        const rows = result.projects.map(({ name, runCount, fit, netlist }) => [
          name,
          String(runCount),
          fitText(fit),
          netlist,
        ]);
        return table('lrrl', [['Project', 'Runs', 'FIT', 'Netlist'], ...rows]);
      }),
  );

  subcommand(projects, 'open <file>', "make a netlist's project, or take in an exported one")
    .option('--name <name>', 'make a new project of this name')
    .action((file: string, options: Options) => runCall('openFile', { ...options, file }, describeProject));

  subcommand(projects, 'show <name>', "list a project's runs and views").action(
    async (name: string, options: Options) => {
      print(options, await projectNamed(name), describeProject);
    },
  );

  const run = projects
    .command('run <name>')
    .description('analyse it and keep the run; the project keeps the options too');
  withChoices(withResult(withMethod(run))).action(async (name: string, options: ResultOptions) => {
    const { id: project, choices: before } = await projectNamed(name);
    await callService('updateProject', options, (settings) => ({
      project,
      choices: { ...before, ...statedChoices(options), settings: { ...before.settings, ...settings } },
    }));
    const { result } = await callService('runProject', { project, threads: options.threads }).catch(
      async (error: unknown) => {
        // Options that did not work are not kept.
        await callService('updateProject', { project, choices: before });
        throw error;
      },
    );
    await presentResult(result, options);
  });

  withResult(
    subcommand(projects, 'report <run>', 'print a stored run, by its number, or write its reports'),
  ).action(async (number: string, options: ResultOptions) =>
    presentResult((await callService('openRun', { run: Number(number) })).result, options),
  );

  withThreads(
    subcommand(projects, 'sweep <run>', 'compute a stored run at other supplies, and keep them with it'),
  )
    .option('--supplies <volts>', 'such as 0.8,0.9 (default: five, from 80% to 120%)', parseNumbers)
    .action((number: string, options: Options) =>
      runCall('sweepSupply', { ...options, run: Number(number) }, ({ bySupply = [] }) =>
        describePlot(supplyPlot(bySupply)),
      ),
    );

  withStudyOptions(
    withThreads(
      withSheet(
        subcommand(
          projects,
          'study <run> <study>',
          'add pairs, mepp, flip-flops or environments to a stored run',
        ),
      ),
    ),
  ).action(async (number: string, name: string, options: SheetOptions) => {
    const wanted = studiesIn([name], options);
    const { studies = {} } = await callService('studyRun', {
      ...options,
      run: Number(number),
      studies: wanted,
    });
    const added = Object.fromEntries(Object.entries(studies).filter(([key]) => key in wanted));
    await presentSheet(added, studySheets(added)[0], options);
  });

  subcommand(projects, 'delete-run <run>', 'delete a stored run').action((number: string, options: Options) =>
    runCall('deleteRun', { ...options, run: Number(number) }, () => [`Deleted run ${number}.`]),
  );

  addProjectHardening(projects);
  addViewCommands(projects);

  subcommand(projects, 'compare <before> <after>', 'compare two runs, by their numbers, gate by gate')
    .option('--rows <n>', 'gates to list; --json has them all', parseNumber, 10)
    .action(async (before: string, after: string, options: Options & { rows: number }) => {
      await runCall('compareRuns', { ...options, before: Number(before), after: Number(after) }, (result) =>
        describeComparison(result, options.rows),
      );
    });

  subcommand(projects, 'rename <name> <new-name>', 'rename a project').action(
    async (name: string, newName: string, options: Options) =>
      runCall('updateProject', { ...options, project: await idOf(name), name: newName }, describeProject),
  );

  subcommand(projects, 'duplicate <name> [new-name]', 'copy a project, with its runs and views').action(
    async (name: string, newName: string | undefined, options: Options) =>
      runCall('duplicateProject', { ...options, project: await idOf(name), name: newName }, describeProject),
  );

  subcommand(projects, 'export <name> <file>', 'write a project, with its libraries, to one file').action(
    async (name: string, file: string, options: Options) => {
      const { id, netlist, choices, file: state } = await projectNamed(name);
      checkNotInput(file, [...(state === 'unlinked' ? [] : [netlist]), ...flowPaths(choices)]);
      saveExported(options, file, await callService('exportProject', { project: id }));
    },
  );

  subcommand(projects, 'delete <name>', 'delete a project and its runs; the netlist file stays').action(
    async (name: string, options: Options) =>
      runCall('deleteProject', { ...options, project: await idOf(name) }, () => [`Deleted ${name}.`]),
  );
}

const fitText = (fit?: number | null): string => (typeof fit === 'number' ? significant(fit) : '-');

function describeProject({ name, netlist, file, runs, views }: Project): string[] {
  const rows = runs.map((run) => [
    String(run.id),
    run.createdAt.slice(0, 16),
    run.library,
    run.method,
    String(run.changeCount ?? 0),
    fitText(run.fit),
  ]);
  return [
    `${name}: ${netlist}`,
    ...(file === 'same' ? [] : [FILE_STATES[file]]),
    ...(rows.length > 0
      ? table('rlllrr', [['Run', 'Time (UTC)', 'Library', 'Method', 'Changes', 'FIT'], ...rows])
      : ['No runs yet.']),
    ...(views.length > 0 ? [`Views: ${views.map((view) => view.name).join(', ')}`] : []),
  ];
}

function describeComparison(
  { before, after, differences, gates }: Result<'compareRuns'>,
  rows: number,
): string[] {
  const changes = gates
    .slice(0, rows)
    .map((gate) => [gate.name, gate.cell, fitText(gate.before), fitText(gate.after), signed(gate.change)]);
  return [
    ...table('lrr', [
      ['Run', String(before.id), String(after.id)],
      ['FIT', fitText(before.fit), fitText(after.fit)],
      ...differences.map((row) => [row.what, row.before, row.after]),
    ]),
    '',
    ...table('llrrr', [['Gate', 'Cell', 'Before', 'After', 'Change'], ...changes]),
  ];
}
