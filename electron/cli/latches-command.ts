/** `latches` is the latch lab: it strikes the nodes of latches and compares them. */
import type { Command } from 'commander';
import { InputError } from '../engine/base/input-error.ts';
import { latchSheet, tracePlot } from '../presentation/sheets/latches.ts';
import {
  gathered,
  HELP_GROUPS,
  pairsOf,
  parseWords,
  withJson,
  withSettings,
  withThreads,
} from './options.ts';
import { formatOf, writeOutput } from './output-file.ts';
import { describePlot, PLOT_FORMATS, plotsFile } from './plot-output.ts';
import { callService, print } from './run-call.ts';
import { presentSheet, type SheetOptions, withSheet } from './sheet-output.ts';

type LatchOptions = SheetOptions & { nodes?: string[]; output?: string };

export function addLatchCommand(program: Command): void {
  const command = program
    .command('latches [names...]')
    .helpGroup(HELP_GROUPS.studies)
    .description(
      "strike every node and pair of nodes of latches: by default the built-in ones, or else a library's or a file's",
    )
    .option('--library <name>', 'the cell library, whose model cards are used', 'ptm45')
    .option('--cells <files...>', 'SPICE files with your own latches')
    .addOption(
      gathered(
        'pins',
        '--pin <name=role>',
        'data, clock, clockBar, output, 0 or 1; may be repeated',
        pairsOf(String),
      ),
    )
    .option('--triples', 'strike every three nodes too')
    .option('--nodes <a,b>', 'give the waveforms of a strike on these nodes of one latch', parseWords)
    .option('--output <file>', 'with --nodes: write them as .svg, .png or .csv');
  withSettings(withJson(withThreads(withSheet(command, 30)))).action(
    async (names: string[], options: LatchOptions) => {
      const { nodes, output } = options;
      const request = { ...options, latches: names.length > 0 ? names : undefined };
      if (nodes && names.length !== 1) throw new InputError('--nodes needs the name of one latch');
      const result = await callService('strikeLatches', {
        ...request,
        triples: options.triples === true || nodes?.length === 3,
      });
      if (!nodes) return presentSheet(result, latchSheet(result), options);
      const { strikes } = result.latches[0];
      const keyOf = (some: string[]): string =>
        some
          .map((node) => node.toLowerCase())
          .sort()
          .join();
      const { state } = strikes.find((each) => keyOf(each.nodes) === keyOf(nodes)) ?? strikes[0];
      const traced = await callService('traceLatch', { ...request, latch: names[0], state });
      print(options, { ...traced, state }, () => describePlot(tracePlot(traced, nodes)));
      if (output !== undefined)
        writeOutput(output, await plotsFile([tracePlot(traced, nodes)], formatOf(output, PLOT_FORMATS)));
    },
  );
}
