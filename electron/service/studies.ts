/** This handler runs the studies that go beyond a design's FIT. */
import { bddOptions } from '../api/analysis.ts';
import type { Request, Result } from '../api/contract.ts';
import { DEFAULT_ENVIRONMENT, DEFAULT_STUDY, type Studies } from '../api/studies.ts';
import { rateEnvironments } from '../engine/analyses/environments/environments.ts';
import { studyFlipFlops } from '../engine/analyses/fit/flip-flops/over-cycles.ts';
import { pairFailures } from '../engine/analyses/fit/mepp/pair-failures.ts';
import { worstPairs } from '../engine/analyses/fit/sampling/worst-pairs.ts';
import { InputError, quoted, withDefaults } from '../engine/base/index.ts';
import { DEFAULT_SEED } from './designs.ts';
import type { ActiveCall } from './workspace.ts';

/** A cross-section is needed at a dozen charges. */
const ENVIRONMENT_PRECISION = 0.05;

export async function study(
  request: Request<'study'>,
  { workspace, job }: ActiveCall,
): Promise<Result<'study'>> {
  const {
    studies: wanted,
    seed = DEFAULT_SEED,
    method = 'auto',
    precision = ENVIRONMENT_PRECISION,
  } = request;
  const context = await workspace.designs.context(request, job);
  const { design } = context;
  const studies: Studies = {};
  if (wanted.pairs) {
    const pair = wanted.pairs.gates?.map((name) => {
      const gate = design.instances.named(name)?.gates.at(-1) ?? design.gateNames.indexOf(name);
      if (gate < 0) throw new InputError(`there is no gate ${quoted(name)}`, { file: design.file });
      return gate;
    });
    if (pair && pair[0] === pair[1]) throw new InputError('a pair needs two different gates');
    studies.pairs = await worstPairs(job, context, {
      seed,
      pair,
      count: wanted.pairs.count ?? DEFAULT_STUDY.count,
    });
  }
  if (wanted.mepp) {
    const { widthPs = DEFAULT_STUDY.widthPs, sample = DEFAULT_STUDY.sample } = wanted.mepp;
    studies.mepp = await pairFailures(job, context, { seed, widthPs, sample });
  }
  if (wanted.flipFlops) {
    const { cycles = DEFAULT_STUDY.cycles, within = DEFAULT_STUDY.within } = wanted.flipFlops;
    studies.flipFlops = await studyFlipFlops(job, context, { seed, cycles, precision: within });
  }
  if (wanted.environments) {
    studies.environments = await rateEnvironments(
      job,
      context,
      { ...bddOptions.parse(request), method, precision, seed },
      withDefaults(DEFAULT_ENVIRONMENT, wanted.environments),
    );
  }
  return { name: design.name, studies, warnings: [...context.warnings, ...context.workload().warnings] };
}
