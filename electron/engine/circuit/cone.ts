/** The part of a design around some gates that is small enough to draw. */
import type { Cone } from '../../api/inspection.ts';
import type { LogicCell } from '../cells/cell.ts';
import { cellOf, type Design, fanOutCone, inputsOf, readersOf } from './circuit.ts';

const MAX_FAN_OUT_GATES = 14;
const MAX_PATH_GATES = 40;

/** The gates, their drivers, the gates of `path`, and as much of their fan-out as fits, nearest first. */
export function coneOf(design: Design, gates: number[], path: number[]): Cone {
  const { circuit, netNames, gateNames, endpointNames, instances } = design;
  const { sourceCount } = circuit;
  const ahead = new Set(gates);
  const limit = gates.length + MAX_FAN_OUT_GATES;
  for (const gate of ahead)
    for (const reader of readersOf(circuit, sourceCount + gate)) if (ahead.size < limit) ahead.add(reader);
  for (const gate of path.slice(0, MAX_PATH_GATES)) ahead.add(gate);
  const drivers = gates.flatMap((gate) => Array.from(inputsOf(circuit, gate), (net) => net - sourceCount));
  const shown = new Set([...drivers.filter((gate) => gate >= 0), ...ahead]);

  const drawn = instances.flatMap((instance) =>
    instance.gates
      .filter((gate) => shown.has(gate))
      .map((gate) => {
        const cell = cellOf(circuit, gate);
        const pins = cell.inputs.map((name, pin) => ({ name, net: inputsOf(circuit, gate)[pin] }));
        const names = { name: gateNames[gate], instance: instance.name, cell: cell.name };
        return { ...names, ...symbolOf(cell), pins, output: sourceCount + gate };
      }),
  );
  const nets = [...new Set(drawn.flatMap(({ pins, output }) => [output, ...pins.map(({ net }) => net)]))].map(
    (net) => ({
      net,
      name: netNames[net],
      endpoints:
        circuit.netEndpoint[net] < 0 ? [] : endpointNames.filter((_, i) => circuit.endpointNet[i] === net),
    }),
  );
  const hiddenGates = fanOutCone(circuit, gates).filter((gate) => !shown.has(gate)).length;
  return { gates: drawn.sort((a, b) => a.output - b.output), nets, hiddenGates };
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
