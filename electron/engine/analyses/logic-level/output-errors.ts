/**
 * Finds which endpoints go wrong together when some nets flip. Correlation coefficients (Chen, Ebrahimi and Tahoori,
 * 2013) give the probability for each pair of endpoints, through one block or a chain of them, and a simulation of
 * the same flips stands beside them as a check. Sets of more than two endpoints are not rated, apart from "any of
 * them".
 */
import type { Result } from '../../../api/contract.ts';
import type { MethodOptions } from '../../../api/logic.ts';
import type { Statistic } from '../../../api/statistics.ts';
import { blocksFor, defineTask, LANES, onesIn, Random, range, WORDS_PER_NET } from '../../base/index.ts';
import { FIRST_BIT, type LogicGraph } from '../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../model/logic/logic-model.ts';
import { decompose } from '../../model/logic/two-input.ts';
import { biasedWord } from '../../model/workload.ts';
import { FaultyBlock } from '../../simulate/logic/faulty-block.ts';
import { LogicBlock } from '../../simulate/logic/logic-block.ts';
import { Correlations, type DrivenSources } from './correlations.ts';

export interface OutputErrorsInput {
  model: LogicModel;
  /** Each net flips with its own independent probability. */
  flips: Map<number, number>;
  /** These are the blocks in a chain after it. `feeds` has, for some of a block's sources, the endpoint of the block before. */
  later: { model: LogicModel; feeds: Map<number, number> }[];
  options: MethodOptions;
  mostEndpoints: number;
}

type JointErrors = Result<'outputErrors'>['cep'];

/** `joint` has the probability that two endpoints are both wrong, and its diagonal has each one's own. */
function jointErrorsOf(joint: number[][], any: number): JointErrors {
  const wrong = joint.map((row, i) => row[i]);
  const deviations = wrong.map((probability) => Math.sqrt(Math.max(0, probability * (1 - probability))));
  const pearsonOf = (both: number, i: number, j: number): number =>
    deviations[i] * deviations[j] > 1e-12
      ? Math.max(-1, Math.min(1, (both - wrong[i] * wrong[j]) / (deviations[i] * deviations[j])))
      : Number(i === j);
  return {
    any,
    wrong,
    joint,
    conditional: joint.map((row, i) => row.map((both) => both / (wrong[i] || 1))),
    pearson: joint.map((row, i) => row.map((both, j) => pearsonOf(both, i, j))),
  };
}

/** The statistics are those of the last block. */
export function outputErrors(input: OutputErrorsInput): {
  endpoints: number[];
  cep: JointErrors;
  sampled: JointErrors;
  statistics: Statistic[];
} {
  const { correlations, literals } = propagated(input);
  const netOf = (endpoint: number): number => literals[endpoint] >> 1;
  const probabilityOf = (endpoint: number): number => correlations.probabilityOfWrong(netOf(endpoint));
  const wrong = range(literals.length).filter((endpoint) => probabilityOf(endpoint) > 0);
  const endpoints = wrong
    .toSorted((a, b) => probabilityOf(b) - probabilityOf(a))
    .slice(0, input.mostEndpoints)
    .sort((a, b) => a - b);
  const bothWrong = (a: number, b: number): number => {
    const joint = correlations.jointOf(netOf(Math.min(a, b)), netOf(Math.max(a, b)));
    return Math.min(probabilityOf(a), probabilityOf(b), joint[10] + joint[11] + joint[14] + joint[15]);
  };
  return {
    endpoints,
    cep: jointErrorsOf(
      endpoints.map((a) => endpoints.map((b) => bothWrong(a, b))),
      correlations.probabilityOfAnyWrong(wrong.map(netOf)),
    ),
    sampled: simulated(input, endpoints),
    statistics: correlations.statisticsOf('errors'),
  };
}

/** A block hands the next its outputs' states, one by one and in pairs. */
function propagated({ model, flips, later, options }: OutputErrorsInput): {
  correlations: Correlations;
  literals: number[];
} {
  const through = (
    { graph, probabilities }: LogicModel,
    own: Map<number, number>,
    given?: DrivenSources,
  ): ReturnType<typeof propagated> => {
    const twoInput = decompose(graph);
    const correlations = new Correlations(twoInput, probabilities, options.depth, given);
    correlations.inject(
      new Map(Array.from(own, ([net, probability]) => [twoInput.literalOf[net] >> 1, probability])),
    );
    return {
      correlations,
      literals: Array.from(graph.endpointNet, (net) => correlations.resolve(twoInput.literalOf[net])),
    };
  };
  return later.reduce(
    ({ correlations, literals }, block) => {
      const feeding = new Map(Array.from(block.feeds, ([source, endpoint]) => [source, literals[endpoint]]));
      const states = new Map(
        Array.from(feeding, ([source, literal]) => [
          source,
          range(4).map((state) => correlations.statesOf(literal >> 1)[state ^ (literal & 1)]),
        ]),
      );
      const between: DrivenSources['between'] = (a, b) => {
        const first = feeding.get(a);
        const second = feeding.get(b);
        if (first === undefined || second === undefined) return undefined;
        const joint = correlations.jointOf(first >> 1, second >> 1);
        return joint.map((_, i) => joint[i ^ ((first & 1) << 2) ^ (second & 1)]);
      };
      return through(block.model, new Map(), { states, between });
    },
    through(model, flips),
  );
}

function simulated({ model, flips, later, options }: OutputErrorsInput, endpoints: number[]): JointErrors {
  const random = new Random(options.seed, 0);
  const faulty = new FaultyBlock(model.graph, [...flips.keys()]);
  const chain = later.map((block) => ({
    ...block,
    pair: [0, 1].map(() => new LogicBlock(block.model.graph)),
  }));
  const blockCount = blocksFor(options.within);
  const probabilities = [...flips.values()];
  const together = { joint: endpoints.map(() => endpoints.map(() => 0)), any: 0 };
  const wordsOf = ({ values, graph }: LogicBlock<LogicGraph>, endpoint: number): Uint32Array =>
    values.subarray(
      graph.endpointNet[endpoint] * WORDS_PER_NET,
      (graph.endpointNet[endpoint] + 1) * WORDS_PER_NET,
    );
  for (let index = 0; index < blockCount; index++) {
    faulty.right.simulateRandom(random, model.vectors);
    for (const word of faulty.flips.keys())
      faulty.flips[word] = biasedWord(probabilities[Math.floor(word / WORDS_PER_NET)], random);
    faulty.simulateLikeRight();
    let last = [faulty.right, faulty];
    for (const { pair, feeds, model: own } of chain) {
      pair[0].simulateRandom(random, own.vectors);
      pair[1].bits.set(pair[0].bits);
      for (const [side, block] of pair.entries()) {
        for (const [source, endpoint] of feeds)
          block.bits.set(wordsOf(last[side], endpoint), (source - FIRST_BIT) * WORDS_PER_NET);
        block.simulate();
      }
      last = pair;
    }
    const wrong = range(last[0].graph.endpointNet.length).map((endpoint) => {
      const other = wordsOf(last[1], endpoint);
      return wordsOf(last[0], endpoint).map((bits, word) => bits ^ other[word]);
    });
    for (let word = 0; word < WORDS_PER_NET; word++) {
      together.any += onesIn(wrong.reduce((bits, each) => bits | each[word], 0));
      for (const [i, a] of endpoints.entries())
        for (const [j, b] of endpoints.entries())
          together.joint[i][j] += onesIn(wrong[a][word] & wrong[b][word]);
    }
  }
  const count = blockCount * LANES;
  return jointErrorsOf(
    together.joint.map((row) => row.map((lanes) => lanes / count)),
    together.any / count,
  );
}

export const outputErrorsTask = defineTask('outputErrors', outputErrors);
