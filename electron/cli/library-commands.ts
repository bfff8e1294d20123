/** `library` and its subcommands. */
import type { Command } from 'commander';
import type { Result } from '../api/contract.ts';
import { cornerName, counted, SETTING_LABELS, SETTING_NAMES, significant } from '../api/wording.ts';
import { InputError, quoted } from '../engine/input-error.ts';
import { type Options, parseNumber, withJson, withSettings, withThreads } from './options.ts';
import { writeOutput } from './output-file.ts';
import { ask, print, runCall } from './run-call.ts';
import { table } from './table.ts';

export function addLibraryCommands(program: Command): void {
  const library = program
    .command('library')
    .description('import, inspect, characterize and manage cell libraries');
  const subcommand = (name: string, description: string): Command =>
    withJson(library.command(name, { isDefault: name === 'list' }).description(description));

  subcommand('list', 'list the built-in and imported libraries').action(async (options: Options) => {
    await runCall('listLibraries', options, ({ libraries }) => {
      const rows = libraries.map(({ name, vdd, builtIn }) => [
        name,
        `${vdd} V`,
        builtIn ? 'built in' : 'imported',
      ]);
      return table('lll', [['Library', 'Supply', 'Origin'], ...rows]);
    });
  });

  withThreads(subcommand('import <name>', 'store a library of SPICE or CDL cells under a name'))
    .requiredOption('--cells <files...>', 'the cells, as subcircuits')
    .option('--models <files...>', 'the model cards, unless the cell files have them', [])
    .option('--liberty <file>', 'accepted, but not used yet')
    .requiredOption('--vdd <volts>', 'the nominal supply', parseNumber)
    .action(async (name: string, options: Options) => {
      await runCall('importLibrary', { ...options, name }, (result) => [
        `Imported ${counted(result.cells, 'cell')} as ${result.name}.`,
        ...describeSkipped(result),
      ]);
    });

  subcommand('preview', 'list what an import would find, and store nothing')
    .requiredOption('--cells <files...>', 'the cells, as subcircuits')
    .option('--models <files...>', 'the model cards, unless the cell files have them', [])
    .action(async (options: Options) => {
      await runCall('previewLibrary', options, (result) => [
        ...table('lll', [
          ['Cell', 'Kind', 'Pins'],
          ...result.cells.map(({ name, kind, pins }) => [name, kind, pins.join(' ')]),
        ]),
        '',
        ...table('ll', [
          ['Supplies', result.supplies.join(' ')],
          ['Grounds', result.grounds.join(' ')],
          ['Devices', result.devices.join(' ')],
        ]),
        ...describeSkipped(result),
      ]);
    });

  subcommand('show <name>', "list a library's cells and default settings").action(
    async (name: string, options: Options) => {
      await runCall('showLibrary', { ...options, name }, describeLibrary);
    },
  );

  const characterize = subcommand(
    'characterize <name> [cells...]',
    'measure cells (default: all) and print the figures',
  );
  characterize.option(
    '--load-ff <x>',
    "the load to report at (default: three times the cell's pin)",
    parseNumber,
  );
  withSettings(withThreads(characterize)).action(async (name: string, cells: string[], options: Options) => {
    const request = { ...options, name, cells: cells.length > 0 ? cells : undefined };
    await runCall('characterize', request, (result) => result.cells.flatMap(describeCell));
  });

  withSettings(
    subcommand('status <name>', 'list which cells are cached, stale or failed at a corner'),
  ).action(async (name: string, options: Options) => {
    await runCall('cornerStatus', { ...options, name }, ({ corner, corners, cells }) => [
      `${name} at ${cornerName(corner)}`,
      ...table(
        'lll',
        cells.map((cell) => [cell.name, cell.status, cell.reason ?? '']),
      ),
      `Corners: ${corners.map(cornerName).join('; ')}`,
    ]);
  });

  subcommand('rename <name> <new-name>', 'rename an imported library, in its projects too').action(
    async (name: string, newName: string, options: Options) => {
      await runCall('renameLibrary', { ...options, name, newName }, () => [`Renamed ${name} to ${newName}.`]);
    },
  );

  subcommand('export <name> <file>', 'write a library to one file').action(
    async (name: string, file: string, options: Options) => {
      writeOutput(file, (await ask('exportLibrary', { name })).text);
      print(options, { file }, () => [`Wrote ${file}.`]);
    },
  );

  subcommand('load <file>', 'store a library that was exported')
    .option('--name <name>', 'its name (default: the one that it had)')
    .action(async (file: string, options: Options) => {
      await runCall('loadLibrary', { ...options, file }, ({ cells, name }) => [
        `Loaded ${counted(cells, 'cell')} as ${name}.`,
      ]);
    });

  subcommand('remove <name>', 'remove an imported library')
    .option('--force', 'even if projects use it')
    .action(async (name: string, options: Options) => {
      const users =
        (await ask('listLibraries', {})).libraries.find((each) => each.name === name && !each.builtIn)
          ?.projects ?? [];
      if (users.length > 0 && !options.force)
        throw new InputError(
          `${quoted(name)} is used by ${users.map(quoted).join(', ')}; --force removes it all the same`,
        );
      await runCall('removeLibrary', { ...options, name }, () => [`Removed ${name}.`]);
    });
}

const describeSkipped = ({ skipped }: Pick<Result<'showLibrary'>, 'skipped'>): string[] =>
  skipped.length === 0
    ? []
    : ['', ...table('ll', [['Skipped', 'Because'], ...skipped.map(({ cell, reason }) => [cell, reason])])];

function describeLibrary(result: Result<'showLibrary'>): string[] {
  const { settings, sources } = result.defaults;
  const cells = result.cells.map(({ name, kind, inputs, outputs }) => [
    name,
    kind,
    inputs.join(' '),
    outputs.join(' '),
  ]);
  const defaults = SETTING_NAMES.filter((name) => settings[name] !== undefined).map((name) => [
    name,
    `${settings[name] ?? ''} ${SETTING_LABELS[name].unit}`,
    sources[name],
  ]);
  return [
    ...table('llll', [['Cell', 'Kind', 'Inputs', 'Outputs'], ...cells]),
    ...describeSkipped(result),
    '',
    ...table('lll', [['Setting', 'Default', 'Source'], ...defaults]),
  ];
}

function describeCell({ name, loadFf, pins, sites }: Result<'characterize'>['cells'][number]): string[] {
  const pinRows = pins.map((pin) => [pin.name, significant(pin.capacitanceFf), significant(pin.delayPs)]);
  const siteRows = sites.map(({ state, node, junction, areaUm2, criticalFc, family }) => [
    ...[state, node, junction],
    ...[areaUm2, criticalFc, family?.a, family?.d0, family?.d1].map((value) =>
      typeof value === 'number' ? significant(value) : '-',
    ),
  ]);
  return [
    `${name} driving ${significant(loadFf)} fF`,
    ...table('lrr', [['Pin', 'fF', 'Delay ps'], ...pinRows]),
    ...table('lllrrrrr', [['State', 'Node', 'Type', 'um2', 'Qcrit fC', 'a', 'd0', 'd1'], ...siteRows]),
    '',
  ];
}
