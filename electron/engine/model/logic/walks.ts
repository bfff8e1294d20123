/** The two orders in which the methods go through a graph: forward from a change, and depth first from its roots. */
import { RisingQueue } from '../../base/rising-queue.ts';
import { type LogicGraph, netCount } from './logic-graph.ts';

/** A walk leaves its queue empty, and a new queue for each walk would cost more than a small cone does. */
const queues = new WeakMap<LogicGraph, RisingQueue>();

/**
 * Visits `nets`, and the output of every gate that reads a net for which `visit` gave true. Each is visited once, in
 * topological order. `visit` must not start another walk on the same graph.
 */
export function walkFanOut(graph: LogicGraph, nets: Iterable<number>, visit: (net: number) => boolean): void {
  const { sourceCount, readerStart, readerGate } = graph;
  const queue = queues.get(graph) ?? new RisingQueue(netCount(graph));
  queues.set(graph, queue);
  // A visit that threw has left nets behind.
  while (queue.take() >= 0);
  for (const net of nets) queue.add(net);
  for (let net = queue.take(); net >= 0; net = queue.take())
    if (visit(net))
      for (let at = readerStart[net]; at < readerStart[net + 1]; at++)
        queue.add(sourceCount + readerGate[at]);
}

/** Lists the roots and all that they depend on, each after its inputs. Roots and inputs are entered in their order. */
export function postOrder(roots: number[], inputsTo: (node: number) => ArrayLike<number>): number[] {
  const order: number[] = [];
  const seen = new Set<number>();
  // The complement of a node stands for leaving it.
  const stack = roots.toReversed();
  for (let node = stack.pop(); node !== undefined; node = stack.pop())
    if (node < 0) order.push(~node);
    else if (!seen.has(node)) {
      seen.add(node);
      stack.push(~node);
      const inputs = inputsTo(node);
      for (let i = inputs.length - 1; i >= 0; i--) stack.push(inputs[i]);
    }
  return order;
}
