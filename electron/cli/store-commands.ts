/** `store` and its subcommands check and recover the database. */
import type { Command } from 'commander';
import type { Result } from '../api/contract.ts';
import { contentsText } from '../presentation/wording.ts';
import { HELP_GROUPS, type Options, subcommand } from './options.ts';
import { runCall } from './run-call.ts';

export function addStoreCommands(program: Command): void {
  const store = program
    .command('store')
    .helpGroup(HELP_GROUPS.more)
    .description('check or recover the database of libraries and projects');

  subcommand(store, 'check', 'read all of the database, and look for damage', { isDefault: true }).action(
    (options: Options) => runCall('checkStore', options, describeSound),
  );

  subcommand(
    store,
    'recover',
    'copy all that is readable into a new database, and keep the damaged one',
  ).action((options: Options) =>
    runCall('recoverStore', options, ({ keptAs, lost, ...now }) =>
      keptAs === undefined
        ? [...describeSound(now), 'There is nothing to recover.']
        : [
            `Recovered ${contentsText(now.contents)}.`,
            ...lost.map((what) => `Lost: ${what}`),
            `The damaged file is kept as ${keptAs}.`,
          ],
    ),
  );
}

const describeSound = ({ file, version, bytes, contents }: Result<'checkStore'>): string[] =>
  bytes === 0
    ? [`${file}: nothing has been saved yet.`]
    : [
        `${file}: sound; format ${version}, ${(bytes / 1e6).toFixed(1)} MB.`,
        `It has ${contentsText(contents)}.`,
      ];
