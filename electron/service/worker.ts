/** This is the entry of a worker thread, and the one place that lists every task. */
import { followEventsTask } from '../engine/analyses/fit/bdd/follow-events.ts';
import { rateEndpointsTask } from '../engine/analyses/fit/descriptor/forward-pass.ts';
import { rateGatesTask } from '../engine/analyses/fit/descriptor/gate-ratings.ts';
import { failPairsTask } from '../engine/analyses/fit/mepp/pair-failures.ts';
import { rateEventsTask } from '../engine/analyses/fit/mepp/rate-events.ts';
import { sampleBatchesTask } from '../engine/analyses/fit/sampling/sampler.ts';
import { samplePairTask } from '../engine/analyses/fit/sampling/worst-pairs.ts';
import { maskingTask } from '../engine/analyses/logic-level/masking/methods.ts';
import { outputErrorsTask } from '../engine/analyses/logic-level/output-errors.ts';
import { countReconvergenceTask } from '../engine/analyses/logic-level/reconvergence.ts';
import { rateDefectsTask } from '../engine/analyses/logic-level/reliability/defects.ts';
import { reliabilityTask } from '../engine/analyses/logic-level/reliability/methods.ts';
import { signalsTask } from '../engine/analyses/logic-level/signals/methods.ts';
import { countDetectionsTask } from '../engine/analyses/testability/sampling.ts';
import { settleStuckAtTask } from '../engine/analyses/testability/stuck-at-tests.ts';
import { type Task, wakeTask } from '../engine/base/index.ts';
import { cellDelaysTask } from '../engine/characterize/cell-delays.ts';
import { cellRestTask, pinLoadsTask } from '../engine/characterize/cell-model.ts';
import { deviceTableTask } from '../engine/characterize/device-table.ts';
import { cellPulsesTask } from '../engine/characterize/pulses/cell-pulses.ts';
import { pulseShapesTask } from '../engine/characterize/pulses/pulse-shapes.ts';
import { sequentialTask } from '../engine/characterize/sequential/sequential-tables.ts';
import { optimiseTask } from '../engine/hardening/optimiser.ts';
import type { Circuit } from '../engine/model/circuit/circuit.ts';
import { signalProbabilitiesTask } from '../engine/simulate/logic/signal-probabilities.ts';
import { tallyStatesTask } from '../engine/simulate/logic/state-statistics.ts';
import { countUpsetsTask, injectUpsetsTask } from '../engine/simulate/logic/upset-injection.ts';
import { stockDeckTask } from '../engine/simulate/spice/stock-deck.ts';
import { strikeInNgspiceTask } from '../engine/simulate/spice/strike-deck.ts';
import { strikeOnTablesTask } from '../engine/simulate/transient/strike-simulator.ts';
import { releaseGarbageOf } from './garbage.ts';

// The embedded ngspice prints as it goes; what matters of that comes back in its errors.
for (const method of ['log', 'info', 'warn', 'error'] as const) console[method] = (): void => undefined;

type AnyTask = Task<never, unknown>;

const TASKS: AnyTask[] = [
  rateEndpointsTask,
  cellDelaysTask,
  cellPulsesTask,
  cellRestTask,
  countDetectionsTask,
  countReconvergenceTask,
  countUpsetsTask,
  deviceTableTask,
  failPairsTask,
  followEventsTask,
  injectUpsetsTask,
  rateGatesTask,
  maskingTask,
  optimiseTask,
  outputErrorsTask,
  pinLoadsTask,
  pulseShapesTask,
  rateDefectsTask,
  rateEventsTask,
  reliabilityTask,
  sampleBatchesTask,
  samplePairTask,
  settleStuckAtTask,
  signalProbabilitiesTask,
  signalsTask,
  stockDeckTask,
  sequentialTask,
  strikeInNgspiceTask,
  strikeOnTablesTask,
  tallyStatesTask,
  wakeTask,
];

/** Every thread loads what this file imports, so a task that needs zod or the RTL tools is loaded when it first runs. */
const LAZY_TASKS: Partial<Record<string, () => Promise<AnyTask>>> = {
  synthesise: async () => (await import('../engine/formats/yosys/synthesis.ts')).synthesiseTask,
  elaborateRtl: async () => (await import('../engine/formats/rtl/elaboration.ts')).elaborateRtlTask,
  gradeFaults: async () =>
    (await import('../engine/analyses/testability/atpg/fault-work.ts')).gradeFaultsTask,
  searchTests: async () =>
    (await import('../engine/analyses/testability/atpg/fault-work.ts')).searchTestsTask,
  traceTest: async () => (await import('../engine/analyses/testability/atpg/trace.ts')).traceTestTask,
  strikeLatch: async () => (await import('../engine/analyses/latches/latch-lab.ts')).strikeLatchTask,
};

/** After shorter tasks, collecting would take much of the time. */
const LONG_TASK_MS = 1000;

export default async ({ name, input }: { name: string; input: unknown }): Promise<unknown> => {
  const startMs = performance.now();
  const task = TASKS.find((each) => each.name === name) ?? (await LAZY_TASKS[name]?.());
  if (!task) throw new Error(`the task ${name} is not listed in the worker's entry`);
  const output = await task.run(input as never);
  const { model, circuit = model?.circuit } = (input ?? {}) as {
    circuit?: Circuit;
    model?: { circuit?: Circuit };
  };
  if (circuit && performance.now() - startMs > LONG_TASK_MS) releaseGarbageOf(circuit);
  return output;
};
