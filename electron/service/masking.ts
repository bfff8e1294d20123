/** These functions compute signal probabilities and logical masking by the method that a request names. */
import type { Request, Result } from '../api/contract.ts';
import { MASKING_METHODS, maskingTask } from '../engine/analyses/logic-level/masking/methods.ts';
import { sampledVectors } from '../engine/analyses/logic-level/masking/sampled.ts';
import { countStems } from '../engine/analyses/logic-level/signals/independent.ts';
import { signalsTask } from '../engine/analyses/logic-level/signals/methods.ts';
import {
  intervalOfProbability,
  mean,
  range,
  reporting,
  sharedDoubles,
  sum,
  sumStatistics,
} from '../engine/base/index.ts';
import { accepted, type LogicDesign, siteNamed, stopwatch } from './logic-design.ts';
import type { ActiveCall } from './workspace.ts';

/** A thread gets several shares, so that there is progress to show in a large design. */
const SHARES_PER_THREAD = 4;
const SITES_PER_SHARE = 4000;

export async function signalsOf(
  logic: LogicDesign,
  { method = 'sampled' }: Request<'signals'>,
  call: ActiveCall,
): Promise<Result<'signals'>> {
  const { model, options, sites, context, warnings } = logic;
  const seconds = await stopwatch(call, `Signal probabilities by ${method}`);
  const { probabilities, statistics = [] } = accepted(
    await call.job.run(signalsTask, { model, method, options }),
    logic,
  );
  const { netNames, circuit, name } = context.design;
  const nets = sites.map((site, i) => ({
    name: netNames[circuit.sourceCount + site.gate],
    gate: site.name,
    one: probabilities[model.graph.sourceCount + model.sites[i]],
  }));
  return {
    name,
    method,
    seconds: seconds(),
    nets: nets.filter(({ one }) => !Number.isNaN(one)),
    statistics,
    warnings,
  };
}

export async function maskingOf(
  logic: LogicDesign,
  request: Request<'masking'>,
  call: ActiveCall,
): Promise<Result<'masking'>> {
  const { job } = call;
  const { method = 'sampled' } = request;
  const { model, options, sites, context, warnings } = logic;
  const own = MASKING_METHODS[method];
  const signalMethod = own.signals && (request.signals ?? own.signals);
  const delaysPs = new Map(
    Object.entries(request.delaysPs ?? {}).map(([name, ps]) => [model.sites[siteNamed(logic, name)], ps]),
  );
  const stage = `Masking by ${method}`;
  const seconds = await stopwatch(call, stage);
  const found =
    signalMethod && accepted(await job.run(signalsTask, { model, method: signalMethod, options }), logic);
  const signalProbabilities = sharedDoubles(found?.probabilities ?? 0);
  const perThread = Math.min(SHARES_PER_THREAD, Math.ceil(sites.length / SITES_PER_SHARE));
  const shareCount = own.isShared && sites.length > 100 ? job.threadCount * perThread : 1;
  const tasks = range(shareCount).map((share) =>
    job.run(maskingTask, {
      method,
      model,
      options,
      signals: signalProbabilities,
      delaysPs,
      share,
      shareCount,
    }),
  );
  const shares = (await reporting(job, stage, tasks)).map((outcome) => accepted(outcome, logic));
  const vectorCount = method === 'sampled' ? sampledVectors(options.within) : 1;
  const gates = sites.map(({ name }, i) => {
    const probability = Math.min(1, sum(shares.map(({ probabilities }) => probabilities[i])) / vectorCount);
    return {
      name,
      probability,
      interval: method === 'sampled' ? intervalOfProbability(probability, vectorCount) : undefined,
      captured: shares[0].captured && sum(shares.map(({ captured }) => captured?.[i] ?? 0)),
    };
  });
  return {
    name: context.design.name,
    method,
    signals: signalMethod,
    seconds: seconds(),
    gates,
    mean: mean(gates.map(({ probability }) => probability)),
    statistics: [
      // The methods that start from signal probabilities are those that take nets as independent.
      ...(found ? [countStems('masking.stems', model.graph), ...(found.statistics ?? [])] : []),
      ...sumStatistics(shares.flatMap(({ statistics = [] }) => statistics)),
    ],
    warnings,
  };
}
