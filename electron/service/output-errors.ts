/** The call for the errors that come together at the endpoints. */
import type { Request, Result } from '../api/contract.ts';
import {
  type ErrorsTogether,
  type OutputErrorsInput,
  outputErrorsTask,
} from '../engine/analyses/logic-level/output-errors.ts';
import { InputError, quoted } from '../engine/base/input-error.ts';
import { FIRST_DIGIT } from '../engine/model/logic/logic-graph.ts';
import { type LogicDesign, logicDesign, siteNamed, stopwatch } from './logic-design.ts';
import type { Context } from './workspace.ts';

/** The matrices have the endpoints that are wrong most often. */
const MAX_ENDPOINTS = 64;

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
  const found = await context.job.run(outputErrorsTask, {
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
