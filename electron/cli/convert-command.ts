/** `convert` writes a netlist as structural Verilog. */
import type { Command } from 'commander';
import type { DesignRequest } from '../api/analysis.ts';
import { flowPaths } from '../engine/formats/flow-paths.ts';
import { HELP_GROUPS, type Options, withDesign } from './options.ts';
import { checkNotInput, formatOf, VERILOG_FORMATS, writeOutput } from './output-file.ts';
import { callService, print } from './run-call.ts';

export function addConvertCommand(program: Command): void {
  const convert = program
    .command('convert')
    .helpGroup(HELP_GROUPS.rating)
    .description('write a netlist, or synthesised RTL, as structural Verilog')
    .requiredOption('--output <file>', 'the .v file to write')
    .option('--mapped', "with the library's cells in place of generic gates");
  withDesign(convert).action(
    async (
      netlist: string,
      { output: file, ...options }: Options & Pick<DesignRequest, 'verilog'> & { output: string },
    ) => {
      formatOf(file, VERILOG_FORMATS);
      checkNotInput(file, [netlist, ...flowPaths(options)]);
      const { text, warnings } = await callService('exportVerilog', {
        ...options,
        netlist,
        changes: options.mapped ? [] : undefined,
      });
      writeOutput(file, text);
      print(options, { file, warnings }, () => [`Wrote ${file}.`]);
    },
  );
}
