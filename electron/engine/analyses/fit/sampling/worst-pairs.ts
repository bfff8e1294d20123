/**
 * Finds the neighbouring gates that do most harm when one particle strikes both. The descriptors rank the pairs by
 * the sum of their single FITs, and the first of them are sampled. This is our own design. A pair that is harmful
 * only together may be missed.
 */
import type { Pairs } from '../../../../api/studies.ts';
import { defineTask, type Job, Random, range, reporting, sum } from '../../../base/index.ts';
import type { DesignContext } from '../../../characterize/design-context.ts';
import { captureProbability } from '../../../model/capture.ts';
import { cellOf, gateCount } from '../../../model/circuit/circuit.ts';
import { findNeighbours, linked, neighboursOf } from '../../../model/layout/neighbours.ts';
import { meanChargeFc } from '../../../model/strike.ts';
import { StrikeSimulator, wrongAtEndpoints } from '../../../simulate/transient/strike-simulator.ts';
import { rateByDescriptors } from '../descriptor/rated-design.ts';
import { type DrawnEvent, EventDrawer } from './event-drawer.ts';
import { buildProposal } from './proposal.ts';
import type { SamplingInput } from './sampler.ts';
import { studentT } from './strike-totals.ts';

const BATCHES = 16;
const EVENTS_PER_BATCH = 32;

interface SampledPair {
  fit: number;
  halfWidth: number;
  aloneFit: number;
  likeliest?: { vector: string; strikes: DrawnEvent['strikes'] };
}

/** Rates the pair as if every strike on either gate hit the other too, and the same events with their first strike alone. */
function samplePair({
  model,
  proposal,
  settings,
  seed,
  vectors,
  pair,
}: Omit<SamplingInput, 'batches' | 'strikesPerBatch'> & { pair: number[] }): SampledPair {
  const { circuit } = model;
  const simulator = new StrikeSimulator(model);
  const gateEnds = new Float64Array(gateCount(circuit));
  for (const [i, gate] of pair.toSorted((a, b) => a - b).entries()) gateEnds.fill((i + 1) / 2, gate);
  const neighbours = linked(gateCount(circuit), (link) => link(pair[0], pair[1]));
  const drawer = new EventDrawer(
    simulator.block,
    { ...proposal, gateEnds },
    { ...settings, multipleShare: 1 },
    neighbours,
  );
  const sampled: SampledPair = { fit: 0, halfWidth: 0, aloneFit: 0 };
  let best = 0;
  const estimates = range(BATCHES).map((batch) => {
    const random = new Random(seed, batch);
    simulator.block.simulateRandom(random, vectors);
    drawer.restart();
    const fits = range(EVENTS_PER_BATCH).map((i) => {
      const event = drawer.draw(pair[Number(2 * i < EVENTS_PER_BATCH)], random);
      if (!event) return 0;
      const { lane, strikes, fit } = event;
      const [both, alone] = [strikes, strikes.slice(0, 1)].map((some) =>
        captureProbability(
          [...wrongAtEndpoints(simulator.run({ lane, strikes: some }), circuit).values()].flat(),
          settings,
        ),
      );
      sampled.aloneFit += (fit * alone) / (BATCHES * EVENTS_PER_BATCH);
      const likelihood = both * Math.exp(-strikes[0].chargeFc / meanChargeFc(settings, strikes[0].junction));
      if (likelihood > best && strikes.length > 1) {
        best = likelihood;
        sampled.likeliest = { vector: simulator.block.vectorOf(lane), strikes };
      }
      return fit * both;
    });
    return sum(fits) / EVENTS_PER_BATCH;
  });
  const fit = sum(estimates) / BATCHES;
  const variance = sum(estimates.map((each) => (each - fit) ** 2)) / (BATCHES - 1);
  return { ...sampled, fit, halfWidth: studentT(BATCHES - 1) * Math.sqrt(variance / BATCHES) };
}

/** The descriptors pick `count` pairs, unless one is given, and those are simulated. */
export async function worstPairs(
  job: Job,
  context: DesignContext,
  options: { seed: number; count: number; pair?: number[] },
): Promise<Pairs> {
  const { design, settings, placement } = context;
  const { circuit, gateNames } = design;
  const { model, ratings, statistics, vectors } = await rateByDescriptors(job, context, options.seed);
  const neighbours = findNeighbours(design, placement, settings.neighbourUm);
  const all = range(gateCount(circuit)).flatMap((a) =>
    [...neighboursOf(neighbours, a)].filter((b) => b > a).map((b) => [a, b]),
  );
  const scoreOf = ([a, b]: number[]): number => ratings.gateFit[a] + ratings.gateFit[b];
  const chosen = options.pair
    ? [options.pair]
    : all.sort((x, y) => scoreOf(y) - scoreOf(x)).slice(0, options.count);
  const input = {
    model,
    settings,
    vectors,
    seed: options.seed,
    proposal: buildProposal(circuit, ratings.sites, statistics, settings, true),
  };
  const sampled = await reporting(
    job,
    'Simulating pairs',
    chosen.map((pair) => job.run(samplePairTask, { ...input, pair })),
  );
  const pairs = sampled.map(({ fit, halfWidth, aloneFit, likeliest }, i): Pairs['pairs'][number] => ({
    gates: chosen[i].map((gate) => gateNames[gate]),
    fit,
    aloneFit,
    interval: [Math.max(0, fit - halfWidth), fit + halfWidth],
    event: likeliest && {
      vector: likeliest.vector,
      strikes: likeliest.strikes.map(({ gate, node, junction, chargeFc }) => ({
        instance: gateNames[gate],
        node: cellOf(circuit, gate).nodes[node],
        junction,
        chargeFc: Number(chargeFc.toPrecision(3)),
      })),
    },
  }));
  return {
    neighbours: placement ? 'placement' : 'netlist',
    pairCount: all.length,
    pairs: pairs.sort((a, b) => b.fit - a.fit),
  };
}

export const samplePairTask = defineTask('samplePair', samplePair);
