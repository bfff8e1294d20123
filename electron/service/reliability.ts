/** The calls for a circuit whose gates fail at random, or have a defect. */
import type { Request, Result } from '../api/contract.ts';
import { DEFAULT_RELIABILITY } from '../api/logic.ts';
import { mean, sum } from '../engine/arrays.ts';
import { cellOf, gateCount } from '../engine/circuit/circuit.ts';
import { InputError, quoted } from '../engine/input-error.ts';
import { blocksFor, intervalOfChance } from '../engine/logic/intervals.ts';
import { FIRST_DIGIT, networkOf } from '../engine/logic/network.ts';
import { sampledVectors } from '../engine/masking/methods/sampled.ts';
import { stateStatistics } from '../engine/masking/state-statistics.ts';
import { nameFinder } from '../engine/patterns.ts';
import { Machine } from '../engine/workload/machine.ts';
import { accepted, logicDesign, stopwatch } from './logic-design.ts';
import { masking } from './masking.ts';
import type { Context } from './workspace.ts';

/** The mean over the gates is far surer than any one of them. */
const VULNERABILITY_WITHIN = 0.01;
const ENOUGH_MISMATCHES = 10;

export async function reliability(
  request: Request<'reliability'>,
  context: Context,
): Promise<Result<'reliability'>> {
  const errors = await errorsAtOutputs(request, context);
  const masked = await masking({ ...request, method: 'sampled', within: VULNERABILITY_WITHIN }, context);
  return { ...errors, vulnerability: masked.mean };
}

/** The part that depends on the method, which is all that a comparison needs. */
export async function errorsAtOutputs(
  request: Request<'reliability'>,
  context: Context,
): Promise<Omit<Result<'reliability'>, 'vulnerability'>> {
  const { method = 'monte-carlo', error = DEFAULT_RELIABILITY.error } = request;
  const logic = await logicDesign(
    { ...request, within: request.within ?? DEFAULT_RELIABILITY.within },
    context,
  );
  const { sites, options, subject } = logic;
  const { design } = subject;
  const { network } = networkOf(
    new Machine(design).block.circuit,
    sites.map(({ gate }) => gate),
    logic.network.vectors,
  );
  const errors = new Float64Array(gateCount(network.circuit));
  for (const gate of network.sites) errors[gate] = error;
  const find = nameFinder(sites.map(({ name }) => name));
  for (const [pattern, chance] of Object.entries(request.errors ?? {})) {
    if (find(pattern).length === 0)
      throw new InputError(`there is no gate ${quoted(pattern)}`, { key: ['errors'] });
    for (const site of find(pattern)) errors[network.sites[site]] = chance;
  }
  const registers = design.registers.map(({ digit, startsHigh }) => ({
    source: FIRST_DIGIT + digit,
    start: Number(startsHigh),
  }));
  const { cycles = registers.length > 0 ? DEFAULT_RELIABILITY.cycles : 1, faultyCycles = cycles } = request;
  const stop = await stopwatch(context, `Reliability by ${method}`);
  const found = accepted(
    await context.job.run('reliability', {
      method,
      network,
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
    shift: mean(right.map((chance, i) => Math.abs(faulty[i] - chance))),
    mismatch,
  }));
  const [{ right, faulty, mismatch = 0 }, count] = [found[cycles - 1], sampledVectors(options.within)];
  const isSampled = method === 'monte-carlo';
  const seen = Math.round(Math.max(...byCycle.map((each) => each.mismatch ?? 0)) * count);
  return {
    ...{ name: design.name, method, error, seconds, ...byCycle[cycles - 1], byCycle },
    mismatchInterval: isSampled ? intervalOfChance(mismatch, count) : undefined,
    outputs: design.endpointNames
      .filter((_, i) => design.endpointClocks[i] === undefined)
      .map((name, i) => ({ name, one: right[i], oneWithErrors: faulty[i] })),
    warnings: [
      ...logic.warnings,
      ...(isSampled && seen < ENOUGH_MISMATCHES
        ? [`only ${seen} of ${count} runs went wrong in any cycle, so the estimate is rough`]
        : []),
    ],
  };
}

export async function defects(request: Request<'defects'>, context: Context): Promise<Result<'defects'>> {
  const { job } = context;
  const { subject, options, warnings, network } = await logicDesign(request, context);
  const [{ design, library }, { seed }, { vectors }] = [subject, options, network];
  const { circuit } = design;
  const seconds = await stopwatch(context, 'Following defects');
  const { stateStart, reach } = await stateStatistics(job, circuit, seed, vectors, blocksFor(options.within));
  const signals = await job.run('signalChances', { circuit, seed, vectors });
  const rates = await job.run('rateDefects', { circuit, signals, stateStart, reach });
  // A gate of several cells has the mean over all their defects, and the failure vector of the cell on its output.
  const gates = design.instances
    .filter(({ gates: own, bus }) => own.length > 0 && !bus?.place)
    .map(({ name, gates: own, cell }) => {
      const count = sum(own.map((gate) => rates[gate].defectCount));
      const [failure, simulated] = (['failure', 'simulated'] as const).map(
        (key) => sum(own.map((gate) => rates[gate][key] * rates[gate].defectCount)) / count,
      );
      const last = own[own.length - 1];
      const [zeroToOne, oneToZero] = rates[last].vector;
      return {
        name,
        cell: cell ?? cellOf(circuit, last).name,
        defects: count,
        zeroToOne,
        oneToZero,
        failure,
        simulated,
      };
    });
  return {
    ...{ name: design.name, library: library.name, seconds: seconds(), gates, warnings },
    mean: mean(gates.map(({ failure }) => failure)),
    simulatedMean: mean(gates.map(({ simulated }) => simulated)),
  };
}
