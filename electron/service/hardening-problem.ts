/** This module sets up the optimiser's problem for a request. */
import type { FlipFlopFit } from '../api/analysis.ts';
import type { Request } from '../api/contract.ts';
import { DEFAULT_HARDENING } from '../api/hardening.ts';
import { rateByDescriptors } from '../engine/analyses/fit/descriptor/rated-design.ts';
import { rateFlipFlops } from '../engine/analyses/fit/flip-flops/flip-flop-fit.ts';
import { sum } from '../engine/base/index.ts';
import { areaOf, type AreaRule } from '../engine/hardening/area.ts';
import { buildProblem } from '../engine/hardening/build-problem.ts';
import { clockNets, keptBy } from '../engine/hardening/free-parts.ts';
import { Naming } from '../engine/hardening/naming.ts';
import type { Problem } from '../engine/hardening/problem.ts';
import { tripleCandidates } from '../engine/hardening/register-decisions.ts';
import { statedProbabilities } from '../engine/model/workload.ts';
import { DEFAULT_SEED } from './designs.ts';
import type { ActiveCall } from './workspace.ts';

export interface PreparedProblem {
  problem: Problem;
  naming: Naming;
  areaUnit: AreaRule['unit'];
  /** What the input's estimate stands for; undefined if nothing was measured. */
  startFit?: number;
  warnings: string[];
}

/** It starts from the input, whatever `changes` the request has. */
export async function prepareProblem(
  request: Request<'planHardening'>,
  { workspace, job }: ActiveCall,
): Promise<PreparedProblem> {
  const { moves = DEFAULT_HARDENING.moves, objective = 'fit', seed = DEFAULT_SEED, measuredFit } = request;
  let context = await workspace.designs.context({ ...request, changes: [] }, job);
  const { design, warnings } = context;
  const isKept = keptBy(request.keep ?? [], design);
  const areaUnit = areaOf(context).rule.unit;
  let flipFlops: FlipFlopFit[] = [];
  let flipFlopFit: number = 0;
  let tripled: string[] = [];
  if (moves.includes('registers') && design.registers.length > 0) {
    const { ratings } = await rateByDescriptors(job, context, seed);
    const rated = (await rateFlipFlops(job, context, ratings.sourceDelayPs, seed)).flipFlops;
    // The model has the logic in the descriptors' scale, so the flip-flops must be in that too.
    const descriptorFit = objective === 'fit' ? ratings.waterfall.captured : sum(ratings.endpointFit);
    const scale = measuredFit && descriptorFit ? descriptorFit / measuredFit : 1;
    flipFlops = rated.map((each) => ({ ...each, fit: each.fit * scale }));
    flipFlopFit = sum(rated.map(({ fit }) => fit));
    const changes = tripleCandidates(design, flipFlops, isKept, clockNets(design));
    tripled = changes.map(({ name }) => name);
    context = await workspace.designs.context({ ...request, settings: context.settings, changes }, job);
  }
  const problem = await buildProblem(job, context, {
    moves,
    objective,
    seed,
    isKept,
    filters: request.filters,
    flipFlops,
    tripled,
    probabilities: statedProbabilities(context.design, context.constraints, request.probabilities),
  });
  const startFit = measuredFit === undefined ? undefined : measuredFit + flipFlopFit;
  return { problem, naming: new Naming(problem, context.design), areaUnit, startFit, warnings };
}
