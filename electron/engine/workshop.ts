/** What the engine needs from its host in order to do long work: threads, a cache, and somewhere to report. */
import type { Progress } from '../api/contract.ts';
import type { Corner } from '../api/libraries.ts';
import type { TaskInput, TaskName, TaskOutput } from './tasks.ts';

/** A result of characterization. */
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

export interface Workshop {
  threadCount: number;
  /** Rejects once the job is cancelled. */
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
  cache: Cache;
  report(progress: Progress): void;
}

/** Like `Promise.all`, and reports each one that ends. */
export function reporting<T>(workshop: Workshop, stage: string, work: Promise<T>[]): Promise<T[]> {
  let done = 0;
  if (work.length > 0) workshop.report({ stage, fraction: 0 });
  return Promise.all(
    work.map(async (promise) => {
      const result = await promise;
      workshop.report({ stage, fraction: ++done / work.length });
      return result;
    }),
  );
}
