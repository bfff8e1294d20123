/** The entry of a worker thread. */
import { runTask, type TaskInput, type TaskName } from '../engine/tasks.ts';

// The embedded ngspice prints as it goes; what matters of that comes back in its errors.
for (const method of ['log', 'info', 'warn', 'error'] as const) console[method] = (): void => undefined;

export default ({ name, input }: { name: TaskName; input: TaskInput<TaskName> }): Promise<unknown> =>
  runTask(name, input);
