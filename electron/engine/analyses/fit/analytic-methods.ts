/**
 * Runs the two methods that go through every event and draw no vector: `bdd` (Watkins and Tragoudas, 2017) and `mepp`
 * (Fazeli et al., 2011). It deals the gates out to threads and adds up their results. Both methods take the sources
 * as independent, and a multiple event as a pair of strikes.
 */
import { DEFAULT_NODE_BUDGETS } from '../../../api/defaults.ts';
import { InputError, type Job, range, reporting, sum, sumStatistics } from '../../base/index.ts';
import type { DesignContext } from '../../characterize/design-context.ts';
import { gateLoadsFf } from '../../characterize/transient-model.ts';
import { fitByClock, sweptClocksPs } from '../../model/capture.ts';
import { gateCount } from '../../model/circuit/circuit.ts';
import { findNeighbours } from '../../model/layout/neighbours.ts';
import { signalProbabilitiesTask } from '../../simulate/logic/signal-probabilities.ts';
import type { AnalysisOptions, LogicAnalysis } from './analysis.ts';
import { followEventsTask } from './bdd/follow-events.ts';
import type { RatedDesign } from './descriptor/rated-design.ts';
import type { EventSource, ShareResult } from './event-list.ts';
import { gateDelaysOf } from './mepp/gate-delays.ts';
import { rateEventsTask } from './mepp/rate-events.ts';
import { WidthTally } from './width-tally.ts';

const GATES_PER_SHARE = 150;
const MAX_SHARES = 64;
/** This is the threshold of Watkins and Tragoudas (2017). Each case that is kept costs a pass, so larger circuits keep fewer. */
const PRUNE = 0.025;
const PRUNE_UP_TO_GATES = 600;
const MAX_PRUNE = 0.5;

/** The gates are dealt out by the circuit's size alone, so that the result does not depend on the threads. */
function sharesOf({ design: { circuit } }: DesignContext): number[][] {
  const gates = range(gateCount(circuit));
  const count = Math.min(MAX_SHARES, 2 ** Math.max(0, Math.ceil(Math.log2(gates.length / GATES_PER_SHARE))));
  return range(count).map((share) => gates.filter((gate) => gate % count === share));
}

async function commonInput(
  job: Job,
  { design, settings, placement }: DesignContext,
  { vectors, ratings }: RatedDesign,
  seed: number,
): Promise<EventSource & { signalProbabilities: Float64Array }> {
  const { circuit } = design;
  return {
    circuit,
    settings,
    sites: ratings.sites,
    neighbours:
      settings.multipleShare > 0 ? findNeighbours(design, placement, settings.neighbourUm) : undefined,
    signalProbabilities: await job.run(signalProbabilitiesTask, { graph: circuit, seed, vectors }),
  };
}

export async function analyzeByBdd(
  job: Job,
  context: DesignContext,
  rated: RatedDesign,
  { seed, partitions, ...options }: AnalysisOptions,
): Promise<LogicAnalysis> {
  const scaled = (PRUNE * gateCount(context.design.circuit)) / PRUNE_UP_TO_GATES;
  const {
    nodeBudget = DEFAULT_NODE_BUDGETS[partitions ? 'given' : 'adaptive'],
    prune = Math.min(MAX_PRUNE, Math.max(PRUNE, Number(scaled.toPrecision(2)))),
  } = options;
  const input = { ...(await commonInput(job, context, rated, seed)), model: rated.model };
  const shares = sharesOf(context);
  const tasks = shares.map(async (gates) => {
    const followed = await job.run(followEventsTask, {
      ...input,
      gates,
      partitions,
      nodeBudget,
      prune,
      seed,
    });
    if (!followed.isOverBudget) return followed;
    const remedy = partitions ? 'allow more, or more partitions, or let the partitions adapt' : 'allow more';
    throw new InputError(`the BDDs need more than ${nodeBudget} nodes; ${remedy}`, {
      file: context.design.file,
    });
  });
  const results = await reporting(job, 'Following pulses through BDDs', tasks);
  const mostOf = (key: 'partCount' | 'peakNodes'): number => Math.max(...results.map((each) => each[key]));
  return {
    ...sumShares(context, rated, shares, results),
    byClock: sweptClocksPs(context.settings).map((clockPs, i) => ({
      clockPs,
      fit: sum(results.map(({ byClock }) => byClock[i])),
    })),
    bdd: { parts: mostOf('partCount'), peakNodes: mostOf('peakNodes'), nodeBudget, prune },
  };
}

export async function analyzeByMepp(
  job: Job,
  context: DesignContext,
  rated: RatedDesign,
  { seed, plainPaths = false }: AnalysisOptions,
): Promise<LogicAnalysis> {
  const { characterizer, design } = context;
  const { statistics, widthsPs } = rated;
  const loadsFf = gateLoadsFf(rated.model);
  const input = {
    ...(await commonInput(job, context, rated, seed)),
    statistics,
    widthsPs,
    loadsFf,
    plainPaths,
    pulses: await characterizer.pulses(design.circuit.cells),
    delays: gateDelaysOf(design.circuit, await characterizer.delays(design.circuit.cells), loadsFf),
  };
  const shares = sharesOf(context);
  const tasks = shares.map((gates) => job.run(rateEventsTask, { ...input, gates }));
  return sumShares(context, rated, shares, await reporting(job, 'Propagating four values', tasks));
}

function sumShares(
  { design: { circuit }, settings }: DesignContext,
  { ratings, vectors }: RatedDesign,
  shares: number[][],
  results: ShareResult[],
): LogicAnalysis {
  const gateFit = new Float64Array(gateCount(circuit));
  for (const [i, gates] of shares.entries())
    for (const [place, gate] of gates.entries()) gateFit[gate] = results[i].gateFit[place];
  const endpointFit = Float64Array.from(circuit.endpointNet, (net) =>
    sum(results.map(({ netFit }) => netFit[net])),
  );
  const byWidth = results.flatMap((each) => [...each.byWidth]);
  const widths = new WidthTally();
  for (const [widthPs, rate] of byWidth) widths.add(widthPs, rate);
  const fit = sum(gateFit);
  const wrong = sum(results.map(({ wrongFit }) => wrongFit));
  // The steps before the endpoints come from the descriptors, which know of no hazard and no second strike.
  const reaching = Math.max(wrong, ratings.waterfall.reaching);
  return {
    fit,
    interval: null,
    gateFit,
    endpointFit,
    widths: widths.histogram(),
    strikeCount: 0,
    waterfall: {
      ...ratings.waterfall,
      flipping: Math.max(reaching, ratings.waterfall.flipping),
      reaching,
      wrong,
      captured: fit,
    },
    byClock: fitByClock(fit, byWidth, settings),
    susceptibility: sum(endpointFit) / ratings.waterfall.strikes,
    statistics: sumStatistics(results.flatMap((each) => each.statistics ?? [])),
    warnings: [
      ...(vectors?.pool
        ? [
            "this method takes the workload's inputs and flip-flops as independent, each with its own probability",
          ]
        : []),
      ...(settings.multipleShare > 0 && settings.multipleCells > 2
        ? ['this method takes a multiple event to hit two cells']
        : []),
    ],
  };
}
