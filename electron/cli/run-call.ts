/** This module runs one call for a command: it gathers the settings, shows the progress, and prints the result. */
import type { Command } from 'commander';
import type { Exported } from '../api/analysis.ts';
import type { CallName, Progress, Result } from '../api/contract.ts';
import type { Project } from '../api/projects.ts';
import type { Statistic } from '../api/statistics.ts';
import { InputError, quoted } from '../engine/base/input-error.ts';
import { jsonPieces } from '../presentation/reports/json.ts';
import { statisticsTable } from '../presentation/sheets/statistics.ts';
import { percent, SETTING_NAMES, significant } from '../presentation/wording.ts';
import type { Service } from '../service/service.ts';
import { JsonFile } from './json-file.ts';
import { flagOf, inputsIn, type Options } from './options.ts';
import { printText, writeOutput } from './output-file.ts';
import { printable, table } from './table.ts';

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** A command's calls share it, and so the design that it has loaded. */
let service: Service | undefined;

/** An error in a request is reported under the flag that this command has for it. */
let runningCommand: Command | undefined;

export const setRunningCommand = (command: Command): void => void (runningCommand = command);

export const closeService = (): void => service?.close();

export async function projectNamed(name: string): Promise<Project> {
  const found = (await callService('listProjects', {})).projects.find((project) => project.name === name);
  if (!found) throw new InputError(`there is no project ${quoted(name)}`);
  return callService('showProject', { project: found.id });
}

export function saveExported(options: Options, file: string, { text }: Exported): void {
  writeOutput(file, text);
  print(options, { file }, () => [`Wrote ${file}.`]);
}

/** Makes a call and prints its result. */
export const runCall = async <Name extends CallName>(
  name: Name,
  options: Options,
  describe: (result: Result<Name>) => string[],
): Promise<void> => print(options, await callService(name, options), describe);

export function print<T extends object>(
  options: Options,
  result: T,
  describe: (result: T) => string[],
): void {
  const { warnings = [], statistics } = result as { warnings?: string[]; statistics?: Statistic[] };
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  if (options.json) for (const piece of jsonPieces(result)) printText(piece);
  else
    printText(
      [...describe(result), ...(statistics ? describeStatistics(statistics) : [])].map(printable).join('\n'),
    );
  printText('\n');
}

function describeStatistics(statistics: Statistic[]): string[] {
  const { title, alignment, headings, rows } = statisticsTable(statistics);
  return [
    '',
    title,
    ...(rows.length > 0 ? table(alignment, [headings, ...rows]) : ['This method counts none.']),
  ];
}

/**
 * `options` become the request, under the same names, unless `shape` makes it from their settings. Events come from
 * the file `options.events`.
 */
export async function callService<Name extends CallName>(
  name: Name,
  options: Options,
  shape?: (settings: object) => unknown,
): Promise<Result<Name>> {
  const settingsFile = options.settings === undefined ? undefined : new JsonFile(options.settings);
  const eventsFile = typeof options.events === 'string' ? new JsonFile(options.events) : undefined;
  const flags = SETTING_NAMES.map((key) => [key, options[key]] as const);
  const stated = [...Object.entries(settingsFile?.content ?? {}), ...flags];
  const settings = Object.fromEntries(stated.filter(([, value]) => value !== undefined && value !== null));

  // The engine is loaded only now, so that `--help` is quick.
  service ??= new (await import('../service/service.ts')).Service();
  try {
    const request = shape?.(settings) ?? {
      ...options,
      ...inputsIn(options),
      settings,
      events: eventsFile?.content.events,
    };
    const result = await service.call(name, request, { onProgress: progressPrinter() });
    return 'statistics' in result && !options.statistics ? { ...result, statistics: undefined } : result;
  } catch (error) {
    // The store's class is not imported, so that `--help` loads no SQLite.
    if (error instanceof Error && error.name === 'StoreError') throw new InputError(error.message);
    if (!(error instanceof InputError) || !error.place.key) throw error;
    const [part, ...inside] = error.place.key.filter((step) => step !== 'choices');
    if (part === 'events') throw new InputError(error.reason, eventsFile?.placeOf(error.place.key));
    const option = String(part === 'settings' ? inside[0] : part === 'studies' ? inside[1] : part);
    const isInFile = part === 'settings' && settingsFile && options[option] === undefined;
    if (isInFile) throw new InputError(error.reason, settingsFile.placeOf(inside));
    const flag =
      runningCommand?.options.find((each) => each.attributeName() === option)?.long ?? flagOf(option);
    throw new InputError(
      `${option === 'name' || option === 'netlist' ? option : flag}: ${error.reason.replace(`${option}: `, '')}`,
    );
  } finally {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }
}

/** It draws a bar on a terminal, and elsewhere prints one line for each stage. */
function progressPrinter(): (progress: Progress) => void {
  let lastStage = '';
  return ({ stage, fraction, fit, precision }) => {
    if (process.stderr.isTTY) {
      const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
      const estimate = fit && precision ? `  ${significant(fit)} FIT +-${percent(precision)}` : '';
      process.stderr.write(
        CLEAR_LINE + `${bar} ${stage}${estimate}`.slice(0, (process.stderr.columns || 80) - 1),
      );
    } else if (stage !== lastStage) {
      console.error(`${stage}...`);
    }
    lastStage = stage;
  };
}
