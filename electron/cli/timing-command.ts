/** `timing` prints the slack at each endpoint, and the path to one of them. */
import type { Command } from 'commander';
import type { Timing } from '../api/timing.ts';
import { significant } from '../presentation/wording.ts';
import { HELP_GROUPS, type Options, parseNumber, withDesign, withStatistics } from './options.ts';
import { runCall } from './run-call.ts';
import { describeRest, table } from './table.ts';

export function addTimingCommand(program: Command): void {
  const timing = program
    .command('timing')
    .helpGroup(HELP_GROUPS.rating)
    .description('report the arrival and slack at each endpoint, and the critical path')
    .option('--endpoint <name>', 'show the path to this one (default: the one with the least slack)')
    .option('--rows <n>', 'endpoints to list; --json has them all', parseNumber, 10);
  withDesign(withStatistics(timing)).action((netlist: string, options: Options & { rows: number }) =>
    runCall('timing', { ...options, netlist }, (result) => describeTiming(result, options.rows)),
  );
}

function describeTiming(
  { name, library, clockPs, delayPs, slackPs, endpoints, endpoint, path }: Timing,
  rows: number,
): string[] {
  const text = (value: number | null): string => value?.toFixed(1) ?? '-';
  return [
    `${name} on ${library}, with a clock of ${clockPs} ps`,
    `Latest arrival ${text(delayPs)} ps, least slack ${text(slackPs)} ps`,
    '',
    ...table('lrrr', [
      ['Endpoint', 'Arrival (ps)', 'Required (ps)', 'Slack (ps)'],
      ...endpoints
        .slice(0, rows)
        .map((each) => [each.name, ...[each.arrivalPs, each.requiredPs, each.slackPs].map(text)]),
    ]),
    ...describeRest(endpoints, rows),
    '',
    ...table('llllrrrr', [
      [
        `Path to ${endpoint ?? '-'}`,
        'Cell',
        'Pin',
        'Edge',
        'Load (fF)',
        'Slew (ps)',
        'Delay (ps)',
        'Arrival (ps)',
      ],
      ...path.map((step) => [
        step.name,
        step.cell ?? '',
        step.pin ?? '',
        step.isRising ? 'rise' : 'fall',
        significant(step.loadFf),
        ...[step.slewPs, step.delayPs, step.arrivalPs].map(text),
      ]),
    ]),
  ];
}
