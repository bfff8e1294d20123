/** The `setscope` command. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { InputError } from '../engine/base/input-error.ts';
import { PACKAGE_ROOT } from '../engine/base/package-root.ts';
import { addCircuitCommands } from './circuit-commands.ts';
import { addDesignCommands } from './design-commands.ts';
import { addFlowCommands } from './flow-commands.ts';
import { addHardeningCommands } from './hardening-commands.ts';
import { addLatchCommand } from './latch-commands.ts';
import { addLibraryCommands } from './library-commands.ts';
import { addLogicCommands } from './logic-commands.ts';
import { parseNumber } from './options.ts';
import { addProjectCommands } from './project-commands.ts';
import { addPulseCommands } from './pulse-commands.ts';
import { closeService } from './run-call.ts';
import { addStoreCommands } from './store-commands.ts';
import { addStudyCommands } from './study-commands.ts';
import { printable } from './table.ts';
import { addTestabilityCommands } from './testability-commands.ts';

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
  .exitOverride();
addDesignCommands(program.commandsGroup('Rate a design:'));
addFlowCommands(program);
addHardeningCommands(program.commandsGroup('Harden it:'));
addCircuitCommands(program.commandsGroup('Look at its gates and pulses:'));
addPulseCommands(program);
addStudyCommands(program.commandsGroup('Studies:'));
addLatchCommand(program);
addLogicCommands(program.commandsGroup('At logic level:'));
addTestabilityCommands(program);
addLibraryCommands(program.commandsGroup('Libraries, projects and more:'));
addProjectCommands(program);
addStoreCommands(program);
program.helpCommand(true);
program
  .command('serve')
  .description("serve the window's interface to a browser on this machine")
  .option('--port <n>', 'the port (default: a free one)', parseNumber)
  .action(async ({ port = 0 }: { port?: number }) => {
    const { serve } = await import('./serve.ts');
    console.log((await serve(port)).address);
    console.error('Open that address in a browser. Ctrl+C stops the server.');
  });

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
