/** `library` and its subcommands import, list and manage cell libraries. */
import type { Command } from 'commander';
import type { Result } from '../api/contract.ts';
import { InputError, quoted } from '../engine/base/input-error.ts';
import { counted, SETTING_LABELS, SETTING_NAMES } from '../presentation/wording.ts';
import { addCellCommands } from './cell-commands.ts';
import { describeSkipped } from './characterization-output.ts';
import { HELP_GROUPS, type Options, pairsOf, parseNumber, subcommand, withThreads } from './options.ts';
import { callService, runCall, saveExported } from './run-call.ts';
import { table } from './table.ts';

const withCellFiles = (command: Command): Command =>
  command
    .requiredOption('--cells <files...>', 'the cells, as subcircuits')
    .option('--models <files...>', 'the model cards, unless the cell files have them', [])
    .option(
      '--liberty <file>',
      'for area, sequential roles, setup and hold; it is checked against the transistors',
    )
    .option('--process <corner>', 'the .lib section of the model files (default: the typical one)')
    .option(
      '--device-map <used=card>',
      'the card for a model name that the cells use; may be repeated',
      pairsOf(String),
    );

export function addLibraryCommands(program: Command): void {
  const library = program
    .command('library')
    .helpGroup(HELP_GROUPS.more)
    .description('import, inspect, characterize and manage cell libraries');

  subcommand(library, 'list', 'list the built-in and imported libraries', { isDefault: true }).action(
    (options: Options) =>
      runCall('listLibraries', options, ({ libraries }) => {
        const rows = libraries.map(({ name, vdd, builtIn }) => [
          name,
          `${vdd} V`,
          builtIn ? 'built in' : 'imported',
        ]);
        return table('lll', [['Library', 'Supply', 'Origin'], ...rows]);
      }),
  );

  withThreads(
    withCellFiles(subcommand(library, 'import <name>', 'store a library of SPICE or CDL cells under a name')),
  )
    .requiredOption('--vdd <volts>', 'the nominal supply', parseNumber)
    .action((name: string, options: Options) =>
      runCall('importLibrary', { ...options, name }, (result) => [
        `Imported ${counted(result.cells, 'cell')} as ${result.name}.`,
        ...describeSkipped(result),
      ]),
    );

  withCellFiles(subcommand(library, 'preview', 'list what an import would find, and store nothing')).action(
    (options: Options) =>
      runCall('previewLibrary', options, (result) => [
        ...table('lll', [
          ['Cell', 'Kind', 'Pins'],
          ...result.cells.map(({ name, kind, pins }) => [name, kind, pins.join(' ')]),
        ]),
        '',
        ...table('ll', [
          ['Supplies', result.supplies.join(' ')],
          ['Grounds', result.grounds.join(' ')],
          ['Devices', result.devices.join(' ')],
          ['Processes', result.processes.join(' ') || '-'],
        ]),
        ...describeSkipped(result),
      ]),
  );

  subcommand(library, 'show <name>', "list a library's cells and default settings").action(
    (name: string, options: Options) => runCall('showLibrary', { ...options, name }, describeLibrary),
  );

  addCellCommands(library);

  subcommand(library, 'rename <name> <new-name>', 'rename an imported library, in its projects too').action(
    (name: string, newName: string, options: Options) =>
      runCall('renameLibrary', { ...options, name, newName }, () => [`Renamed ${name} to ${newName}.`]),
  );

  subcommand(library, 'export <name> <file>', 'write a library to one file').action(
    async (name: string, file: string, options: Options) => {
      saveExported(options, file, await callService('exportLibrary', { name }));
    },
  );

  subcommand(library, 'load <file>', 'store a library that was exported')
    .option('--name <name>', 'its name (default: the one that it had)')
    .action((file: string, options: Options) =>
      runCall('loadLibrary', { ...options, file }, ({ cells, name }) => [
        `Loaded ${counted(cells, 'cell')} as ${name}.`,
      ]),
    );

  subcommand(library, 'remove <name>', 'remove an imported library')
    .option('--force', 'even if projects use it')
    .action(async (name: string, options: Options) => {
      const users =
        (await callService('listLibraries', {})).libraries.find((each) => each.name === name && !each.builtIn)
          ?.projects ?? [];
      if (users.length > 0 && !options.force)
        throw new InputError(
          `${quoted(name)} is used by ${users.map(quoted).join(', ')}; --force removes it all the same`,
        );
      await runCall('removeLibrary', { ...options, name }, () => [`Removed ${name}.`]);
    });
}

function describeLibrary(result: Result<'showLibrary'>): string[] {
  const { settings, sources } = result.defaults;
  const cells = result.cells.map(({ name, kind, areaUm2, inputs, outputs }) => [
    name,
    kind,
    areaUm2 === undefined ? '-' : String(areaUm2),
    inputs.join(' '),
    outputs.join(' '),
  ]);
  const defaults = SETTING_NAMES.filter((name) => settings[name] !== undefined).map((name) => [
    name,
    `${settings[name] ?? ''} ${SETTING_LABELS[name].unit}`,
    sources[name],
  ]);
  return [
    ...table('llrll', [['Cell', 'Kind', 'Area', 'Inputs', 'Outputs'], ...cells]),
    ...describeSkipped(result),
    '',
    ...table('lll', [['Setting', 'Default', 'Source'], ...defaults]),
  ];
}
