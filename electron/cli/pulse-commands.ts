/** `waveforms` and `converge`. */
import { type Command, Option } from 'commander';
import type { Result } from '../api/contract.ts';
import { OUTCOMES, percent, significant } from '../api/wording.ts';
import { InputError, quoted } from '../engine/input-error.ts';
import {
  type Options,
  parseNumber,
  parseNumbers,
  withDesign,
  withEngine,
  withJson,
  withSettings,
} from './options.ts';
import { formatOf, writeOutput } from './output-file.ts';
import { ask, runCall } from './run-call.ts';
import { table } from './table.ts';

const WAVEFORM_FORMATS = { svg: 'svg', csv: 'csv', raw: 'raw', sp: 'deck', cir: 'deck' } as const;

type WaveformOptions = Options &
  Partial<Record<'gate' | 'node' | 'junction' | 'vector' | 'output', string>> & { chargeFc?: number };
type LabOptions = Options & { pins?: string; charges?: number[]; skews?: number[] };

export function addPulseCommands(program: Command): void {
  const waveforms = program
    .command('waveforms')
    .description(
      'follow one strike on a gate; by default its likeliest error, and with --charge-fc that charge',
    )
    .requiredOption('--gate <name>', 'the gate')
    .option('--node <name>', 'the struck node of its cell')
    .addOption(new Option('--junction <type>', 'the struck junction').choices(['n', 'p']))
    .option('--vector <digits>', 'one for each input, then one for each flip-flop')
    .option('--endpoint <name>', 'the endpoint to follow the pulse to')
    .option('--output <file>', 'write .svg, .csv, SPICE .raw, or a .sp deck for any ngspice');
  withDesign(withEngine(waveforms)).action((netlist: string, options: WaveformOptions) =>
    followStrike({ ...options, netlist }),
  );

  const converge = program
    .command('converge <cell>')
    .description('send two or three pulses into one cell')
    .option('--library <name>', 'the cell library', 'ptm45')
    .option('--pins <names>', 'the inputs, such as A,B')
    .option('--charges <fC>', "the strikes on the inputs' drivers, such as 60,80", parseNumbers)
    .option('--skews <ps>', 'when each comes, such as 0,40', parseNumbers)
    .option('--state <n>', 'the inputs at rest, with the first in bit 0', parseNumber);
  withSettings(withJson(withEngine(converge))).action(async (cell: string, options: LabOptions) => {
    const { charges = [], skews = [] } = options;
    const pins = options.pins?.split(',') ?? [];
    const pulses = Array.from({ length: Math.max(2, pins.length, charges.length, skews.length) }, (_, i) => ({
      ...{ pin: pins.at(i), chargeFc: charges.at(i), skewPs: skews.at(i) },
    }));
    await runCall('converge', { ...options, cell, pulses }, describeConvergence);
  });
}

async function followStrike(options: WaveformOptions): Promise<void> {
  const { gate = '', node, junction, output } = options;
  const format = output === undefined ? undefined : formatOf(output, WAVEFORM_FORMATS);
  const { sites } = await ask('inspectGate', options);
  const site = sites.find(
    (each) => (node ?? each.node) === each.node && (junction ?? each.junction) === each.junction,
  );
  if (!site) {
    const known = [...new Set(sites.map((each) => `${each.node} ${each.junction}`))].join(', ') || 'none';
    throw new InputError(`no such strike flips ${quoted(gate)}; the junctions that do are: ${known}`);
  }
  const event = { vector: options.vector ?? site.vector, strikes: [site] };
  await runCall('waveforms', { ...options, event, withCritical: true }, (result) => [
    `${site.chargeFc} fC on the ${site.junction} junction of ${site.instance}/${site.node}, vector ${event.vector}`,
    ...describeWaveforms(result),
  ]);
  if (output !== undefined)
    writeOutput(output, (await ask('exportWaveforms', { ...options, event, format })).text);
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
    ...table('lrrrrrr', [['Net', 'Width ps', 'Height V', 'a', 'b', 'c', 'Error'], ...rows]),
    ...stops.map(({ gate, why }) => `Stops at ${gate}: ${why}.`),
    typeof criticalFc === 'number'
      ? `The critical charge is ${significant(criticalFc)} fC.`
      : 'No charge flips the gate.',
    outcome === 'captured' ? `Captured by ${percent(capture)} of clock edges.` : OUTCOMES[outcome],
  ];
}

function describeConvergence({ pulses, inputs, nodes, widest }: Result<'converge'>): string[] {
  const rows = pulses.map(({ pin, chargeFc, skewPs }, i) => [
    pin,
    ...[chargeFc, skewPs, inputs[i].widthPs].map(significant),
  ]);
  return [
    ...table('lrrr', [['Pin', 'Charge fC', 'Skew ps', 'Width ps'], ...rows]),
    `${nodes[0].name} is wrong for ${significant(nodes[0].widthPs)} ps; with only the widest pulse, for ${significant(widest.widthPs)} ps.`,
  ];
}
