/**
 * Repeats the experiment of Fazeli et al. (2011), in which two neighbouring gates flip for a given time. The
 * probability of failure by the four-valued rules stands beside that by injection under random vectors. It uses no
 * charges or transistors, and so gives no FIT.
 */
import type { PairFailures } from '../../../../api/studies.ts';
import {
  defineTask,
  type Job,
  LANES,
  mean,
  Random,
  range,
  reporting,
  sum,
  Z_95,
} from '../../../base/index.ts';
import type { DesignContext } from '../../../characterize/design-context.ts';
import { gateLoadsFf, transientModel } from '../../../characterize/transient-model.ts';
import { captureProbability, type LatchWindow } from '../../../model/capture.ts';
import { type Circuit, gateCount, inputsOf, readersOf } from '../../../model/circuit/circuit.ts';
import { findNeighbours, neighboursOf } from '../../../model/layout/neighbours.ts';
import type { Vectors } from '../../../model/workload.ts';
import { LogicBlock } from '../../../simulate/logic/logic-block.ts';
import { signalProbabilitiesTask } from '../../../simulate/logic/signal-probabilities.ts';
import { captureOf } from './capture.ts';
import { type GateDelays, gateDelaysOf } from './gate-delays.ts';
import { propagate } from './propagation.ts';
import { injectFlips } from './timed-injection.ts';

type Row = PairFailures['pairs'][number];
type Failure = Pick<Row, 'mepp' | 'published' | 'injected'> & { variance: number };

interface PairsInput {
  circuit: Circuit;
  delays: GateDelays;
  signalProbabilities: Float64Array;
  vectors?: Vectors;
  window: LatchWindow;
  widthPs: number;
  pairs: number[][];
  seed: number;
  /** Each pair draws its vectors from a stream of its own, counted from here. */
  firstStream: number;
}

const PAIRS_PER_TASK = 25;

function failPairs(input: PairsInput): Failure[] {
  const { circuit, delays, signalProbabilities, window, widthPs } = input;
  const block = new LogicBlock(circuit);
  return input.pairs.map((gates, i) => {
    const flips = gates.map((gate) => ({ gate, widthPs }));
    let mepp = 0;
    let published = 0;
    for (const values of range(4)) {
      const valued = flips.map((flip, place) => ({ ...flip, value: (values >> place) & 1 }));
      const { probability, waves } = propagate(circuit, delays, signalProbabilities, valued);
      const { captured, capturedApart } = captureOf(circuit, waves, window);
      mepp += probability * captured;
      published += probability * capturedApart;
    }
    block.simulateRandom(new Random(input.seed, input.firstStream + i), input.vectors);
    const captures = range(LANES).map((lane) =>
      captureProbability(
        injectFlips(circuit, delays, (net) => block.valueOf(net, lane), flips),
        window,
      ),
    );
    const injected = mean(captures);
    const variance = sum(captures.map((each) => (each - injected) ** 2)) / (LANES * (LANES - 1));
    return { mepp, published, injected, variance };
  });
}

/** `a` comes before `b`. */
function kindOf(circuit: Circuit, [a, b]: number[]): Row['kind'] {
  const [ofA, ofB] = [a, b].map((gate) => readersOf(circuit, circuit.sourceCount + gate));
  if (ofA.includes(b)) return 'driverAndReader';
  if (ofA.some((reader) => ofB.includes(reader))) return 'twoDrivers';
  const isShared = (net: number): boolean => net >= circuit.sourceCount && inputsOf(circuit, b).includes(net);
  return inputsOf(circuit, a).some(isShared) ? 'twoReaders' : 'placed';
}

export async function pairFailures(
  job: Job,
  context: DesignContext,
  { seed, widthPs, sample }: { seed: number; widthPs: number; sample: number },
): Promise<PairFailures> {
  const { design, settings, placement, characterizer } = context;
  const { circuit } = design;
  const { vectors } = context.workload();
  const loadsFf = gateLoadsFf(await transientModel(context));
  const delays = gateDelaysOf(circuit, await characterizer.delays(circuit.cells), loadsFf);
  const signalProbabilities = await job.run(signalProbabilitiesTask, { graph: circuit, seed, vectors });
  const neighbours = findNeighbours(design, placement, settings.neighbourUm);
  const all = range(gateCount(circuit)).flatMap((a) =>
    [...neighboursOf(neighbours, a)].filter((b) => b > a).map((b) => [a, b]),
  );
  const count = Math.min(sample, all.length);
  const random = new Random(seed, -2);
  const pairs =
    count < all.length
      ? range(count).map((i) => all[Math.floor(((i + random.uniform()) * all.length) / count)])
      : all;
  const tasks = range(Math.ceil(count / PAIRS_PER_TASK)).map((task) =>
    job.run(failPairsTask, {
      circuit,
      delays,
      signalProbabilities,
      vectors,
      window: settings,
      widthPs,
      seed,
      firstStream: task * PAIRS_PER_TASK,
      pairs: pairs.slice(task * PAIRS_PER_TASK, (task + 1) * PAIRS_PER_TASK),
    }),
  );
  const failures = (await reporting(job, 'Propagating and injecting pairs', tasks)).flat();
  const meanOf = (key: keyof Failure): number => mean(failures.map((each) => each[key]));
  return {
    widthPs,
    pairCount: all.length,
    vectorsPerPair: LANES,
    mepp: meanOf('mepp'),
    published: meanOf('published'),
    injected: meanOf('injected'),
    injectedWithin: Z_95 * Math.sqrt(meanOf('variance') / (count || 1)),
    pairs: failures
      .map(({ mepp, published, injected }, i) => ({
        gates: pairs[i].map((gate) => design.gateNames[gate]),
        kind: kindOf(circuit, pairs[i]),
        mepp,
        published,
        injected,
      }))
      .sort((a, b) => b.injected - a.injected),
  };
}

export const failPairsTask = defineTask('failPairs', failPairs);
