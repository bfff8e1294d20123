/** `info`, `analyze` and `strike`. */
import { type Command, Option } from 'commander';
import type { Result } from '../api/contract.ts';
import { CERTAINTY_NOTE, counted, percent, significant } from '../api/wording.ts';
import { type Options, parseNumber, parseRelative, withDesign } from './options.ts';
import { runCall } from './run-call.ts';
import { table } from './table.ts';

const LIMIT_EXCEEDED = 1;

export function addDesignCommands(program: Command): void {
  const info = program
    .command('info')
    .description("count a netlist's ports, gates and flip-flops, and check it");
  withDesign(info).action(async (netlist: string, options: Options) => {
    await runCall('info', { ...options, netlist }, describeInfo);
  });

  const analyze = program
    .command('analyze')
    .description("compute the soft error rate of a netlist's logic, in FIT")
    .addOption(
      new Option('--method <name>', 'how').choices(['auto', 'descriptor', 'transient']).default('auto'),
    )
    .option('--precision <size>', 'half-width of the 95% interval, over the FIT (default: 2%)', parseRelative)
    .option('--plain-paths', "with descriptor: add up paths and endpoints, as the method's paper does")
    .option('--max-fit <fit>', 'exit with status 1 if the FIT is higher', parseNumber)
    .option('--rows <n>', 'gates and endpoints to list; --json has them all', parseNumber, 10);
  withDesign(analyze).action(
    async (netlist: string, options: Options & { maxFit?: number; rows: number }) => {
      const { fit } = await runCall('analyze', { ...options, netlist }, (result) =>
        describeAnalysis(result, options.rows),
      );
      if (options.maxFit === undefined || fit <= options.maxFit) return;
      console.error(`${significant(fit)} FIT exceeds the limit of ${options.maxFit}`);
      process.exitCode = LIMIT_EXCEEDED;
    },
  );

  const strike = program
    .command('strike')
    .description('simulate given strikes, and report when each endpoint is wrong')
    .requiredOption('--events <file>', 'a JSON file of vectors and strikes')
    .addOption(new Option('--engine <name>', 'the simulator').choices(['table', 'ngspice']).default('table'));
  withDesign(strike).action(async (netlist: string, options: Options) => {
    await runCall('strike', { ...options, netlist }, describeStrikes);
  });
}

function describeInfo({ name, inputs, outputs, gates, flipFlops }: Result<'info'>): string[] {
  const counts = Object.entries({ Inputs: inputs, Outputs: outputs, Gates: gates, 'Flip-flops': flipFlops });
  return [
    name,
    ...table(
      'lr',
      counts.map(([label, count]) => [label, String(count)]),
    ),
  ];
}

function describeAnalysis(result: Result<'analyze'>, rows: number): string[] {
  const { fit, interval, waterfall, masking, gates, endpoints } = result;
  const range = interval
    ? ` (95% interval ${interval.map(significant).join(' to ')}, ${counted(result.sampledStrikes, 'strike')})`
    : '';
  const steps = [
    ['All strikes', waterfall.strikes],
    ["Flip their cell's output", waterfall.flipping],
    ['Have a path to an endpoint', waterfall.reaching],
    ['Make an endpoint wrong', waterfall.wrong],
    ['Are captured', waterfall.captured],
  ] as const;
  const share = (part: number): string => (fit > 0 ? percent(part / fit) : '-');
  const more = ({ length }: unknown[]): string[] => (length > rows ? [`and ${length - rows} more`] : []);
  return [
    `${result.name} on ${result.library}, method ${result.method}`,
    `${significant(fit)} FIT${range}`,
    '',
    ...table('lr', [['Rate left', 'FIT'], ...steps.map(([label, left]) => [label, significant(left)])]),
    `Of all strikes, electrical masking removes ${percent(masking.electrical)}, logical ${percent(masking.logical)}, ` +
      `the latch window ${percent(masking.latchWindow)}.`,
    '',
    ...table('llrr', [
      ['Gate', 'Cell', 'FIT', 'Share'],
      ...gates.slice(0, rows).map((gate) => [gate.name, gate.cell, significant(gate.fit), share(gate.fit)]),
    ]),
    ...more(gates),
    '',
    ...table('lr', [
      ['Endpoint', 'FIT'],
      ...endpoints.slice(0, rows).map((each) => [each.name, significant(each.fit)]),
    ]),
    ...more(endpoints),
    '',
    ...CERTAINTY_NOTE.split(/(?<=only\.|process,) /),
  ];
}

function describeStrikes({ events }: Result<'strike'>): string[] {
  const rows = events.map(({ wrongPs, capture }, i) => {
    const wrong = Object.entries(wrongPs).map(
      ([name, intervals]) =>
        `${name} ${intervals.map((ends) => ends.map((ps) => ps.toFixed(1)).join('-')).join(', ')}`,
    );
    return [String(i + 1), percent(capture), wrong.join('; ') || 'none'];
  });
  return table('rrl', [['Event', 'Capture', 'Wrong endpoints (ps)'], ...rows]);
}
