/** This handler rates a circuit that has one defective transistor. */
import type { Request, Result } from '../api/contract.ts';
import { combinedRates, rateDefectsTask } from '../engine/analyses/logic-level/reliability/defects.ts';
import { blocksFor, mean } from '../engine/base/index.ts';
import { cellOf } from '../engine/model/logic/logic-graph.ts';
import { signalProbabilitiesTask } from '../engine/simulate/logic/signal-probabilities.ts';
import { stateStatistics } from '../engine/simulate/logic/state-statistics.ts';
import { logicDesign, stopwatch } from './logic-design.ts';
import type { ActiveCall } from './workspace.ts';

export async function defects(request: Request<'defects'>, call: ActiveCall): Promise<Result<'defects'>> {
  const { job } = call;
  const {
    context,
    options,
    warnings,
    model: { vectors },
  } = await logicDesign(request, call);
  const { design, library } = context;
  const { seed } = options;
  const { circuit } = design;
  const seconds = await stopwatch(call, 'Following defects');
  const { stateStart, reach } = await stateStatistics(job, circuit, seed, vectors, blocksFor(options.within));
  const signals = await job.run(signalProbabilitiesTask, { graph: circuit, seed, vectors });
  const rates = await job.run(rateDefectsTask, { circuit, signals, stateStart, reach });

  const gates = [...design.instances]
    .filter(({ gates: own, bus }) => own.length > 0 && !bus?.driver)
    .map(({ name, gates: own, cell }) => {
      const { defectCount, vector, failure, simulated } = combinedRates(own.map((gate) => rates[gate]));
      return {
        name,
        cell: cell ?? cellOf(circuit, own[own.length - 1]).name,
        defects: defectCount,
        zeroToOne: vector[0],
        oneToZero: vector[1],
        failure,
        simulated,
      };
    });
  return {
    name: design.name,
    library: library.name,
    seconds: seconds(),
    gates,
    warnings,
    mean: mean(gates.map(({ failure }) => failure)),
    simulatedMean: mean(gates.map(({ simulated }) => simulated)),
  };
}
