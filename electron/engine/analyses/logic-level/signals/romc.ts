/**
 * Signal probabilities by reduced-ordered Monte Carlo (Yu, 2012). Compatible inputs are tied into one variable, the
 * most observable variables are enumerated, and the others are drawn. It is unbiased for the endpoints alone, so
 * every other net gets NaN.
 */
import {
  countingWord,
  defineStatistic,
  LANES,
  onesIn,
  Random,
  range,
  sum,
  WORDS_PER_NET,
} from '../../../base/index.ts';
import { cellOf, FIRST_BIT, gateCount, inputsOf, netCount } from '../../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { biasedWord } from '../../../model/workload.ts';
import { LogicBlock } from '../../../simulate/logic/logic-block.ts';
import { findConflicts } from './compatible-inputs.ts';
import type { SignalsResult } from './independent.ts';

const drawnVariables = defineStatistic(
  'romc.drawn',
  'Groups of tied inputs that were drawn at random and not enumerated',
);

/**
 * Gives the cost of observing each net, after SCOAP (Goldstein, 1979). Where SCOAP takes the cheapest branch of a stem,
 * this takes the mean.
 */
function observingCosts({ graph }: LogicModel): Float64Array {
  const setting = [0, 1].map(() => new Float64Array(netCount(graph)).fill(1));
  const costOf = (gate: number, state: number, care: number): number =>
    sum(
      Array.from(inputsOf(graph, gate), (net, pin) =>
        (care >> pin) & 1 ? setting[(state >> pin) & 1][net] : 0,
      ),
    );
  const cubes = graph.cells.map(({ truth }) =>
    range(truth.length).flatMap((care) =>
      range(truth.length)
        .filter(
          (state) =>
            (state & ~care) === 0 &&
            truth.every((value, other) => (other & care) !== state || value === truth[state]),
        )
        .map((state) => ({ care, state, value: truth[state] })),
    ),
  );
  for (let gate = 0; gate < gateCount(graph); gate++)
    for (const value of [0, 1])
      setting[value][graph.sourceCount + gate] =
        1 +
        Math.min(
          1e12,
          ...cubes[graph.gateCell[gate]]
            .filter((cube) => cube.value === value)
            .map(({ state, care }) => costOf(gate, state, care)),
        );
  const totals = new Float64Array(netCount(graph));
  const counts = new Float64Array(netCount(graph));
  for (const net of graph.endpointNet) counts[net]++;
  for (let gate = gateCount(graph) - 1; gate >= 0; gate--) {
    const { truth } = cellOf(graph, gate);
    const output = graph.sourceCount + gate;
    for (const [pin, net] of counts[output] > 0 ? inputsOf(graph, gate).entries() : []) {
      const open = range(truth.length).filter((state) => truth[state] !== truth[state ^ (1 << pin)]);
      if (open.length === 0) continue;
      totals[net] +=
        totals[output] / counts[output] +
        1 +
        Math.min(...open.map((state) => costOf(gate, state, ~(1 << pin))));
      counts[net]++;
    }
  }
  return totals.map((total, net) => (counts[net] > 0 ? total / counts[net] : Infinity));
}

/** Gives groups of compatible sources, the most observable first. A cost counts as its reciprocal, so that they add up. */
export function tiedInputs(model: LogicModel, conflicts: Set<number>[]): number[][] {
  const { graph, probabilities } = model;
  const scores = observingCosts(model).map((cost) => 1 / (1 + cost));
  const groups: number[][] = [];
  for (const source of range(graph.sourceCount)
    .slice(FIRST_BIT)
    .sort((a, b) => scores[b] - scores[a])) {
    const group = groups.find(
      (each) =>
        probabilities[each[0]] === probabilities[source] &&
        each.every((other) => !conflicts[source].has(other)),
    );
    if (group) group.push(source);
    else groups.push([source]);
  }
  const scoreOf = (group: number[]): number => sum(group.map((source) => scores[source]));
  return groups.sort((a, b) => scoreOf(b) - scoreOf(a));
}

/** Of the `groups` with a probability of one half, the first are enumerated. */
export function sampleGroups(
  { graph, probabilities }: LogicModel,
  groups: number[][],
  sampleBits: number,
  random: Random,
): Required<SignalsResult> {
  const block = new LogicBlock(graph);
  const count = 2 ** sampleBits;
  const enumerated = groups.filter(([first]) => probabilities[first] === 0.5).slice(0, sampleBits);
  const nets = [...new Set(graph.endpointNet)];
  const found = new Float64Array(netCount(graph)).fill(NaN);
  for (const net of nets) found[net] = 0;
  for (let first = 0; first < count; first += LANES) {
    for (const group of groups)
      for (let word = 0, bit = enumerated.indexOf(group); word < WORDS_PER_NET; word++) {
        const bits =
          bit < 0 ? biasedWord(probabilities[group[0]], random) : countingWord(bit, first / 32 + word);
        for (const source of group) block.bits[(source - FIRST_BIT) * WORDS_PER_NET + word] = bits;
      }
    block.simulate();
    for (const net of nets)
      for (let word = 0; word < Math.min(WORDS_PER_NET, count / 32); word++)
        found[net] +=
          onesIn(block.values[net * WORDS_PER_NET + word] & (count < 32 ? 2 ** count - 1 : -1)) / count;
  }
  return {
    probabilities: found,
    statistics: [drawnVariables(groups.length - enumerated.length, groups.length)],
  };
}

export function romc(
  model: LogicModel,
  { seed, sampleBits }: Record<'seed' | 'sampleBits', number>,
): SignalsResult {
  const { conflicts, statistic } = findConflicts(model.graph);
  const found = sampleGroups(model, tiedInputs(model, conflicts), sampleBits, new Random(seed, 0));
  return { ...found, statistics: [statistic, ...found.statistics] };
}
