/** These commands run the logic-level methods, and print each result as a sheet. */
import { type Command, Option } from 'commander';
import { DEFAULT_RELIABILITY, DEFAULT_TUNING, METHODS_OF } from '../api/logic.ts';
import * as sheets from '../presentation/sheets/logic.ts';
import {
  flagOf,
  gathered,
  HELP_GROUPS,
  pairsOf,
  parseNumber,
  parseRelative,
  parseWords,
  repeatable,
  withDesign,
  withStatistics,
} from './options.ts';
import { runSheet, type SheetOptions, withSheet } from './sheet-output.ts';

const TUNING_HELP: Record<Exclude<keyof typeof DEFAULT_TUNING, 'stopsAtEndpoints'>, string> = {
  within: "half-width of a sampled probability's 95% interval",
  nodeBudget: 'with exact: the most BDD nodes',
  depth: 'with correlated, cep and sat: how many gates back correlations are followed',
  regionGates: 'with sat: the most two-input gates of a region that is counted exactly',
  sampleBits: 'with romc: 2 to this power of vectors',
  widthPs: 'with hybrid: the width of the pulse',
  gateDelayPs: "with hybrid: a gate's delay",
  coneInputs: 'with sample: the most inputs of a block',
};

function withTuning(
  command: Command,
  names: (keyof typeof TUNING_HELP)[],
  defaults: Partial<typeof DEFAULT_TUNING> = {},
): Command {
  for (const name of names)
    command.option(
      `${flagOf(name)} <x>`,
      `${TUNING_HELP[name]} (default: ${defaults[name] ?? DEFAULT_TUNING[name]})`,
      parseNumber,
    );
  return command;
}

const withMethodOf = (command: Command, of: keyof typeof METHODS_OF): Command =>
  command.addOption(
    new Option('--method <name>', `how it is computed (default: ${METHODS_OF[of][0]})`).choices(
      METHODS_OF[of],
    ),
  );

const withMasking = (command: Command): Command =>
  withTuning(command, ['within', 'nodeBudget', 'depth', 'regionGates', 'widthPs', 'gateDelayPs'])
    .option('--signals <method>', 'with epp, backward and hybrid: the method for the signal probabilities')
    .option('--stops-at-endpoints', 'with epp: count an error only at the first endpoint that it meets')
    .addOption(
      gathered(
        'delaysPs',
        '--gate-delay <name=ps>',
        "with hybrid: one gate's delay; may be repeated",
        pairsOf(parseNumber),
      ),
    );

const withFailures = (command: Command): Command =>
  withTuning(command, ['coneInputs'])
    .option(
      '--error <p>',
      `the probability that a gate flips in a cycle (default: ${DEFAULT_RELIABILITY.error})`,
      parseRelative,
    )
    .addOption(
      gathered(
        'errors',
        '--gate-error <name=p>',
        'the same for some gates; takes * and ?, and may be repeated',
        pairsOf(parseRelative),
      ),
    )
    .option(
      '--cycles <n>',
      `cycles from the first state (default: ${DEFAULT_RELIABILITY.cycles}, or 1 with no flip-flop)`,
      parseNumber,
    )
    .option('--faulty-cycles <n>', 'gates fail in so many of the first cycles (default: all)', parseNumber);

function parseSite(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  return pairsOf(parseRelative)(text.includes('=') ? text : `${text}=1`, earlier);
}

export function addLogicCommands(program: Command): void {
  const add = (command: Command, act: (options: SheetOptions) => Promise<void>): unknown =>
    withDesign(withSheet(command)).action((netlist: string, options: SheetOptions) =>
      act({ ...options, netlist }),
    );
  const named = (name: string, description: string): Command =>
    program.command(name).helpGroup(HELP_GROUPS.logic).description(description);

  const masking = named('masking', 'give the probability that a flip of each gate reaches an endpoint');
  add(withStatistics(withMasking(withMethodOf(masking, 'masking'))), (options) =>
    runSheet('masking', sheets.maskingSheet, options),
  );

  const signals = named('signals', "give the probability that each gate's output is 1");
  add(
    withTuning(withMethodOf(withStatistics(signals), 'signals'), [
      'within',
      'nodeBudget',
      'depth',
      'sampleBits',
    ]),
    (options) => runSheet('signals', sheets.signalsSheet, options),
  );

  const errors = named(
    'output-errors',
    'give the joint and conditional errors of the endpoints, when some gates flip',
  )
    .addOption(
      gathered(
        'sites',
        '--site <name[=p]>',
        'a gate, input or flip-flop, and its probability of flipping; may be repeated',
        parseSite,
      ).makeOptionMandatory(),
    )
    .addOption(
      gathered(
        'blocks',
        '--block <netlist>',
        'a netlist that the outputs go on into; may be repeated, for a chain',
        repeatable,
      ),
    );
  add(withTuning(withStatistics(errors), ['within', 'depth']), (options) =>
    runSheet('outputErrors', sheets.outputErrorsSheet, options),
  );

  const reliability = named('reliability', 'give the errors at the outputs, where every gate may fail');
  add(
    withTuning(
      withFailures(withMethodOf(withStatistics(reliability), 'reliability')),
      ['within'],
      DEFAULT_RELIABILITY,
    ),
    (options) => runSheet('reliability', sheets.reliabilitySheet, options),
  );

  const defects = named(
    'defects',
    'give the probability of a wrong endpoint, for an open or shorted transistor in each gate',
  );
  add(withTuning(defects, ['within']), (options) => runSheet('defects', sheets.defectsSheet, options));

  const reconvergence = named('reconvergence', "list the gates at which a stem's branches meet again").option(
    '--site <name>',
    'list the pairs of branches at this gate, with a strike whose pulses meet there',
  );
  add(reconvergence, (options) =>
    options.site === undefined
      ? runSheet('reconvergence', sheets.reconvergenceSheet, options)
      : runSheet('meetingsAt', sheets.meetingsSheet, options),
  );

  const compare = named('compare', 'run several logic-level methods, and compare each with the reference')
    .addOption(
      new Option('--of <quantity>', 'what to compare (default: masking)').choices(Object.keys(METHODS_OF)),
    )
    .option('--methods <names>', 'such as epp,cep (default: all)', parseWords);
  add(withTuning(withFailures(withMasking(withStatistics(compare))), ['sampleBits']), (options) =>
    runSheet('compareMethods', sheets.comparisonSheet, options),
  );
}
