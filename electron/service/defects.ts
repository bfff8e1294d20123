/** The call for a circuit with one defective transistor. */
import type { Request, Result } from '../api/contract.ts';
import { rateDefectsTask } from '../engine/analyses/logic-level/reliability/defects.ts';
import { mean, sum } from '../engine/base/arrays.ts';
import { blocksFor } from '../engine/base/confidence.ts';
import { cellOf } from '../engine/model/logic/logic-graph.ts';
import { signalProbabilitiesTask } from '../engine/simulate/logic/signal-probabilities.ts';
import { stateStatistics } from '../engine/simulate/logic/state-statistics.ts';
import { logicDesign, stopwatch } from './logic-design.ts';
import type { ActiveCall } from './workspace.ts';

export async function defects(request: Request<'defects'>, call: ActiveCall): Promise<Result<'defects'>> {
  const { job } = call;
  const { context, options, warnings, model } = await logicDesign(request, call);
  const { design, library } = context;
  const { seed } = options;
  const { vectors } = model;
  const { circuit } = design;
  const seconds = await stopwatch(call, 'Following defects');
  const { stateStart, reach } = await stateStatistics(job, circuit, seed, vectors, blocksFor(options.within));
  const signals = await job.run(signalProbabilitiesTask, { graph: circuit, seed, vectors });
  const rates = await job.run(rateDefectsTask, { circuit, signals, stateStart, reach });
  // A gate of several cells has the mean over all their defects, and the failure vector of the cell on its output.
  const gates = [...design.instances]
    .filter(({ gates: own, bus }) => own.length > 0 && !bus?.driver)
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
    name: design.name,
    library: library.name,
    seconds: seconds(),
    gates,
    warnings,
    mean: mean(gates.map(({ failure }) => failure)),
    simulatedMean: mean(gates.map(({ simulated }) => simulated)),
  };
}
