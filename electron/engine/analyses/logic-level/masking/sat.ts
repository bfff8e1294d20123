/**
 * Yoshida et al.: correlation coefficients, except where three or more paths from one source meet; there the
 * satisfying assignments of the error logic are counted, with their weights. A BDD gives that sum. The region is the
 * site's cone and the logic nearest before it, and its inputs count as independent. One that is too long falls back on the
 * coefficients. The paper does not say in what its limit is counted; ours is in two-input gates.
 */
import { RisingQueue } from '../../../base/rising-queue.ts';
import { endpointNodes, TRUE, TwoInputNetwork } from '../../../model/logic/two-input.ts';
import { BooleanDiagrams, depthFirst, nodeLevels } from '../../../simulate/bdd/boolean-diagrams.ts';
import { type Diagram, withinBudget } from '../../../simulate/bdd/diagrams.ts';
import { Correlations } from '../correlations.ts';
import { reachByCoefficients } from './cep.ts';
import { flipEffect } from './flip-effect.ts';
import { forOwnSites, type MaskingMethod } from './method.ts';

/** In BDD nodes for each gate that a region may have. */
const NODES_PER_GATE = 100;
const LEAST_PATHS = 3;
/** A region whose BDD is too large is tried again with this share of the logic before the cone. */
const SHRINKING = [1, 0.25, 0];

/** Undefined if it has more than `most` nodes. */
function coneOf(
  { readerStart, readers }: TwoInputNetwork,
  site: number,
  most: number,
): Set<number> | undefined {
  const cone = new Set([site]);
  for (const node of cone) {
    for (let at = readerStart[node]; at < readerStart[node + 1]; at++) cone.add(readers[at]);
    if (cone.size > most) return undefined;
  }
  return cone;
}

/** The cone, and up to `count` more nodes before it, nearest first. Inverters are free. */
function regionOf({ left, right }: TwoInputNetwork, cone: Set<number>, count: number): Set<number> {
  const region = new Set(cone);
  let added = 0;
  for (const node of region)
    for (const input of [left[node] >> 1, right[node] >> 1]) {
      if (left[input] < 0 || region.has(input) || (added >= count && right[input] !== TRUE)) continue;
      region.add(input);
      added += Number(right[input] !== TRUE);
    }
  return region;
}

/** The endpoints meet at the virtual gate, so paths to any of them count. `order` has each node after its inputs. */
function hasManyPaths(
  { left, right }: TwoInputNetwork,
  order: number[],
  region: Set<number>,
  ends: number[],
): boolean {
  const paths = new Map(ends.map((node) => [node, 1]));
  for (const node of order.toReversed().filter((each) => region.has(each)))
    for (const input of [left[node] >> 1, right[node] >> 1].filter((each) => each > 1)) {
      const count = (paths.get(input) ?? 0) + (paths.get(node) ?? 0);
      if (count >= LEAST_PATHS) return true;
      paths.set(input, count);
    }
  return false;
}

export const sat: MaskingMethod = {
  isShared: true,
  run(input) {
    const { graph, probabilities } = input.model;
    const { depth, regionGates } = input.options;
    const nodes = new TwoInputNetwork(graph);
    const correlations = new Correlations(nodes, probabilities, depth);
    const isEndpoint = endpointNodes(nodes);
    const levels = nodeLevels(nodes);
    const diagrams = new BooleanDiagrams(NODES_PER_GATE * regionGates);
    const queue = new RisingQueue(nodes.nodeCount);
    const counted = (site: number, cone: Set<number>, share: number): number | 'few paths' | undefined => {
      const region = regionOf(nodes, cone, share * (regionGates - cone.size));
      const order = depthFirst(nodes, [...cone], levels, (node) => !region.has(node));
      if (
        !hasManyPaths(
          nodes,
          order,
          region,
          [...cone].filter((node) => isEndpoint[node]),
        )
      )
        return 'few paths';
      const functions = new Map<number, Diagram>();
      const functionOf = (node: number): Diagram => functions.get(node) ?? 0;
      diagrams.release(0);
      diagrams.probabilities.length = 0;
      return withinBudget(() => {
        for (const node of order)
          functions.set(
            node,
            region.has(node)
              ? diagrams.ofNode(
                  nodes,
                  node,
                  functionOf(nodes.left[node] >> 1),
                  functionOf(nodes.right[node] >> 1),
                )
              : diagrams.variable(correlations.probabilityOfOne(2 * node)),
          );
        return diagrams.probabilityOf(flipEffect(nodes, diagrams, site, { functionOf, isEndpoint, queue }));
      });
    };
    const reaching = forOwnSites(input, (gate) => {
      const site = nodes.nodeOf(gate);
      if (isEndpoint[site]) return 1;
      const cone = coneOf(nodes, site, regionGates);
      let found: ReturnType<typeof counted>;
      for (const share of SHRINKING) found ??= cone && counted(site, cone, share);
      return typeof found === 'number' ? found : reachByCoefficients(correlations, site, isEndpoint);
    });
    return { probabilities: reaching };
  },
};
