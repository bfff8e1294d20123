/** `serve` starts the server for a browser. The server is loaded only then, so that `--help` is quick. */
import type { Command } from 'commander';
import { HELP_GROUPS, parseNumber } from './options.ts';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .helpGroup(HELP_GROUPS.more)
    .description("serve the window's interface to a browser on this machine")
    .option('--port <n>', 'the port (default: a free one)', parseNumber)
    .action(async ({ port = 0 }: { port?: number }) => {
      const { serve } = await import('./serve.ts');
      console.log((await serve(port)).address);
      console.error('Open that address in a browser. Ctrl+C stops the server.');
    });
}
