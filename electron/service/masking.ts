/** The calls for signal probabilities and logical masking. */
import type { Request, Result } from '../api/contract.ts';
import { mean, range, sharedDoubles, sum } from '../engine/arrays.ts';
import { InputError, quoted } from '../engine/input-error.ts';
import { intervalOfChance } from '../engine/logic/intervals.ts';
import { FIRST_DIGIT } from '../engine/logic/network.ts';
import { MASKING_METHODS } from '../engine/masking/methods/index.ts';
import { sampledVectors } from '../engine/masking/methods/sampled.ts';
import type { ErrorsTogether, OutputErrorsInput } from '../engine/masking/output-errors.ts';
import { reporting } from '../engine/workshop.ts';
import { accepted, type LogicDesign, logicDesign, siteNamed, stopwatch } from './logic-design.ts';
import type { Context } from './workspace.ts';

/** The matrices have the endpoints that are wrong most often. */
const MAX_ENDPOINTS = 64;
/** For each thread, so that there is progress to show in a large design. */
const [SHARES_PER_THREAD, SITES_PER_SHARE] = [4, 4000];

export async function signals(request: Request<'signals'>, context: Context): Promise<Result<'signals'>> {
  const { method = 'sampled' } = request;
  const logic = await logicDesign(request, context);
  const { network, options, sites, subject, warnings } = logic;
  const seconds = await stopwatch(context, `Signal probabilities by ${method}`);
  const chances = accepted(await context.job.run('signals', { network, method, options }), logic);
  const { netNames, circuit, name } = subject.design;
  const nets = sites.map((site, i) => ({
    ...{ name: netNames[circuit.sourceCount + site.gate], gate: site.name },
    one: chances[network.circuit.sourceCount + network.sites[i]],
  }));
  return { name, method, seconds: seconds(), nets: nets.filter(({ one }) => !Number.isNaN(one)), warnings };
}

export async function masking(request: Request<'masking'>, context: Context): Promise<Result<'masking'>> {
  const [{ job }, { method = 'sampled' }] = [context, request];
  const logic = await logicDesign(request, context);
  const { network, options, sites, subject, warnings } = logic;
  const own = MASKING_METHODS[method];
  const signalMethod = own.signals && (request.signals ?? own.signals);
  const delaysPs = new Map(
    Object.entries(request.delaysPs ?? {}).map(([name, ps]) => [network.sites[siteNamed(logic, name)], ps]),
  );
  const stage = `Masking by ${method}`;
  const seconds = await stopwatch(context, stage);
  const chances = sharedDoubles(
    signalMethod ? accepted(await job.run('signals', { network, method: signalMethod, options }), logic) : 0,
  );
  const perThread = Math.min(SHARES_PER_THREAD, Math.ceil(sites.length / SITES_PER_SHARE));
  const shareCount = own.isShared && sites.length > 100 ? job.threadCount * perThread : 1;
  const tasks = range(shareCount).map((share) =>
    job.run('masking', { method, network, options, signals: chances, delaysPs, share, shareCount }),
  );
  const shares = (await reporting(job, stage, tasks)).map((outcome) => accepted(outcome, logic));
  const vectorCount = method === 'sampled' ? sampledVectors(options.within) : 1;
  const gates = sites.map(({ name }, i) => {
    const probability = Math.min(1, sum(shares.map(({ probabilities }) => probabilities[i])) / vectorCount);
    return {
      ...{ name, probability },
      interval: method === 'sampled' ? intervalOfChance(probability, vectorCount) : undefined,
      captured: shares[0].captured && sum(shares.map(({ captured }) => captured?.[i] ?? 0)),
    };
  });
  return {
    name: subject.design.name,
    method,
    signals: signalMethod,
    seconds: seconds(),
    gates,
    mean: mean(gates.map(({ probability }) => probability)),
    warnings,
  };
}

/** Inputs take the outputs of their name; if none has one, and there are as many, they go in order. */
function feedsOf(
  { subject: { design: before } }: LogicDesign,
  { subject: { design } }: LogicDesign,
): Map<number, number> {
  const outputs = before.endpointNames.slice(0, before.outputCount);
  const inputs = design.digitNames.slice(0, design.inputCount);
  const named = inputs.map((name) => outputs.indexOf(name));
  const isNamed = named.some((place) => place >= 0);
  if (!isNamed && inputs.length !== outputs.length)
    throw new InputError(
      `none of its ${inputs.length} inputs is named as one of the ${outputs.length} outputs of ${quoted(before.name)}`,
      { file: design.file },
    );
  return new Map(
    named.flatMap((place, digit) =>
      isNamed && place < 0 ? [] : [[FIRST_DIGIT + digit, isNamed ? place : digit]],
    ),
  );
}

function statisticsOf({ joint, any }: ErrorsTogether): Result<'outputErrors'>['cep'] {
  const wrong = joint.map((row, i) => row[i]);
  const deviations = wrong.map((chance) => Math.sqrt(Math.max(0, chance * (1 - chance))));
  const pearsonOf = (both: number, i: number, j: number): number =>
    deviations[i] * deviations[j] > 1e-12
      ? Math.max(-1, Math.min(1, (both - wrong[i] * wrong[j]) / (deviations[i] * deviations[j])))
      : Number(i === j);
  return {
    ...{ any, wrong, joint },
    conditional: joint.map((row, i) => row.map((both) => both / (wrong[i] || 1))),
    pearson: joint.map((row, i) => row.map((both, j) => pearsonOf(both, i, j))),
  };
}

export async function outputErrors(
  request: Request<'outputErrors'>,
  context: Context,
): Promise<Result<'outputErrors'>> {
  const first = await logicDesign(request, context);
  const { network, options, subject } = first;
  const flips = new Map(
    Object.entries(request.sites).map(([name, chance]) => {
      const digit = first.sites.some((site) => site.name === name)
        ? -1
        : subject.design.digitNames.indexOf(name);
      return [
        digit >= 0
          ? FIRST_DIGIT + digit
          : network.circuit.sourceCount + network.sites[siteNamed(first, name)],
        chance,
      ];
    }),
  );
  const later: OutputErrorsInput['later'] = [];
  let [last, { warnings }] = [first, first];
  for (const netlist of request.blocks ?? []) {
    const next = await logicDesign({ netlist, library: request.library }, context);
    later.push({ network: next.network, feeds: feedsOf(last, next) });
    [last, warnings] = [next, [...warnings, ...next.warnings]];
  }
  const seconds = await stopwatch(context, 'Correlating the errors');
  const found = await context.job.run('outputErrors', {
    network,
    flips,
    later,
    options,
    mostEndpoints: MAX_ENDPOINTS,
  });
  return {
    ...{ name: subject.design.name, seconds: seconds(), warnings },
    endpoints: found.endpoints.map((endpoint) => last.subject.design.endpointNames[endpoint]),
    ...{ cep: statisticsOf(found.analytic), sampled: statisticsOf(found.sampled) },
  };
}
