/** The units of work that run on worker threads. Inputs and outputs are plain data, and a task has no side effect. */
import { measurePinLoads, measureRest } from './cells/cell-model.ts';
import type { LogicCell, Network } from './cells/cell.ts';
import { measureDeviceTable, type TableSpec } from './cells/device-table.ts';
import { failPairs } from './four-valued/pair-failures.ts';
import { rateEvents } from './four-valued/rate-events.ts';
import { optimise } from './hardening/optimiser.ts';
import { countReconvergence } from './logic/reconvergence.ts';
import { maskingTask } from './masking/methods/index.ts';
import { outputErrors } from './masking/output-errors.ts';
import { signalChances } from './masking/signal-chances.ts';
import { tallyStates } from './masking/state-statistics.ts';
import type { BenchInput } from './pulses/cell-bench.ts';
import { measureCellPulses } from './pulses/cell-pulses.ts';
import type { PulseShapes } from './pulses/pulse-grid.ts';
import { measurePulseShapes } from './pulses/pulse-shapes.ts';
import { rateDefects } from './reliability/defects.ts';
import { reliabilityTask } from './reliability/methods.ts';
import { carryDescriptors } from './ser/descriptor-arrivals.ts';
import { mapDescriptors } from './ser/descriptor.ts';
import { sampleBatches } from './ser/sampler.ts';
import { samplePair } from './ser/worst-pairs.ts';
import { signalsTask } from './signals/methods.ts';
import { measureStorage } from './storage/flip-flop-cell.ts';
import { countUpsets, injectUpsets } from './storage/injection.ts';
import { followEvents } from './symbolic/follow-events.ts';
import { countDetections } from './testability/sampling.ts';
import { settleStuckAt } from './testability/stuck-at-tests.ts';
import { measureCellDelays } from './timing/cell-delays.ts';
import type { Conditions } from './transient/deck.ts';
import { stockDeck } from './transient/stock-deck.ts';
import { strikeInNgspice } from './transient/strike-deck.ts';
import { strikeOnTables } from './transient/strike-simulator.ts';

/** Every thread loads what this file imports, so a task that needs zod or the RTL tools loads them when it runs. */
const lazy =
  <Input, Output>(load: () => Promise<(input: Input) => Output>) =>
  async (input: Input): Promise<Awaited<Output>> =>
    await (
      await load()
    )(input);

const TASKS = {
  /** It only starts a thread. */
  wake: (nothing: undefined) => nothing,
  deviceTable: async ({ spec, conditions }: { spec: TableSpec; conditions: Conditions }) => ({
    table: await measureDeviceTable(spec, conditions),
  }),
  cellRest: ({ cell, conditions }: { cell: LogicCell; conditions: Conditions }) =>
    measureRest(cell, conditions),
  pinLoads: ({ cell, conditions }: { cell: Network; conditions: Conditions }) =>
    measurePinLoads(cell, conditions),
  pulseShapes: measurePulseShapes,
  cellPulses: ({ bench, shapes }: { bench: BenchInput; shapes: PulseShapes }) =>
    measureCellPulses(bench, shapes),
  cellDelays: ({ bench, shapes }: { bench: BenchInput; shapes: PulseShapes }) =>
    measureCellDelays(bench, shapes),
  synthesise: lazy(async () => (await import('./formats/synthesis.ts')).synthesise),
  tallyStates,
  signalChances,
  followEvents,
  rateEvents,
  failPairs,
  mapDescriptors,
  carryDescriptors,
  optimise,
  signals: signalsTask,
  masking: maskingTask,
  outputErrors,
  reliability: reliabilityTask,
  rateDefects,
  countReconvergence,
  countDetections,
  settleStuckAt,
  elaborateRtl: lazy(async () => (await import('./rtl/elaboration.ts')).elaborateRtl),
  gradeFaults: lazy(async () => (await import('./testability/atpg/fault-work.ts')).gradeFaults),
  searchTests: lazy(async () => (await import('./testability/atpg/fault-work.ts')).searchTests),
  traceTest: lazy(async () => (await import('./testability/atpg/trace.ts')).traceTest),
  sampleBatches,
  samplePair,
  storage: measureStorage,
  countUpsets,
  injectUpsets,
  strikeLatch: lazy(async () => (await import('./storage/latch-lab.ts')).strikeLatch),
  strikeOnTables,
  strikeInNgspice,
  stockDeck,
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export async function runTask<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
): Promise<TaskOutput<Name>> {
  return await (TASKS[name] as (given: TaskInput<Name>) => Promise<TaskOutput<Name>>)(input);
}
