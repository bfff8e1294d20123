/**
 * Explains a strike that has been simulated: the path of nets that its pulse took, and the gates at which it was
 * masked, logically or electrically. Where several pulses meet it follows one, the last to arrive in time. It is for
 * showing a strike, and no FIT depends on it.
 */
import type { Waveforms } from '../../../api/inspection.ts';
import type { Interval } from '../../base/index.ts';
import { cellOf, type Design, inputsOf, readersOf } from '../../model/circuit/circuit.ts';
import { pastFilter } from '../../model/circuit/filters.ts';
import { sensitivePins } from '../../model/library/cell.ts';
import type { LogicBlock } from '../logic/logic-block.ts';
import type { WrongNets } from './strike-simulator.ts';

/**
 * The nets from a struck gate's output to `endNet`. Without one, it follows the pulse as far as it got, and adds
 * the net on which it died. `block` has the vector in lane 0.
 */
export function pulsePath(
  block: LogicBlock,
  struckGates: number[],
  wrong: WrongNets,
  endNet?: number,
): number[] {
  const circuit = block.graph;
  const struckNets = struckGates.map((gate) => circuit.sourceCount + gate);
  const [struckNet] = struckNets;
  const startPs = (net: number): number => wrong.get(net)?.[0][0] ?? Infinity;
  const path = [
    endNet ??
      [...wrong.keys()].reduce(
        (a, b) => (startPs(b) > startPs(a) ? b : a),
        wrong.keys().next().value ?? struckNet,
      ),
  ];
  while (!struckNets.includes(path[0])) {
    const causes = [...inputsOf(circuit, path[0] - circuit.sourceCount)].filter((net) => wrong.has(net));
    // Of several wrong inputs, the last to arrive in time is the one that moved the output.
    const inTime = causes.filter((net) => startPs(net) <= startPs(path[0]));
    path.unshift(inTime.sort((a, b) => startPs(a) - startPs(b)).at(-1) ?? causes.at(0) ?? struckNet);
  }
  if (endNet !== undefined) return path;
  const last = path[path.length - 1];
  const readers = [...readersOf(circuit, last)];
  const isSensitive = (gate: number): boolean =>
    sensitivePins(cellOf(circuit, gate), block.stateOf(gate, 0)).some(
      (pin) => inputsOf(circuit, gate)[pin] === last,
    );
  const next = readers.find(isSensitive) ?? readers.at(0);
  return next === undefined ? path : [...path, circuit.sourceCount + next];
}

/** The gates with a wrong input and a right output, earliest first. `block` has the vector in lane 0. */
export function pulseStops(
  { circuit, gateNames }: Design,
  block: LogicBlock,
  wrong: WrongNets,
): Waveforms['stops'] {
  const readers = new Set([...wrong.keys()].flatMap((net) => [...readersOf(circuit, net)]));
  const stopped = [...readers].filter((gate) => !wrong.has(circuit.sourceCount + gate));
  return stopped.map((gate) => {
    const { inputs, truth } = cellOf(circuit, gate);
    const state = block.stateOf(gate, 0);
    const nets = inputsOf(circuit, gate);
    const pins = [...inputs.keys()].filter((pin) => wrong.has(nets[pin]));
    const flips = (some: number[]): boolean =>
      truth[some.reduce((changed, pin) => changed ^ (1 << pin), state)] !== truth[state];
    const place = { net: circuit.sourceCount + gate, gate: gateNames[gate] };
    const pulsed = pins.map((pin) => inputs[pin]).join(' and ');
    if (pins.length > 1 && flips(pins))
      return {
        ...place,
        kind: 'electrical',
        why: `the pulses on ${pulsed} are too weak, or overlap too briefly`,
      };
    if (flips(pins)) {
      const widthPs = Math.max(...(wrong.get(nets[pins[0]]) ?? []).map(([a, b]) => b - a));
      return {
        ...place,
        kind: 'electrical',
        why: `the ${widthPs.toFixed(1)} ps pulse on ${pulsed} is too weak to switch it`,
      };
    }
    if (pins.some((pin) => flips([pin])))
      return { ...place, kind: 'logical', why: `the pulses on ${pulsed} cancel` };
    const others = inputs.flatMap((name, pin) =>
      pins.includes(pin) ? [] : [`${name}=${(state >> pin) & 1}`],
    );
    return {
      ...place,
      kind: 'logical',
      why: `with ${others.join(' ') || 'these inputs'}, it ignores ${pulsed}`,
    };
  });
}

export function wrongEndpoints(
  design: Design,
  wrong: WrongNets,
): { name: string; net: number; wrongPs: Interval[] }[] {
  return design.endpoints.flatMap(({ name }, endpoint) => {
    const net = design.circuit.endpointNet[endpoint];
    const wrongPs = pastFilter(design.circuit, net, wrong.get(net) ?? []);
    return wrongPs.length > 0 ? [{ name, net, wrongPs }] : [];
  });
}
