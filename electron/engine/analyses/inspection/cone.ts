/**
 * Chooses the part of a design around some gates that is small enough to draw: their drivers, and their nearest
 * fan-out. It says how many gates it has left out. The window lays the part out.
 */
import type { Cone } from '../../../api/inspection.ts';
import {
  cellOf,
  type Circuit,
  type Design,
  fanOutCone,
  inputsOf,
  netCount,
  readersOf,
} from '../../model/circuit/circuit.ts';
import type { LogicCell } from '../../model/library/cell.ts';

const MAX_FAN_OUT_GATES = 14;
/** ELK takes seconds over more than a few hundred gates. */
const MAX_DRIVERS = 150;
const MAX_READERS_OF_NET = 24;

/** The gates, their drivers, as much of their fan-out as fits, nearest first, and what is asked for besides. */
export function coneOf(
  { circuit, netNames, gateNames, endpoints, instances }: Design,
  gates: number[],
  more: { driversOf?: number[]; readersOf?: number[] },
): Cone {
  const { sourceCount } = circuit;
  const shown = new Set(gates);
  const limit = gates.length + MAX_FAN_OUT_GATES;
  for (const gate of shown)
    for (const reader of readersOf(circuit, sourceCount + gate)) if (shown.size < limit) shown.add(reader);
  const isDriven = (net: number): boolean => net >= sourceCount && net < netCount(circuit);
  const inputs = gates.flatMap((gate) => [...inputsOf(circuit, gate)]);
  for (const net of [...inputs, ...(more.driversOf ?? []).slice(-MAX_DRIVERS)].filter(isDriven))
    shown.add(net - sourceCount);
  const hiddenReadersOf = (net: number): number[] =>
    [...new Set(readersOf(circuit, net))].filter((gate) => !shown.has(gate));
  // A net that is named again gets its next readers.
  for (const net of (more.readersOf ?? []).filter(isDriven))
    for (const gate of hiddenReadersOf(net).slice(0, MAX_READERS_OF_NET)) shown.add(gate);

  const drawn = [...shown]
    .sort((a, b) => instances.ownerOf(a) - instances.ownerOf(b) || a - b)
    .map((gate) => {
      const cell = cellOf(circuit, gate);
      const pins = cell.inputs.map((name, pin) => ({ name, net: inputsOf(circuit, gate)[pin] }));
      const instance = instances.names[instances.ownerOf(gate)];
      return {
        name: gateNames[gate],
        instance,
        cell: cell.name,
        ...symbolOf(cell),
        pins,
        output: sourceCount + gate,
      };
    });
  const nets = [...new Set(drawn.flatMap(({ pins, output }) => [output, ...pins.map(({ net }) => net)]))].map(
    (net) => ({
      net,
      name: netNames[net],
      endpoints: endpointsOn(circuit, net).map((i) => ({
        name: endpoints[i].name,
        instance: endpoints[i].instance,
        clock: endpoints[i].clock,
      })),
      hasHiddenDriver: net >= sourceCount && !shown.has(net - sourceCount),
      hiddenReaders: hiddenReadersOf(net).length,
    }),
  );
  const hiddenGates = fanOutCone(circuit, gates).filter((gate) => !shown.has(gate)).length;
  return { gates: drawn.sort((a, b) => a.output - b.output), nets, hiddenGates };
}

function endpointsOn({ netEndpoint, endpointNet }: Circuit, net: number): number[] {
  const found: number[] = [];
  for (let at = netEndpoint[net]; at >= 0; at = endpointNet.indexOf(net, at + 1)) found.push(at);
  return found;
}

function symbolOf({ truth, inputs }: LogicCell): Pick<Cone['gates'][number], 'symbol' | 'inverted'> {
  const inverted = truth[0] === 1;
  const computes = (value: (state: number) => boolean): boolean =>
    inputs.length > 0 && truth.every((output, state) => (output === 1) === (value(state) !== inverted));
  if (computes((state) => state === truth.length - 1))
    return { symbol: inputs.length === 1 ? 'buffer' : 'and', inverted };
  if (computes((state) => state > 0)) return { symbol: 'or', inverted };
  if (computes((state) => inputs.filter((_, pin) => (state >> pin) & 1).length % 2 === 1))
    return { symbol: 'xor', inverted };
  return { symbol: 'box', inverted: false };
}
