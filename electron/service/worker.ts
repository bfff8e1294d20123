/** The entry of a worker thread. */
import type { Circuit } from '../engine/circuit/circuit.ts';
import { runTask, type TaskInput, type TaskName } from '../engine/tasks.ts';
import { releaseGarbageOf } from './garbage.ts';

// The embedded ngspice prints as it goes; what matters of that comes back in its errors.
for (const method of ['log', 'info', 'warn', 'error'] as const) console[method] = (): void => undefined;

/** After shorter tasks, collecting would take much of the time. */
const LONG_TASK_MS = 1000;

export default async ({ name, input }: { name: TaskName; input: TaskInput<TaskName> }): Promise<unknown> => {
  const startMs = performance.now();
  const output = await runTask(name, input);
  const { model, circuit = model?.circuit } = (input ?? {}) as {
    circuit?: Circuit;
    model?: { circuit?: Circuit };
  };
  if (circuit && performance.now() - startMs > LONG_TASK_MS) releaseGarbageOf(circuit);
  return output;
};
