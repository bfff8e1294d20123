/**
 * Logical masking after Yoshida et al. (2016). Correlation coefficients are used, except where three or more paths
 * from one source meet. There the satisfying assignments of the error logic are counted with their weights, and a BDD
 * gives that sum. The region that is counted is the site's cone and the logic nearest before it.
 *
 * The region's inputs count as independent. A site whose region is too large falls back on the coefficients. Yoshida
 * et al. do not say in what their limit is counted; ours is in two-input gates.
 */
import { countOutcomes, withinBudget } from '../../../base/index.ts';
import { FIRST_BIT, netLevels } from '../../../model/logic/logic-graph.ts';
import {
  decompose,
  type Decomposition,
  isBuffered,
  lastNetOf,
  netOnPin,
} from '../../../model/logic/two-input.ts';
import { BooleanDiagrams, deepestFirst, flipEffect } from '../../../simulate/bdd/boolean-diagrams.ts';
import type { Diagram } from '../../../simulate/bdd/diagrams.ts';
import { Correlations } from '../correlations.ts';
import { reachByCoefficients } from './cep.ts';
import { forOwnSites, type MaskingMethod } from './method.ts';

/** The budget of BDD nodes is so many for each gate that a region may have. */
const NODES_PER_GATE = 100;
const LEAST_PATHS = 3;
/** A region whose BDD is too large is tried again with these shares of the logic before the cone. */
const SHRINKING = [1, 0.25, 0];

/** What may become of a site, other than being counted exactly. */
const OUTCOMES = {
  'sat.fewPaths': 'Gates left to cep, because no three paths from one source meet after them',
  'sat.coneTooLarge': 'Gates that fell back on cep, because their cone has more gates than a region may',
  'sat.overBudget': 'Gates that fell back on cep, because the BDD of their region grew too large',
  'sat.regionCut':
    'Gates counted in a region that stops short of the sources, and whose inputs were taken as independent',
};

/** Without a probability, the coefficients must give it. */
interface Attempt {
  probability?: number;
  outcome?: keyof typeof OUTCOMES;
}

/** Gives the nets that a site can reach, or undefined if they are more than `most`. */
function coneOf(
  { readerStart, readerGate, sourceCount }: Decomposition,
  site: number,
  most: number,
): Set<number> | undefined {
  const cone = new Set([site]);
  for (const net of cone) {
    for (let at = readerStart[net]; at < readerStart[net + 1]; at++) cone.add(sourceCount + readerGate[at]);
    if (cone.size > most) return undefined;
  }
  return cone;
}

/** Gives the cone, and up to `count` more nets before it, nearest first. Inverters are free. */
function regionOf(graph: Decomposition, cone: Set<number>, count: number): Set<number> {
  const region = new Set(cone);
  let added = 0;
  for (const net of region)
    for (const input of [netOnPin(graph, net, 0), netOnPin(graph, net, 1)]) {
      if (input < graph.sourceCount || region.has(input) || (added >= count && !isBuffered(graph, input)))
        continue;
      region.add(input);
      added += Number(!isBuffered(graph, input));
    }
  return region;
}

/** The endpoints meet at the virtual gate, so paths to any of them count. `order` has each net after its inputs. */
function hasManyPaths(
  graph: Decomposition,
  order: number[],
  region: Set<number>,
  cone: Set<number>,
): boolean {
  const paths = new Map([...cone].filter((net) => graph.netEndpoint[net] >= 0).map((net) => [net, 1]));
  for (const net of order.toReversed().filter((each) => region.has(each)))
    for (const input of [netOnPin(graph, net, 0), netOnPin(graph, net, 1)].filter(
      (each) => each >= FIRST_BIT,
    )) {
      const count = (paths.get(input) ?? 0) + (paths.get(net) ?? 0);
      if (count >= LEAST_PATHS) return true;
      paths.set(input, count);
    }
  return false;
}

export const sat: MaskingMethod = {
  isShared: true,
  run(input) {
    const { depth, regionGates } = input.options;
    const graph = decompose(input.model.graph);
    const correlations = new Correlations(graph, input.model.probabilities, depth);
    const levels = netLevels(graph);
    const diagrams = new BooleanDiagrams(NODES_PER_GATE * regionGates);
    const countIn = (site: number, cone: Set<number>, region: Set<number>): Attempt => {
      const order = deepestFirst(graph, [...cone], levels, (net) => !region.has(net));
      if (!hasManyPaths(graph, order, region, cone)) return { outcome: 'sat.fewPaths' };
      const functions = new Map<number, Diagram>();
      const functionOf = (net: number): Diagram => functions.get(net) ?? 0;
      diagrams.release(0);
      diagrams.probabilities.length = 0;
      for (const net of order)
        functions.set(
          net,
          region.has(net)
            ? diagrams.ofNet(graph, net, functionOf)
            : diagrams.variable(correlations.probabilityOfOne(2 * net)),
        );
      return {
        probability: diagrams.probabilityOf(flipEffect(graph, diagrams, site, functionOf)),
        outcome: order.some((net) => net >= graph.sourceCount && !region.has(net))
          ? 'sat.regionCut'
          : undefined,
      };
    };
    const attempt = (site: number): Attempt => {
      if (graph.netEndpoint[site] >= 0) return { probability: 1 };
      const cone = coneOf(graph, site, regionGates);
      if (!cone) return { outcome: 'sat.coneTooLarge' };
      let found: Attempt | undefined;
      for (const share of SHRINKING)
        found ??= withinBudget(() =>
          countIn(site, cone, regionOf(graph, cone, share * (regionGates - cone.size))),
        );
      return found ?? { outcome: 'sat.overBudget' };
    };
    const outcomes: Attempt['outcome'][] = [];
    return {
      probabilities: forOwnSites(input, (gate) => {
        const { probability, outcome } = attempt(lastNetOf(graph, gate));
        outcomes.push(outcome);
        return probability ?? reachByCoefficients(correlations, graph, lastNetOf(graph, gate));
      }),
      statistics: [...countOutcomes(OUTCOMES, outcomes), ...correlations.statisticsOf('errors')],
    };
  },
};
