/**
 * This is the entry of the `setscope` command. It lists every feature's commands, and turns a failure into
 * an exit status.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { InputError } from '../engine/base/input-error.ts';
import { PACKAGE_ROOT } from '../engine/base/package-root.ts';
import { addAnalyzeCommand } from './analyze-command.ts';
import { addCircuitCommands } from './circuit-commands.ts';
import { addConvergeCommand } from './converge-command.ts';
import { addConvertCommand } from './convert-command.ts';
import { addHardeningCommands } from './hardening-commands.ts';
import { addInfoCommand } from './info-command.ts';
import { addLatchCommand } from './latches-command.ts';
import { addLibraryCommands } from './library-commands.ts';
import { addLogicCommands } from './logic-commands.ts';
import { addMergeCommand } from './merge-command.ts';
import { HELP_GROUPS } from './options.ts';
import { addProjectCommands } from './project-commands.ts';
import { closeService, setRunningCommand } from './run-call.ts';
import { addServeCommand } from './serve-command.ts';
import { addStoreCommands } from './store-commands.ts';
import { addStrikeCommand } from './strike-command.ts';
import { addStudyCommands } from './study-commands.ts';
import { printable } from './table.ts';
import { addTestabilityCommands } from './testability-commands.ts';
import { addTimingCommand } from './timing-command.ts';
import { addWaveformsCommand } from './waveforms-command.ts';

/** The help lists their commands in this order. */
const FEATURES = [
  addInfoCommand,
  addAnalyzeCommand,
  addMergeCommand,
  addStrikeCommand,
  addTimingCommand,
  addConvertCommand,
  addHardeningCommands,
  addCircuitCommands,
  addWaveformsCommand,
  addConvergeCommand,
  addStudyCommands,
  addLatchCommand,
  addLogicCommands,
  addTestabilityCommands,
  addLibraryCommands,
  addProjectCommands,
  addStoreCommands,
  addServeCommand,
];

const BAD_INPUT = 2;
const OUR_FAULT = 3;

const manifest = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as Record<
  string,
  string
>;
const program = new Command('setscope')
  .description(manifest.description)
  .version(manifest.version)
  .addHelpText('after', '\nStart with `setscope analyze NETLIST`. Each command has a --help of its own.')
  .hook('preAction', (_, command) => setRunningCommand(command))
  .exitOverride();
for (const addCommands of FEATURES) addCommands(program);
program.commandsGroup(HELP_GROUPS.more).helpCommand(true);

// A reader such as `head` may stop listening early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else if (error instanceof InputError) {
    console.error(printable(error.message));
    process.exitCode = BAD_INPUT;
  } else {
    console.error('SETscope failed through a fault of its own:', error);
    process.exitCode = OUR_FAULT;
  }
}

// Left to itself, commander takes the packaged app's Node for Electron, which has no script among its arguments.
void program.parseAsync(process.argv, { from: 'node' }).catch(reportFailure).finally(closeService);
