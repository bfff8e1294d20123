/** `find` looks up the names in a design, and `cone` lists the gates around one. */
import type { Command } from 'commander';
import type { Cone } from '../api/inspection.ts';
import { InputError, quoted } from '../engine/base/input-error.ts';
import { counted } from '../presentation/wording.ts';
import { HELP_GROUPS, type Options, repeatable, withDesign } from './options.ts';
import { callService, print, runCall } from './run-call.ts';
import { table } from './table.ts';

type ConeOptions = Options & Partial<Record<'driverOf' | 'readersOf', string[]>>;

export function addCircuitCommands(program: Command): void {
  withDesign(
    program
      .command('find')
      .helpGroup(HELP_GROUPS.inspection)
      .description('find gates, endpoints and nets by a part of their name'),
  )
    .argument('<text>', 'the part')
    .action((netlist: string, text: string, options: Options) =>
      runCall('searchDesign', { ...options, netlist, text }, ({ matches }) =>
        table('lll', [
          ['Name', 'Kind', 'Gate'],
          ...matches.map(({ name, kind, gate }) => [name, kind, gate]),
        ]),
      ),
    );

  const cone = program
    .command('cone')
    .helpGroup(HELP_GROUPS.inspection)
    .description('list a gate with its drivers and its nearest readers')
    .requiredOption('--gate <name>', 'the gate')
    .option('--driver-of <net>', "add a net's driver; may be repeated", repeatable)
    .option('--readers-of <net>', "add a net's readers; may be repeated", repeatable);
  withDesign(cone).action(async (netlist: string, options: ConeOptions) => {
    print(options, await expandedCone({ ...options, netlist }), describeCone);
  });
}

/** As in the window, each step starts from a net that is already in the cone. */
async function expandedCone({ driverOf = [], readersOf = [], ...options }: ConeOptions): Promise<Cone> {
  const more = { driversOf: new Array<number>(), readersOf: new Array<number>() };
  let cone = await callService('drawCone', options);
  for (const [side, names] of [
    ['driversOf', driverOf],
    ['readersOf', readersOf],
  ] as const) {
    for (const name of names) {
      const found = cone.nets.find((net) => net.name === name);
      if (!found) throw new InputError(`net ${quoted(name)} is not in the cone so far`);
      more[side].push(found.net);
      cone = await callService('drawCone', { ...options, ...more });
    }
  }
  // Only the window needs the instances of endpoints.
  const nets = cone.nets.map((net) => ({
    ...net,
    endpoints: net.endpoints.map(({ name, clock }) => ({ name, clock })),
  }));
  return { ...cone, nets };
}

function describeCone({ gates, nets, hiddenGates }: Cone): string[] {
  const byNumber = new Map(nets.map((net) => [net.net, net]));
  const rows = gates.map(({ name, cell, pins, output }) => [
    name,
    cell,
    pins.map((pin) => `${pin.name}=${byNumber.get(pin.net)?.name ?? ''}`).join(' '),
    byNumber.get(output)?.name ?? '',
    (byNumber.get(output)?.endpoints ?? []).map((endpoint) => endpoint.name).join(' '),
  ]);
  return [
    ...table('lllll', [['Gate', 'Cell', 'Inputs', 'Output', 'Endpoints'], ...rows]),
    ...(hiddenGates > 0 ? [`${counted(hiddenGates, 'more gate')} ahead.`] : []),
  ];
}
