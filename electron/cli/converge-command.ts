/** `converge` sends two or three pulses into one cell, to show what they make of each other. */
import type { Command } from 'commander';
import type { Result } from '../api/contract.ts';
import { significant } from '../presentation/wording.ts';
import {
  HELP_GROUPS,
  type Options,
  parseNumber,
  parseNumbers,
  withEngine,
  withJson,
  withSettings,
} from './options.ts';
import { runCall } from './run-call.ts';
import { table } from './table.ts';

type ConvergeOptions = Options & { pins?: string; charges?: number[]; skews?: number[] };

export function addConvergeCommand(program: Command): void {
  const converge = program
    .command('converge <cell>')
    .helpGroup(HELP_GROUPS.inspection)
    .description('send two or three pulses into one cell')
    .option('--library <name>', 'the cell library', 'ptm45')
    .option('--pins <names>', 'the inputs, such as A,B')
    .option('--charges <fC>', "the strikes on the inputs' drivers, such as 60,80", parseNumbers)
    .option('--skews <ps>', 'when each comes, such as 0,40', parseNumbers)
    .option('--state <n>', 'the inputs at rest, with the first in bit 0', parseNumber);
  withSettings(withJson(withEngine(converge))).action(async (cell: string, options: ConvergeOptions) => {
    const { charges = [], skews = [] } = options;
    const pins = options.pins?.split(',') ?? [];
    const pulses = Array.from({ length: Math.max(2, pins.length, charges.length, skews.length) }, (_, i) => ({
      pin: pins.at(i),
      chargeFc: charges.at(i),
      skewPs: skews.at(i),
    }));
    await runCall('converge', { ...options, cell, pulses }, describeConvergence);
  });
}

function describeConvergence({ pulses, inputs, nodes, widest }: Result<'converge'>): string[] {
  const rows = pulses.map(({ pin, chargeFc, skewPs }, i) => [
    pin,
    ...[chargeFc, skewPs, inputs[i].widthPs].map(significant),
  ]);
  return [
    ...table('lrrr', [['Pin', 'Charge fC', 'Skew ps', 'Width ps'], ...rows]),
    `${nodes[0].name} is wrong for ${significant(nodes[0].widthPs)} ps; with only the widest pulse, for ${significant(widest.widthPs)} ps.`,
  ];
}
