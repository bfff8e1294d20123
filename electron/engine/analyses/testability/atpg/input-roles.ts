/**
 * Decides when in a frame each input changes. Those that can make an edge or close a latch change one at a time, so
 * that nothing races.
 */
import type { InputPort } from '../../../../api/atpg.ts';
import type { Signal } from '../../../formats/rtl/bit-netlist.ts';
import type { RtlMachine } from './rtl-machine.ts';

export function inputPorts(
  { logic, inputs, outputs, stored, processes, following }: RtlMachine,
  signals: Signal[],
): InputPort[] {
  const byNode = new Map(following.map((each) => [each.variable >> 1, each]));
  /** The nodes that the literals follow without waiting for an edge. */
  const supportOf = (roots: number[]): Set<number> => logic.support(roots, (node) => byNode.get(node)?.next);
  const edges = processes.flatMap((process) => process.edges);
  const latches = following.filter(({ isLatch }) => isLatch);
  const derived = edges.flatMap(({ signal }) => (logic.isVariable(signal >> 1) ? [] : [signal]));
  const read = supportOf([...outputs, ...derived, ...stored.map(({ next }) => next)]);
  const controlling = supportOf([...edges.map(({ signal }) => signal), ...latches.map(({ next }) => next)]);
  return inputs.map((bits, place): InputPort => {
    const port = { name: signals[place].name, width: bits.length };
    const node = bits[0].variable >> 1;
    if (!bits.some(({ variable }) => controlling.has(variable >> 1))) return { ...port, role: 'data' };
    const rises = new Set(
      edges.flatMap(({ signal, isRising }) =>
        signal >> 1 === node ? [isRising !== ((signal & 1) === 1)] : [],
      ),
    );
    // A clock and nothing else can do a whole cycle in a frame.
    const isClock = bits.length === 1 && rises.size === 1 && !read.has(node);
    return { ...port, role: isClock ? (rises.has(true) ? 'rising' : 'falling') : 'control' };
  });
}
