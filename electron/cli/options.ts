/** This module defines the options that several commands share, and parses their values. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_NODE_BUDGETS } from '../api/defaults.ts';
import type { ShardPlace } from '../api/shards.ts';
import {
  FLOW_FILES,
  METHOD_HELP,
  SETTING_CHOICES,
  SETTING_LABELS,
  SETTING_NAMES,
} from '../presentation/wording.ts';

export type Options = Record<string, unknown> & { json?: boolean; settings?: string };

/** The headings under which `setscope --help` lists the commands. */
export const HELP_GROUPS = {
  rating: 'Rate a design:',
  hardening: 'Harden it:',
  inspection: 'Look at its gates and pulses:',
  studies: 'Studies:',
  logic: 'At logic level:',
  more: 'Libraries, projects and more:',
};

/** Makes an option that may be repeated, and whose values the request gathers under `key`. */
export const gathered = <Value>(
  key: string,
  flags: string,
  description: string,
  parse: (text: string, earlier?: Value) => Value,
): Option =>
  Object.assign(new Option(flags, description).argParser<Value | undefined>(parse), {
    attributeName: () => key,
  });

export function parseNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('Expected a number.');
  return Number(text);
}

export const parseWords = (text: string): string[] => text.split(',');

export const parseNumbers = (text: string): number[] => parseWords(text).map(parseNumber);

export const repeatable = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** Parses an option that is written `name=value`, and may be repeated. */
export const pairsOf =
  <Value>(parse: (text: string) => Value) =>
  (text: string, earlier: Record<string, Value> = {}): Record<string, Value> => {
    const at = text.lastIndexOf('=');
    if (at < 1) throw new InvalidArgumentError('Expected name=value.');
    return { ...earlier, [text.slice(0, at)]: parse(text.slice(at + 1)) };
  };

/** Parses a fraction or a percentage. */
export const parseRelative = (text: string): number =>
  text.endsWith('%') ? parseNumber(text.slice(0, -1)) / 100 : parseNumber(text);

/** `clockPs` is `--clock-ps`, and commander turns that back into `clockPs`. */
export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

export const withJson = (command: Command): Command => command.option('--json', 'print one JSON document');

/** Adds a subcommand that takes `--json`. The default one runs if the user names none. */
export const subcommand = (
  parent: Command,
  usage: string,
  description: string,
  { isDefault = false } = {},
): Command => withJson(parent.command(usage, { isDefault }).description(description));

export const withStatistics = (command: Command): Command =>
  command.option('--statistics', 'also say how often the method approximated, fell back or gave up');

export const withThreads = (command: Command): Command =>
  command.option('--threads <n>', 'threads to use (default: all cores)', parseNumber);

export function withSettings(command: Command): Command {
  command.optionsGroup('Settings (defaults: setscope library show NAME):');
  command.option('--settings <file>', 'a JSON object of settings; the options below override it');
  for (const name of SETTING_NAMES) {
    const { help, unit } = SETTING_LABELS[name];
    const choices = SETTING_CHOICES[name];
    const option = new Option(
      `${flagOf(name)} <${choices ? 'name' : 'x'}>`,
      unit ? `${help} (${unit})` : help,
    );
    command.addOption(choices ? option.choices(Object.keys(choices)) : option.argParser(parseNumber));
  }
  return command;
}

export const withMethod = (command: Command, precision = '2%'): Command =>
  command
    .addOption(
      new Option('--method <name>', 'how the FIT is computed (default: auto)').choices(
        Object.keys(METHOD_HELP),
      ),
    )
    .option(
      '--precision <size>',
      `half-width of the 95% interval, over the FIT (default: ${precision})`,
      parseRelative,
    )
    .option('--partitions <n>', 'with bdd: the number of parts, or adaptive (default: adaptive)', (text) =>
      text === 'adaptive' ? '' : parseNumber(text),
    )
    .option(
      '--node-budget <n>',
      `with bdd: the most nodes for a thread (default: ${DEFAULT_NODE_BUDGETS.adaptive}; with --partitions, ${DEFAULT_NODE_BUDGETS.given})`,
      parseNumber,
    )
    .option(
      '--prune <size>',
      "with bdd: at a cut, pool the pulses with less of a gate's rate (default: 0.025, more for large circuits)",
      parseRelative,
    );

export const withEngine = (command: Command): Command =>
  command.addOption(
    new Option('--engine <name>', 'the simulator').choices(['table', 'ngspice']).default('table'),
  );

/** Call it after the command's own options, which then come first in the help. */
export const withDesign = (command: Command): Command =>
  withChoices(command.argument('<netlist>', 'Verilog (gates or RTL), BLIF, .bench, AIGER or Yosys JSON'));

export function withChoices(command: Command): Command {
  command
    .option('--library <name>', 'the cell library (default: ptm45, or an imported one that fits)')
    .option('--top <module>', 'the top module, where the file has several')
    .option('--seed <n>', 'the seed of the sampling (default: 1)', parseNumber);
  return withSettings(withInputs(withJson(withThreads(command))));
}

function withInputs(command: Command): Command {
  command.optionsGroup("The design's other files, and its workload:");
  for (const [kind, { help }] of Object.entries(FLOW_FILES))
    command.option(`--${kind} <${kind === 'verilog' || kind === 'lef' ? 'files...' : 'file'}>`, help);
  return command
    .option('--scope <path>', "the design's place in the VCD or SAIF (default: the one that fits best)")
    .addOption(
      gathered(
        'probabilities',
        '--probability <name=p>',
        'the probability that an input or flip-flop is 1; takes * and ?, and may be repeated',
        pairsOf(parseRelative),
      ),
    )
    .option('--hold <name=level>', 'hold an input or flip-flop at 0 or 1; likewise', pairsOf(parseLevel))
    .addOption(
      new Option(
        '--states <from>',
        "where the flip-flops' values come from (default: reset; at logic level, uniform)",
      ).choices(['reset', 'uniform']),
    )
    .addOption(
      gathered(
        'blackBoxes',
        '--black-box <cell>',
        'leave a cell out as a black box; takes * and ?, and may be repeated',
        repeatable,
      ),
    );
}

function parseLevel(text: string): number {
  if (text !== '0' && text !== '1') throw new InvalidArgumentError('Expected 0 or 1.');
  return Number(text);
}

/** `--hold` overrides `--probability` wherever it stands, and adaptive partitions are the default. */
export const inputsIn = ({ probabilities, hold, partitions }: Options): Options => ({
  ...(hold !== undefined && { probabilities: { ...(probabilities as object), ...(hold as object) } }),
  ...(partitions === '' && { partitions: undefined }),
});

export type SplitOptions = Options & {
  shard?: ShardPlace;
  output?: string;
  slurm?: number;
  sbatch?: string[];
  slurmDir?: string;
  resubmit?: number;
};
