/** `info` counts the parts of a netlist, and checks that it can be analysed. */
import type { Command } from 'commander';
import type { Result } from '../api/contract.ts';
import { HELP_GROUPS, type Options, withDesign } from './options.ts';
import { runCall } from './run-call.ts';
import { table } from './table.ts';

export function addInfoCommand(program: Command): void {
  const info = program
    .command('info')
    .helpGroup(HELP_GROUPS.rating)
    .description("count a netlist's ports, gates and flip-flops, and check it");
  withDesign(info).action((netlist: string, options: Options) =>
    runCall('info', { ...options, netlist }, describeInfo),
  );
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
