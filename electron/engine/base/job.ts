/** What the engine needs from its host in order to do long work: threads, a cache, and somewhere to report. */
import type { Progress } from '../../api/contract.ts';
import type { Corner } from '../../api/libraries.ts';

/** The result of one measurement of a cell: its tables, by name. */
export type Tables = Record<string, Float32Array>;

/** What became of a cell at a corner. It lets a library's owner be told what is stale or has failed, and why. */
export interface CellRecord extends Corner {
  library: string;
  cell: string;
  cellHash: string;
  key: string;
  failure: string | null;
}

export interface Cache {
  get(key: string): Tables | undefined;
  put(key: string, tables: Tables): void;
  note(record: CellRecord): void;
}

/** A unit of work for a worker thread. Its input and output are plain data, and it has no side effect. */
export interface Task<Input, Output> {
  name: string;
  run: (input: Input) => Output | Promise<Output>;
}

/** A thread finds a task by its name, so every task must also be listed in service/worker.ts. */
export const defineTask = <Input, Output>(
  name: string,
  run: (input: Input) => Output | Promise<Output>,
): Task<Input, Output> => ({ name, run });

/** It does nothing, and so only makes a thread start. */
export const wakeTask = defineTask('wake', (nothing: undefined) => nothing);

export interface Job {
  threadCount: number;
  /** Rejects once the job is cancelled. */
  run<Input, Output>(task: Task<Input, Output>, input: NoInfer<Input>): Promise<Output>;
  cache: Cache;
  report(progress: Progress): void;
}

/** Like `Promise.all`, and reports each one that ends. */
export function reporting<T>(job: Job, stage: string, work: Promise<T>[]): Promise<T[]> {
  let done = 0;
  if (work.length > 0) job.report({ stage, fraction: 0 });
  return Promise.all(
    work.map(async (promise) => {
      const result = await promise;
      job.report({ stage, fraction: ++done / work.length });
      return result;
    }),
  );
}
