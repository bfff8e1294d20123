/** These subcommands of `library` characterize cells and describe them. */
import type { Command } from 'commander';
import type { Result } from '../api/contract.ts';
import { overlaid } from '../presentation/plots.ts';
import { cornerName, significant } from '../presentation/wording.ts';
import { describeCharacterization } from './characterization-output.ts';
import {
  type Options,
  parseNumber,
  type SplitOptions,
  subcommand,
  withSettings,
  withThreads,
} from './options.ts';
import { formatOf, writeOutput } from './output-file.ts';
import { describePlot, PLOT_FORMATS, plotsFile } from './plot-output.ts';
import { callService, print, runCall } from './run-call.ts';
import { isSplit, runSplit, withSplitting } from './shard-options.ts';
import { table } from './table.ts';

type CurveOptions = Options &
  Partial<Record<'against' | 'output', string> & Record<'againstVdd' | 'againstTemperatureC', number>>;

export function addCellCommands(library: Command): void {
  const withLoad = (command: Command): Command =>
    command.option(
      '--load-ff <x>',
      "the load to report at (default: three times the cell's input capacitance)",
      parseNumber,
    );

  const characterize = subcommand(
    library,
    'characterize <name> [cells...]',
    'measure cells (default: all) and print the figures',
  );
  withSplitting(withSettings(withThreads(withLoad(characterize)))).action(
    async (name: string, cells: string[], options: SplitOptions) => {
      const request = { ...options, name, cells: cells.length > 0 ? cells : undefined };
      if (isSplit(options)) await runSplit('characterization', characterize, request);
      else await runCall('characterize', request, describeCharacterization);
    },
  );

  withSettings(
    subcommand(library, 'status <name>', 'list which cells are cached, stale or failed at a corner'),
  ).action((name: string, options: Options) =>
    runCall('cornerStatus', { ...options, name }, ({ corner, corners, cells }) => [
      `${name} at ${cornerName(corner)}`,
      ...table(
        'lll',
        cells.map((cell) => [cell.name, cell.status, cell.reason ?? '']),
      ),
      `Corners: ${corners.map(cornerName).join('; ')}`,
    ]),
  );

  subcommand(
    library,
    'cell <name> <cell>',
    "list a cell's transistors, and its sensitive junctions in each state",
  ).action((name: string, cell: string, options: Options) =>
    runCall('describeCell', { ...options, name, cell }, describeTransistors),
  );

  const curves = subcommand(library, 'curves <name> <cell>', "print a cell's curves, alone or against others")
    .option('--state <n>', 'the inputs, with the first in bit 0', parseNumber)
    .option('--against <cell>', 'compare with this cell')
    .option('--against-vdd <volts>', 'compare with this supply', parseNumber)
    .option('--against-temperature-c <x>', 'compare with this temperature', parseNumber)
    .option('--output <file>', 'write them as .svg, .png or .csv');
  withSettings(withLoad(curves)).action((name: string, cell: string, options: CurveOptions) =>
    showCurves({ ...options, name, cell }),
  );
}

async function showCurves(options: CurveOptions): Promise<void> {
  const { against, againstVdd, againstTemperatureC, output } = options;
  const format = output === undefined ? undefined : formatOf(output, PLOT_FORMATS);
  const curves = await callService('cellCurves', options);
  if ((against ?? againstVdd ?? againstTemperatureC) !== undefined) {
    const other = await callService('cellCurves', {
      ...options,
      cell: against ?? options.cell,
      state: curves.state,
      loadFf: curves.loadFf,
      vdd: againstVdd ?? options.vdd,
      temperatureC: againstTemperatureC ?? options.temperatureC,
    });
    curves.plots = curves.plots.map((plot, i) => overlaid(plot, other.plots[i]));
  }
  print(options, curves, ({ stateName, loadFf, plots }) => [
    `${stateName}, driving ${significant(loadFf)} fF`,
    ...(output === undefined ? plots.flatMap(describePlot) : [`Wrote ${output}.`]),
  ]);
  if (output !== undefined && format) writeOutput(output, await plotsFile(curves.plots, format));
}

function describeTransistors({ nodes, inputs, transistors, states }: Result<'describeCell'>): string[] {
  const names = [...nodes, ...inputs, 'ground', 'supply'];
  const transistorRows = transistors.map(({ polarity, drain, gate, source, widthUm }) => [
    `${polarity.toUpperCase()}MOS`,
    names[drain],
    names[gate],
    names[source],
    significant(widthUm),
  ]);
  const stateRows = states.map(({ name, levels, sites }) => [
    name,
    String(levels[0]),
    sites.map(({ node, junction }) => `${junction} on ${nodes[node]}`).join(', '),
  ]);
  return [
    ...table('llllr', [['Type', 'Drain', 'Gate', 'Source', 'W um'], ...transistorRows]),
    '',
    ...table('lll', [['State', nodes[0], 'Sensitive junctions'], ...stateRows]),
  ];
}
