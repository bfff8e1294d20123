/** Each study has a command of its own, and lends its options to `analyze` and `project study`. */
import type { Command } from 'commander';
import { DEFAULT_ENVIRONMENT, DEFAULT_STUDY, type Studies, studyOptions } from '../api/studies.ts';
import { InputError } from '../engine/base/input-error.ts';
import { cremeTable, studySheets } from '../presentation/sheets/studies.ts';
import {
  flagOf,
  HELP_GROUPS,
  type Options,
  parseNumber,
  parseNumbers,
  parseWords,
  withDesign,
  withMethod,
} from './options.ts';
import { writeOutput } from './output-file.ts';
import { callService } from './run-call.ts';
import { presentSheet, type SheetOptions, withSheet } from './sheet-output.ts';

const ENVIRONMENT_HELP = {
  altitudeM: 'altitude, up to 11,000 m',
  rigidityGv: 'geomagnetic cut-off rigidity',
  referencePerCm2H: "neutron flux at New York's sea level",
  avionicsPerCm2H: 'neutron flux in flight',
  alphasPerCm2H: "the package's emissivity",
  alphaFcPerUm: 'the least and the most charge that an alpha particle frees',
  depthUm: 'length of track whose charge is collected',
  lets: "the heavy ions' LETs, in MeV cm2/mg",
};

const STUDIES: Record<keyof Studies, { description: string; addOptions: (command: Command) => unknown }> = {
  pairs: {
    description: 'rank the neighbouring gates that do most harm when one particle strikes both',
    addOptions: (command) =>
      command
        .option('--count <n>', `pairs to simulate (default: ${DEFAULT_STUDY.count})`, parseNumber)
        .option('--gates <a,b>', 'simulate this pair alone', parseWords),
  },
  mepp: {
    description:
      'compare four-valued propagation with fault injection, for pairs of neighbours that flip together',
    addOptions: (command) =>
      command
        .option('--width-ps <n>', `how long both gates flip (default: ${DEFAULT_STUDY.widthPs})`, parseNumber)
        .option('--sample <n>', `the most pairs to take (default: ${DEFAULT_STUDY.sample})`, parseNumber),
  },
  flipFlops: {
    description: 'rank the flip-flops, and follow their upsets to the outputs over many cycles',
    addOptions: (command) =>
      command
        .option(
          '--cycles <n>',
          `cycles to follow an upset for (default: ${DEFAULT_STUDY.cycles})`,
          parseNumber,
        )
        .option(
          '--within <x>',
          `half-width of each probability's 95% interval (default: ${DEFAULT_STUDY.within})`,
          parseNumber,
        ),
  },
  environments: {
    description:
      'compute the rate at altitude, in flight and under alpha particles, and the cross-section for heavy ions',
    addOptions(command) {
      for (const [name, value] of Object.entries(DEFAULT_ENVIRONMENT))
        command.option(
          `${flagOf(name)} <x>`,
          `${ENVIRONMENT_HELP[name as keyof typeof ENVIRONMENT_HELP]} (default: ${String(value)})`,
          Array.isArray(value) ? (text): unknown => parseNumbers(text) : parseNumber,
        );
    },
  },
};

const STUDY_NAMES = studyOptions.keyof().options;
const commandNameOf = (study: string): string => flagOf(study).slice(2);

/** Adds the options of all studies, for a command that takes the name of any. */
export function withStudyOptions(command: Command): Command {
  for (const name of STUDY_NAMES) {
    const first = command.options.length;
    STUDIES[name].addOptions(command);
    for (const option of command.options.slice(first))
      option.helpGroup(`For the study ${commandNameOf(name)}:`);
  }
  return command;
}

/** Each study finds its own among the options. */
export function studiesIn(names: string[], options: Options): Record<string, Options> {
  return Object.fromEntries(
    names.map((written) => {
      const name = STUDY_NAMES.find((each) => commandNameOf(each) === written);
      if (!name) throw new InputError(`a study is one of ${STUDY_NAMES.map(commandNameOf).join(', ')}`);
      return [name, options];
    }),
  );
}

export function addStudyCommands(program: Command): void {
  for (const name of STUDY_NAMES) {
    const command = program
      .command(commandNameOf(name))
      .helpGroup(HELP_GROUPS.studies)
      .description(STUDIES[name].description);
    STUDIES[name].addOptions(command);
    if (name === 'environments')
      withMethod(command, '5%').option('--creme <file>', "write the heavy ions' table for CREME96");
    withDesign(withSheet(command)).action(
      async (netlist: string, options: SheetOptions & { creme?: string }) => {
        const { studies, warnings } = await callService('study', {
          ...options,
          netlist,
          studies: { [name]: options },
        });
        await presentSheet({ ...studies[name], warnings }, studySheets(studies)[0], options);
        if (options.creme !== undefined && studies.environments)
          writeOutput(options.creme, cremeTable(studies.environments));
      },
    );
  }
}
