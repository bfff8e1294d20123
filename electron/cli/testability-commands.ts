/** `testability` rates stuck-at faults, and `atpg` finds tests for the faults of RTL. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { DEFAULT_ATPG, FAULT_KINDS } from '../api/atpg.ts';
import { DEFAULT_TESTABILITY, LEVELS, STEM_RULES } from '../api/testability.ts';
import { InputError } from '../engine/base/input-error.ts';
import { systemCause } from '../engine/formats/text-file.ts';
import { atpgSheet, testabilitySheet } from '../presentation/sheets/testability.ts';
import {
  flagOf,
  HELP_GROUPS,
  parseNumber,
  parseRelative,
  parseWords,
  withDesign,
  withJson,
  withStatistics,
  withThreads,
} from './options.ts';
import { checkNotInput, formatOf, VERILOG_FORMATS, writeOutput } from './output-file.ts';
import { callService } from './run-call.ts';
import { presentSheet, runSheet, type SheetOptions, withSheet } from './sheet-output.ts';

type AtpgOptions = SheetOptions & { output?: string; mutants?: string; verilog?: string[] };

const TESTABILITY_HELP = {
  threshold: 'a fault with a lower detection probability is hard to test',
  within: "half-width of every fault's interval",
  alpha: "1 minus the interval's confidence",
  batchBits: 'a batch has 2 to this power of patterns',
  batches: 'the fewest batches',
  timeoutS: 'the seconds that SAT may take for a fault',
};

export function addTestabilityCommands(program: Command): void {
  const testability = program
    .command('testability')
    .helpGroup(HELP_GROUPS.logic)
    .description(
      'give the probability that a random pattern finds each stuck-at fault, for nets or RTL statements',
    )
    .addOption(
      new Option(
        '--level <name>',
        'rate nets, or statements before synthesis (default: rtl for RTL)',
      ).choices(LEVELS),
    )
    .addOption(
      new Option('--stems <rule>', 'flip each fan-out stem, or trace through it (default: exact)').choices(
        STEM_RULES,
      ),
    )
    .option('--no-sat', 'leave the faults that no pattern hits unsettled');
  for (const [name, help] of Object.entries(TESTABILITY_HELP))
    testability.option(
      `${flagOf(name)} <x>`,
      `${help} (default: ${DEFAULT_TESTABILITY[name as keyof typeof TESTABILITY_HELP]})`,
      parseRelative,
    );
  withDesign(withStatistics(withSheet(testability))).action((netlist: string, options: SheetOptions) =>
    runSheet('testability', testabilitySheet, { ...options, netlist }),
  );

  const atpg = program
    .command('atpg')
    .helpGroup(HELP_GROUPS.logic)
    .description('find test sequences for the behavioural faults of RTL')
    .argument('<rtl>', 'Verilog')
    .option('--output <file>', 'write the self-checking testbench')
    .option('--mutants <folder>', 'write the source with each detected fault in it')
    .option(
      '--kinds <names>',
      `some of ${FAULT_KINDS.join(', ')}, with commas between (default: all)`,
      parseWords,
    )
    .option('--frames <n>', `the longest test (default: ${DEFAULT_ATPG.frames})`, parseNumber)
    .option(
      '--timeout-s <x>',
      `the seconds that a fault may take (default: ${DEFAULT_ATPG.timeoutS})`,
      parseNumber,
    )
    .option('--verilog <files...>', 'more files with its modules')
    .option('--top <module>', 'the top module, where the files have several')
    .option('--seed <n>', 'the seed of the random sequences (default: 1)', parseNumber);
  withJson(withThreads(withStatistics(withSheet(atpg)))).action(findTests);
}

async function findTests(netlist: string, options: AtpgOptions): Promise<void> {
  const { output, mutants: folder } = options;
  const request = { ...options, netlist };
  const sources = (await callService('readSources', request)).files.map(({ file }) => file);
  if (output !== undefined) {
    formatOf(output, VERILOG_FORMATS);
    checkNotInput(output, sources);
  }
  const result = await callService('atpg', request);
  await presentSheet(result, atpgSheet(result), options);
  if (output !== undefined) writeOutput(output, result.testbench.text);
  if (folder === undefined) return;
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`the folder cannot be made: ${systemCause(error)}`, { file: folder });
  }
  const faults = result.faults.filter(({ status }) => status === 'detected').map(({ id }) => id);
  for (const { fileName, text } of (await callService('exportMutants', { ...request, faults })).mutants) {
    checkNotInput(join(folder, fileName), sources);
    writeOutput(join(folder, fileName), text);
  }
}
