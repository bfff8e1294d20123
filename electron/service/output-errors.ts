/** This handler gives the errors that come together at the endpoints. */
import type { Request, Result } from '../api/contract.ts';
import { type OutputErrorsInput, outputErrorsTask } from '../engine/analyses/logic-level/output-errors.ts';
import { InputError, quoted } from '../engine/base/index.ts';
import { FIRST_BIT, outputNames } from '../engine/model/circuit/circuit.ts';
import { type LogicDesign, logicDesign, siteNamed, stopwatch } from './logic-design.ts';
import type { ActiveCall } from './workspace.ts';

/** The matrices have the endpoints that are wrong most often. */
const MAX_ENDPOINTS = 64;

/** Inputs take the outputs of their name; if none has one, and there are as many, they go in order. */
function feedsOf(
  { context: { design: before } }: LogicDesign,
  { context: { design } }: LogicDesign,
): Map<number, number> {
  const outputs = outputNames(before);
  const inputs = design.bitNames.slice(0, design.inputCount);
  const named = inputs.map((name) => outputs.indexOf(name));
  const isNamed = named.some((place) => place >= 0);
  if (!isNamed && inputs.length !== outputs.length)
    throw new InputError(
      `none of its ${inputs.length} inputs is named as one of the ${outputs.length} outputs of ${quoted(before.name)}`,
      { file: design.file },
    );
  return new Map(
    named.flatMap((place, bit) => (isNamed && place < 0 ? [] : [[FIRST_BIT + bit, isNamed ? place : bit]])),
  );
}

export async function outputErrors(
  request: Request<'outputErrors'>,
  call: ActiveCall,
): Promise<Result<'outputErrors'>> {
  const first = await logicDesign(request, call);
  const { model, options, context } = first;
  const flips = new Map(
    Object.entries(request.sites).map(([name, probability]) => {
      const bit = first.sites.some((site) => site.name === name) ? -1 : context.design.bitNames.indexOf(name);
      return [
        bit >= 0 ? FIRST_BIT + bit : model.graph.sourceCount + model.sites[siteNamed(first, name)],
        probability,
      ];
    }),
  );
  const later: OutputErrorsInput['later'] = [];
  const chain = [first];
  for (const netlist of request.blocks ?? []) {
    const next = await logicDesign({ netlist, library: request.library }, call);
    later.push({ model: next.model, feeds: feedsOf(chain[later.length], next) });
    chain.push(next);
  }
  const seconds = await stopwatch(call, 'Correlating the errors');
  const found = await call.job.run(outputErrorsTask, {
    model,
    flips,
    later,
    options,
    mostEndpoints: MAX_ENDPOINTS,
  });
  return {
    name: context.design.name,
    seconds: seconds(),
    warnings: chain.flatMap(({ warnings }) => warnings),
    ...found,
    endpoints: found.endpoints.map((endpoint) => chain[later.length].context.design.endpoints[endpoint].name),
  };
}
