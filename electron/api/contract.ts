/** This module lists every feature's calls, and defines the messages that carry calls between processes. */
import type { z } from 'zod';
import { ANALYSIS_CALLS } from './analysis.ts';
import { ATPG_CALLS } from './atpg.ts';
import { CONVERGENCE_CALLS } from './convergence.ts';
import { FILE_CALLS } from './files.ts';
import { HARDENING_CALLS } from './hardening.ts';
import { INSPECTION_CALLS, WAVEFORM_CALLS } from './inspection.ts';
import { LATCH_CALLS } from './latches.ts';
import { type CellStatus, CORNER_CALLS, LIBRARY_CALLS } from './libraries.ts';
import { LOGIC_CALLS } from './logic.ts';
import { NETLIST_CALLS } from './netlist.ts';
import type { Part } from './parts.ts';
import { PROJECT_CALLS, RUN_CALLS } from './projects.ts';
import { SHARD_CALLS } from './shards.ts';
import { STORE_CALLS, type StoreFailure } from './store.ts';
import { STRIKE_CALLS } from './strike.ts';
import { TESTABILITY_CALLS } from './testability.ts';
import { TIMING_CALLS } from './timing.ts';

/** A call with `isLookUp` only reads a short list, and so is answered at once even while a long job runs. */
export const CALLS = {
  ...NETLIST_CALLS,
  ...ANALYSIS_CALLS,
  ...STRIKE_CALLS,
  ...TIMING_CALLS,
  ...HARDENING_CALLS,
  ...LOGIC_CALLS,
  ...TESTABILITY_CALLS,
  ...ATPG_CALLS,
  ...LATCH_CALLS,
  ...INSPECTION_CALLS,
  ...WAVEFORM_CALLS,
  ...CONVERGENCE_CALLS,
  ...LIBRARY_CALLS,
  ...CORNER_CALLS,
  ...SHARD_CALLS,
  ...PROJECT_CALLS,
  ...RUN_CALLS,
  ...FILE_CALLS,
  ...STORE_CALLS,
};

export type CallName = keyof typeof CALLS;
export type Request<Name extends CallName> = z.infer<(typeof CALLS)[Name]['request']>;
export type Result<Name extends CallName> = z.infer<(typeof CALLS)[Name]['result']>;

export interface Progress {
  stage: string;
  /** From 0 to 1, within the stage. */
  fraction: number;
  /** The running estimate and its relative half-width, once there are any. */
  fit?: number;
  precision?: number;
  /** A cell whose status has changed, while a corner is characterized. */
  cell?: CellStatus;
}

export interface Failure {
  /** The user can mend an `input` failure. A `fault` is an error in SETscope. */
  kind: 'input' | 'cancelled' | 'fault';
  message: string;
  /** The part of the request that is at fault, such as `['settings', 'clockPs']`. */
  key?: (string | number)[];
  /** The offending line of a file. */
  excerpt?: { line: number; text: string };
  /** Set if it is the database that cannot be used. */
  store?: StoreFailure;
}

/** A call gets any number of progress replies, and ends with one result or failure. Parts may precede the window's result. */
export type Reply = { progress: Progress } | { part: Part } | { result: unknown } | { failure: Failure };

export type ToService = { id: number } & ({ call: string; request: unknown } | { cancel: true });
export type FromService = { id: number } & Reply;
