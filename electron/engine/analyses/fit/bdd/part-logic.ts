/**
 * Builds the fault-free BDD of each net of a part, and proposes orders for its variables. The variables are the bits
 * of the vector, and the nets that earlier parts drive. A part with too many variables is over budget.
 */
import { OverBudget } from '../../../base/index.ts';
import { cellOf, type Circuit, inputsOf } from '../../../model/circuit/circuit.ts';
import { type Diagram, type Diagrams, leaf } from '../../../simulate/bdd/diagrams.ts';
import { gateDiagram } from './gate-diagram.ts';

export interface PartLogic {
  byNet: Map<number, Diagram>;
  /** For each level from 0, the net whose value it is. */
  variables: number[];
}

/** The diagrams' operations recurse once for each level. */
const MAX_VARIABLES = 2000;

/** Empties `diagrams` first. `gates` are in topological order, and `order` has their inputs. */
export function buildLogic(
  diagrams: Diagrams,
  circuit: Circuit,
  gates: number[],
  order: number[],
): PartLogic {
  const { sourceCount, sourceBit, sourceInverted } = circuit;
  const byNet = new Map<number, Diagram>();
  const byBit = new Map<number, number>();
  const variables: number[] = [];
  diagrams.release(0);
  for (const net of order) {
    const bit = net < sourceCount ? sourceBit[net] : undefined;
    if (bit === -1) {
      byNet.set(net, leaf(sourceInverted[net]));
      continue;
    }
    const level = byBit.get(bit ?? -1) ?? variables.push(net) - 1;
    if (level >= MAX_VARIABLES) throw new OverBudget();
    if (bit !== undefined) byBit.set(bit, level);
    const inverted = bit === undefined ? 0 : sourceInverted[net] ^ sourceInverted[variables[level]];
    byNet.set(net, diagrams.node(level, leaf(inverted), leaf(1 - inverted)));
  }
  for (const gate of gates) {
    const { truth } = cellOf(circuit, gate);
    const operands = Array.from(inputsOf(circuit, gate), (net) => byNet.get(net) ?? leaf(0));
    const outputOf = (values: number[]): number =>
      truth[values.reduce((state, value, pin) => state | (value << pin), 0)];
    byNet.set(sourceCount + gate, gateDiagram(diagrams, operands, outputOf, truth));
  }
  return { byNet, variables };
}

/**
 * Walks back from the deepest gates. A later gate's new inputs go beside the inputs that it shares with
 * earlier ones (the interleaving of Fujii, Ootomo and Hori, 1993). Each order is given backward too. The first has the
 * inputs that reach most outputs on top, as a decoder needs.
 */
export function variableOrders(circuit: Circuit, gates: number[]): number[][] {
  const { sourceCount } = circuit;
  const depths = new Map<number, number>();
  const depthOf = (net: number): number => depths.get(net) ?? 0;
  const roots = new Set(gates.map((gate) => sourceCount + gate));
  for (const gate of gates) {
    depths.set(sourceCount + gate, 1 + Math.max(0, ...Array.from(inputsOf(circuit, gate), depthOf)));
    for (const net of inputsOf(circuit, gate)) roots.delete(net);
  }
  const walk = (deepestFirst: boolean): number[] => {
    const order: number[] = [];
    const lastOf = new Map<number, number>();
    for (const root of [...roots].sort((a, b) => depthOf(b) - depthOf(a))) {
      let place = 0;
      for (const stack = [root]; stack.length > 0 && order.length <= 2 * MAX_VARIABLES;) {
        const [net] = stack.splice(-1);
        if (net < 0) lastOf.set(~net, order[place - 1]);
        else if (lastOf.has(net)) place = Math.max(place, order.indexOf(lastOf.get(net) ?? 0) + 1);
        else if (depths.has(net)) {
          const inputs = [...inputsOf(circuit, net - sourceCount)].sort((a, b) => depthOf(a) - depthOf(b));
          stack.push(~net, ...(deepestFirst ? inputs : inputs.reverse()));
        } else {
          order.splice(place++, 0, net);
          lastOf.set(net, net);
        }
      }
    }
    if (order.length > 2 * MAX_VARIABLES) throw new OverBudget();
    return order;
  };
  const walks = [walk(true), walk(false)];
  const reached = new Map([...roots].map((root, i) => [root, 1n << BigInt(i)]));
  for (const gate of gates.toReversed())
    for (const net of inputsOf(circuit, gate))
      reached.set(net, (reached.get(net) ?? 0n) | (reached.get(sourceCount + gate) ?? 0n));
  const counts = new Map(
    walks[0].map((net) => [net, (reached.get(net) ?? 0n).toString(2).replaceAll('0', '').length]),
  );
  return [
    walks[0].toSorted((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0)),
    ...walks.flatMap((order) => [order, order.toReversed()]),
  ];
}
