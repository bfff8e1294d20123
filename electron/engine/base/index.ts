/**
 * What the engine, the service and the store take from this floor. Code that runs in the window, or before the command
 * line's help, names the one file that it needs, so that it loads no more than that.
 */
export * from './arrays.ts';
export * from './bits.ts';
export * from './budget.ts';
export * from './confidence.ts';
export * from './digest.ts';
export * from './exact-sums.ts';
export * from './input-error.ts';
export * from './int-list.ts';
export * from './intervals.ts';
export * from './job.ts';
export * from './kernels.ts';
export * from './limits.ts';
export * from './maps.ts';
export * from './name-table.ts';
export * from './package-root.ts';
export * from './patterns.ts';
export * from './plural.ts';
export * from './random.ts';
export * from './rising-queue.ts';
export * from './statistics.ts';
