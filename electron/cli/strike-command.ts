/** `strike` simulates the strikes that a file of events lists. */
import type { Command } from 'commander';
import type { Result } from '../api/contract.ts';
import { percent } from '../presentation/wording.ts';
import { HELP_GROUPS, type Options, withDesign, withEngine } from './options.ts';
import { runCall } from './run-call.ts';
import { table } from './table.ts';

export function addStrikeCommand(program: Command): void {
  const strike = program
    .command('strike')
    .helpGroup(HELP_GROUPS.rating)
    .description('simulate given strikes, and report when each endpoint is wrong')
    .requiredOption('--events <file>', 'a JSON file of vectors and strikes');
  withDesign(withEngine(strike)).action((netlist: string, options: Options) =>
    runCall('strike', { ...options, netlist }, describeStrikes),
  );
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
