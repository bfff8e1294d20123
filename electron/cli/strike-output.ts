/** This module chooses one strike on a gate from a command's options, and prints or writes its waveforms. */
import { type Command, Option } from 'commander';
import type { NamedEvent } from '../api/analysis.ts';
import type { Result } from '../api/contract.ts';
import { InputError, quoted } from '../engine/base/input-error.ts';
import { isCapturedAt } from '../presentation/strike-times.ts';
import { OUTCOMES, percent, significant } from '../presentation/wording.ts';
import { type Options, parseNumber, withEngine } from './options.ts';
import { formatOf, writeOutput } from './output-file.ts';
import { pngOf } from './plot-output.ts';
import { callService, print } from './run-call.ts';
import { table } from './table.ts';

const WAVEFORM_FORMATS = { svg: 'svg', png: 'png', csv: 'csv', raw: 'raw', sp: 'deck', cir: 'deck' } as const;

export type StrikeOptions = Options &
  Partial<Record<'gate' | 'and' | 'node' | 'junction' | 'vector' | 'endpoint' | 'output', string>> &
  Partial<Record<'chargeFc' | 'earlyPs', number>>;

export const withStrike = (command: Command): Command =>
  command
    .requiredOption('--gate <name>', 'the gate')
    .option('--and <name>', 'strike this gate too, as in a likely error of the pair')
    .option('--node <name>', 'the struck node of its cell')
    .addOption(new Option('--junction <type>', 'the struck junction').choices(['n', 'p']))
    .option('--vector <bits>', 'one for each input, then one for each flip-flop')
    .option('--endpoint <name>', 'the endpoint to follow the pulse to');

export const withWaveformOutput = (command: Command): Command =>
  withEngine(command)
    .option('--early-ps <x>', 'judge a strike that comes this long before a clock edge', parseNumber)
    .option('--output <file>', 'write .svg, .png, .csv, SPICE .raw, or a .sp deck for any ngspice');

/** Starts from the gate's likeliest error, and changes what the options name. */
export async function chooseStrike(options: StrikeOptions): Promise<NamedEvent> {
  const { gate = '', node, junction } = options;
  if (options.and !== undefined) {
    const { studies } = await callService('study', {
      ...options,
      studies: { pairs: { gates: [gate, options.and] } },
    });
    const event = studies.pairs?.pairs[0].event;
    if (!event) throw new InputError(`no strike on ${quoted(gate)} and ${quoted(options.and)} was captured`);
    return { ...event, vector: options.vector ?? event.vector };
  }
  const { sites } = await callService('inspectGate', options);
  const site = sites.find(
    (each) => (node ?? each.node) === each.node && (junction ?? each.junction) === each.junction,
  );
  if (site) return { vector: options.vector ?? site.vector, strikes: [site] };
  const known = [...new Set(sites.map((each) => `${each.node} ${each.junction}`))].join(', ') || 'none';
  throw new InputError(`no such strike flips ${quoted(gate)}; the junctions that do are: ${known}`);
}

export async function presentStrike(options: StrikeOptions, event: NamedEvent): Promise<void> {
  const { output, earlyPs } = options;
  const format = output === undefined ? undefined : formatOf(output, WAVEFORM_FORMATS);
  const result = await callService('waveforms', { ...options, event, withCritical: true });
  const capturedBy =
    earlyPs === undefined
      ? undefined
      : result.endpoints
          .filter(({ spansPs }) => isCapturedAt(spansPs, result.clockPs, earlyPs))
          .map(({ name }) => name);
  print(options, { ...result, capturedBy }, () => [
    `${event.strikes.map(({ chargeFc, junction, instance, node }) => `${chargeFc} fC on the ${junction} junction of ${instance}/${node}`).join(' and ')}, vector ${event.vector}`,
    ...describeWaveforms(result),
    ...(capturedBy
      ? [
          `${earlyPs ?? 0} ps early: ${capturedBy.length > 0 ? `captured by ${capturedBy.join(', ')}` : 'masked'}.`,
        ]
      : []),
  ]);
  if (output === undefined) return;
  const { text } = await callService('exportWaveforms', {
    ...options,
    event,
    format: format === 'png' ? 'svg' : format,
  });
  writeOutput(output, format === 'png' ? await pngOf(text) : text);
}

function describeWaveforms({ traces, stops, outcome, capture, criticalFc }: Result<'waveforms'>): string[] {
  const rows = traces.map(({ name, widthPs, returns, heightV, weibull }) => [
    name,
    ...[returns ? widthPs : undefined, heightV, weibull?.a, weibull?.b, weibull?.c].map((value) =>
      value === undefined ? '-' : significant(value),
    ),
    weibull ? percent(weibull.error) : '-',
  ]);
  return [
    ...table('lrrrrrr', [['Net', 'Width ps', 'Height V', 'Weibull a', 'b', 'c', 'Off by'], ...rows]),
    ...stops.map(({ gate, why }) => `Stops at ${gate}: ${why}.`),
    typeof criticalFc === 'number'
      ? `The critical charge is ${significant(criticalFc)} fC.`
      : 'No charge flips the gate.',
    outcome === 'captured' ? `Captured by ${percent(capture)} of clock edges.` : OUTCOMES[outcome],
  ];
}
