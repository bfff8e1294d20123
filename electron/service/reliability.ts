/** This handler rates a circuit whose gates fail at random. */
import type { Request, Result } from '../api/contract.ts';
import { DEFAULT_RELIABILITY, type LogicRequest } from '../api/logic.ts';
import { sampledVectors } from '../engine/analyses/logic-level/masking/sampled.ts';
import { reliabilityTask } from '../engine/analyses/logic-level/reliability/methods.ts';
import { InputError, intervalOfProbability, mean, nameFinder, quoted } from '../engine/base/index.ts';
import { FIRST_BIT, gateCount } from '../engine/model/logic/logic-graph.ts';
import { type LogicModel, logicModelOf } from '../engine/model/logic/logic-model.ts';
import { nextStateLogicOf } from '../engine/model/logic/next-state.ts';
import { accepted, type LogicDesign, logicDesign, stopwatch } from './logic-design.ts';
import { maskingOf } from './masking.ts';
import type { ActiveCall } from './workspace.ts';

/** The mean over the gates is far surer than any one of them. */
const VULNERABILITY_WITHIN = 0.01;
const ENOUGH_MISMATCHES = 10;

/** `nextStateModel` has the registers' next values as its first endpoints. */
interface FailingDesign extends LogicDesign {
  nextStateModel: LogicModel;
}

export async function failingDesign(request: LogicRequest, call: ActiveCall): Promise<FailingDesign> {
  const { within = DEFAULT_RELIABILITY.within } = request;
  const logic = await logicDesign({ ...request, within }, call);
  const { graph } = nextStateLogicOf(logic.context.design);
  return { ...logic, nextStateModel: logicModelOf(graph, logic.sites, logic.model.vectors).model };
}

export async function reliability(
  request: Request<'reliability'>,
  call: ActiveCall,
): Promise<Result<'reliability'>> {
  const logic = await failingDesign(request, call);
  const errors = await errorsAtOutputs(logic, request, call);
  const options = { ...logic.options, within: VULNERABILITY_WITHIN };
  const masked = await maskingOf({ ...logic, options }, { ...request, method: 'sampled' }, call);
  return { ...errors, vulnerability: masked.mean };
}

/** Gives the part that depends on the method, which is all that a comparison needs. */
export async function errorsAtOutputs(
  logic: FailingDesign,
  request: Request<'reliability'>,
  call: ActiveCall,
): Promise<Omit<Result<'reliability'>, 'vulnerability'>> {
  const { method = 'monte-carlo', error = DEFAULT_RELIABILITY.error } = request;
  const { sites, options, context, nextStateModel: model } = logic;
  const { design } = context;
  const errors = new Float64Array(gateCount(model.graph));
  for (const gate of model.sites) errors[gate] = error;
  const find = nameFinder(sites.map(({ name }) => name));
  for (const [pattern, probability] of Object.entries(request.errors ?? {})) {
    if (find(pattern).length === 0)
      throw new InputError(`there is no gate ${quoted(pattern)}`, { key: ['errors'] });
    for (const site of find(pattern)) errors[model.sites[site]] = probability;
  }
  const registers = design.registers.map(({ bit, startsHigh }) => ({
    source: FIRST_BIT + bit,
    start: Number(startsHigh),
  }));
  const { cycles = registers.length > 0 ? DEFAULT_RELIABILITY.cycles : 1, faultyCycles = cycles } = request;
  const stop = await stopwatch(call, `Reliability by ${method}`);
  const { cycles: found, statistics = [] } = accepted(
    await call.job.run(reliabilityTask, {
      method,
      model,
      errors,
      registers,
      cycles,
      faultyCycles,
      options,
    }),
    logic,
  );
  const seconds = stop();
  const byCycle = found.map(({ right, faulty, mismatch = null }) => ({
    shift: mean(right.map((probability, i) => Math.abs(faulty[i] - probability))),
    mismatch,
  }));
  const { right, faulty, mismatch = 0 } = found[cycles - 1];
  const count = sampledVectors(options.within);
  const isSampled = method === 'monte-carlo';
  const seen = Math.round(Math.max(...byCycle.map((each) => each.mismatch ?? 0)) * count);
  return {
    name: design.name,
    method,
    error,
    seconds,
    ...byCycle[cycles - 1],
    byCycle,
    statistics,
    mismatchInterval: isSampled ? intervalOfProbability(mismatch, count) : undefined,
    outputs: design.endpoints
      .filter(({ clock }) => clock === undefined)
      .map(({ name }, i) => ({ name, one: right[i], oneWithErrors: faulty[i] })),
    warnings: [
      ...logic.warnings,
      ...(isSampled && seen < ENOUGH_MISMATCHES
        ? [`only ${seen} of ${count} runs went wrong in any cycle, so the estimate is rough`]
        : []),
    ],
  };
}
