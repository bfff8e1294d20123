/** The BDD of what one flip does, for `exact` and `sat`. */
import { RisingQueue } from '../../../base/rising-queue.ts';
import { TwoInputNetwork } from '../../../model/logic/two-input.ts';
import type { BooleanDiagrams } from '../../../simulate/bdd/boolean-diagrams.ts';
import { type Diagram, leaf } from '../../../simulate/bdd/diagrams.ts';

/** The vectors under which a node's flip changes an endpoint. `functionOf` must know the node's cone and what that reads. */
export function flipEffect(
  nodes: TwoInputNetwork,
  diagrams: BooleanDiagrams,
  site: number,
  tools: { functionOf: (node: number) => Diagram; isEndpoint: Uint8Array; queue: RisingQueue },
): Diagram {
  const { functionOf, isEndpoint, queue } = tools;
  const wrong = new Map<number, Diagram>();
  const of = (literal: number): Diagram => wrong.get(literal >> 1) ?? functionOf(literal >> 1);
  let effect = leaf(0);
  try {
    for (let node = site; node >= 0 && effect !== leaf(1); node = queue.take()) {
      const own =
        node === site
          ? diagrams.not(functionOf(site))
          : diagrams.ofNode(nodes, node, of(nodes.left[node]), of(nodes.right[node]));
      if (own === functionOf(node)) continue;
      wrong.set(node, own);
      if (isEndpoint[node]) effect = diagrams.or(effect, diagrams.xor(own, functionOf(node)));
      for (let at = nodes.readerStart[node]; at < nodes.readerStart[node + 1]; at++)
        queue.add(nodes.readers[at]);
    }
    return effect;
  } finally {
    while (queue.take() >= 0);
  }
}
