/** The options that several commands share. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { SETTING_LABELS, SETTING_NAMES } from '../api/wording.ts';

export type Options = Record<string, unknown> & { json?: boolean; settings?: string };

export function parseNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('Expected a number.');
  return Number(text);
}

export const parseNumbers = (text: string): number[] => text.split(',').map(parseNumber);

export const repeatable = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** A fraction, or a percentage. */
export const parseRelative = (text: string): number =>
  text.endsWith('%') ? parseNumber(text.slice(0, -1)) / 100 : parseNumber(text);

/** `clockPs` is `--clock-ps`, and commander turns that back into `clockPs`. */
export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

export const withJson = (command: Command): Command => command.option('--json', 'print one JSON document');

export const withThreads = (command: Command): Command =>
  command.option('--threads <n>', 'threads to use (default: all cores)', parseNumber);

export function withSettings(command: Command): Command {
  command.optionsGroup('Settings (defaults: setscope library show NAME):');
  command.option('--settings <file>', 'a JSON object of settings; the options below override it');
  for (const name of SETTING_NAMES) {
    const { help, unit } = SETTING_LABELS[name];
    const isRule = name === 'captureRule';
    const option = new Option(
      `${flagOf(name)} <${isRule ? 'rule' : 'x'}>`,
      unit ? `${help} (${unit})` : help,
    );
    command.addOption(isRule ? option.choices(['cover', 'overlap']) : option.argParser(parseNumber));
  }
  return command;
}

export const withMethod = (command: Command): Command =>
  command
    .addOption(
      new Option('--method <name>', 'how (default: auto)').choices(['auto', 'descriptor', 'transient']),
    )
    .option(
      '--precision <size>',
      'half-width of the 95% interval, over the FIT (default: 2%)',
      parseRelative,
    );

export const withEngine = (command: Command): Command =>
  command.addOption(
    new Option('--engine <name>', 'the simulator').choices(['table', 'ngspice']).default('table'),
  );

/** Call it after the command's own options, which then come first in the help. */
export const withDesign = (command: Command): Command =>
  withChoices(command.argument('<netlist>', 'a .bench, BLIF or structural Verilog file'));

export function withChoices(command: Command): Command {
  command
    .option('--library <name>', 'the cell library (default: ptm45, or an imported one that fits)')
    .option('--top <module>', 'the top module, where the file has several')
    .option('--seed <n>', 'the seed of the sampling (default: 1)', parseNumber);
  return withSettings(withJson(withThreads(command)));
}
