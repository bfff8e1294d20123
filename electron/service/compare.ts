/** This handler compares several logic-level methods with the exact one, or with the sampled one if that refuses. */
import type { Request, Result } from '../api/contract.ts';
import { maskingMethod, METHODS_OF, reliabilityMethod, signalMethod } from '../api/logic.ts';
import type { Statistic } from '../api/statistics.ts';
import { errorsAgainst } from '../engine/analyses/logic-level/comparison.ts';
import { InputError, quoted } from '../engine/base/index.ts';
import { logicDesign, Refusal } from './logic-design.ts';
import { maskingOf, signalsOf } from './masking.ts';
import { errorsAtOutputs, failingDesign } from './reliability.ts';
import type { ActiveCall } from './workspace.ts';

type Row = Result<'compareMethods'>['methods'][number];

interface Answer extends Pick<Row, 'seconds' | 'byCycle' | 'captured'> {
  name: string;
  warnings: string[];
  statistics?: Statistic[];
  values: [name: string, value: number][];
}

/** Builds the design's logic model once, and gives a function that runs any of the methods on it. */
async function runnerFor(
  request: Request<'compareMethods'>,
  call: ActiveCall,
): Promise<(method: string) => Promise<Answer>> {
  if (request.of === 'reliability') {
    const failing = await failingDesign(request, call);
    return async (method) => {
      const result = await errorsAtOutputs(
        failing,
        { ...request, method: reliabilityMethod.parse(method) },
        call,
      );
      return {
        ...result,
        values: result.outputs.map(({ name, one, oneWithErrors }) => [name, Math.abs(oneWithErrors - one)]),
      };
    };
  }
  const logic = await logicDesign(request, call);
  return async (method) => {
    if (request.of === 'signals') {
      const result = await signalsOf(logic, { ...request, method: signalMethod.parse(method) }, call);
      return { ...result, values: result.nets.map(({ gate, one }) => [gate, one]) };
    }
    const result = await maskingOf(logic, { ...request, method: maskingMethod.parse(method) }, call);
    return {
      ...result,
      captured: method === 'hybrid' ? result.gates.map((gate) => gate.captured ?? 0) : undefined,
      values: result.gates.map(({ name, probability }) => [name, probability]),
    };
  };
}

export async function compareMethods(
  request: Request<'compareMethods'>,
  call: ActiveCall,
): Promise<Result<'compareMethods'>> {
  const { of = 'masking' } = request;
  const known: string[] = METHODS_OF[of];
  const [sampled, exact] = known;
  const { methods: wanted = known } = request;
  for (const method of wanted)
    if (!known.includes(method))
      throw new InputError(`expected some of ${known.join(', ')}, found ${quoted(method)}`, {
        key: ['methods'],
      });
  const answerBy = await runnerFor(request, call);
  const answers = new Map<string, Answer>();
  const refused: Row[] = [];
  for (const method of new Set(wanted)) {
    const startMs = performance.now();
    try {
      answers.set(method, await answerBy(method));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refused.push({
        method,
        seconds: (performance.now() - startMs) / 1000,
        refusal: error.reason,
        values: [],
      });
    }
  }
  const reference = answers.has(exact) ? exact : sampled;
  const truth = answers.get(reference) ?? (await answerBy(reference));
  const ordered = [...new Map([[reference, truth], ...answers])];
  const rows = ordered.map(([method, { seconds, byCycle, captured, values }]): Row => ({
    method,
    seconds,
    byCycle,
    captured,
    ...errorsAgainst(truth.values, new Map(values)),
  }));
  return {
    name: truth.name,
    of,
    reference,
    names: truth.values.map(([name]) => name),
    methods: [...rows, ...refused],
    statistics: ordered.flatMap(([method, { statistics = [] }]) =>
      statistics.map((each) => ({
        ...each,
        name: `${method}:${each.name}`,
        about: `${method}: ${each.about}`,
      })),
    ),
    warnings: truth.warnings,
  };
}
