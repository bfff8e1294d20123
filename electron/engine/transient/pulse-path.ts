/** The way that a simulated pulse took. */
import { sensitivePins } from '../cells/cell.ts';
import { cellOf, inputsOf, readersOf } from '../circuit/circuit.ts';
import type { LogicBlock } from '../masking/logic-block.ts';
import type { WrongNets } from './strike-simulator.ts';

/**
 * The nets from the struck gate's output to `endNet`. Without one, it follows the pulse as far as it got, and adds
 * the net on which it died. `block` has the vector in lane 0.
 */
export function pulsePath(
  block: LogicBlock,
  struckGate: number,
  wrong: WrongNets,
  endNet?: number,
): number[] {
  const { circuit } = block;
  const struckNet = circuit.sourceCount + struckGate;
  const startPs = (net: number): number => wrong.get(net)?.[0][0] ?? Infinity;
  const path = [
    endNet ??
      [...wrong.keys()].reduce(
        (a, b) => (startPs(b) > startPs(a) ? b : a),
        wrong.keys().next().value ?? struckNet,
      ),
  ];
  while (path[0] !== struckNet) {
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
