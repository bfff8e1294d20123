/** The service answers every call of the contract, for the command line, `serve` and the desktop app alike. */
import { setFlagsFromString } from 'node:v8';
import type { z } from 'zod';
import {
  type CallName,
  CALLS,
  type Failure,
  type Reply,
  type Request,
  type Result,
} from '../api/contract.ts';
import { counted, InputError, quoted } from '../engine/base/index.ts';
import { homeFolder, Store } from '../store/store.ts';
import { StoreError } from '../store/store-error.ts';
import { ANALYSIS_HANDLERS } from './analysis.ts';
import { ATPG_HANDLERS } from './atpg.ts';
import { CONVERGENCE_HANDLERS } from './convergence.ts';
import { CORNER_HANDLERS } from './corners.ts';
import { FILE_HANDLERS } from './files.ts';
import { HARDENING_HANDLERS } from './hardening.ts';
import { INSPECTION_HANDLERS } from './inspection.ts';
import { LATCH_HANDLERS } from './latches.ts';
import { LIBRARY_HANDLERS } from './libraries.ts';
import { LOGIC_HANDLERS } from './logic.ts';
import { NETLIST_HANDLERS } from './netlist.ts';
import { type CallOptions, PoolJob } from './pool-job.ts';
import { PROJECT_HANDLERS } from './projects.ts';
import { RUN_HANDLERS } from './runs.ts';
import { SHARD_HANDLERS } from './shards.ts';
import { STORE_HANDLERS } from './store-calls.ts';
import { STRIKE_HANDLERS } from './strike.ts';
import { TESTABILITY_HANDLERS } from './testability.ts';
import { TIMING_HANDLERS } from './timing.ts';
import { WAVEFORM_HANDLERS } from './waveforms.ts';
import { type Handlers, Workspace } from './workspace.ts';

const HANDLERS: Handlers<typeof CALLS> = {
  ...NETLIST_HANDLERS,
  ...ANALYSIS_HANDLERS,
  ...STRIKE_HANDLERS,
  ...TIMING_HANDLERS,
  ...HARDENING_HANDLERS,
  ...LOGIC_HANDLERS,
  ...TESTABILITY_HANDLERS,
  ...ATPG_HANDLERS,
  ...LATCH_HANDLERS,
  ...INSPECTION_HANDLERS,
  ...WAVEFORM_HANDLERS,
  ...CONVERGENCE_HANDLERS,
  ...LIBRARY_HANDLERS,
  ...CORNER_HANDLERS,
  ...SHARD_HANDLERS,
  ...PROJECT_HANDLERS,
  ...RUN_HANDLERS,
  ...FILE_HANDLERS,
  ...STORE_HANDLERS,
};

// By default the heap grows to several times what is in use, which a million gates cannot afford.
setFlagsFromString('--heap-growing-percent=25');
// Node 24 can abort as it frees WebAssembly code that threads share. This way the code goes with its module.
setFlagsFromString('--no-wasm-code-gc');

const MAX_EXCERPT_LENGTH = 300;
const RELATIONS = {
  too_small: { inclusive: 'at least', exclusive: 'more than' },
  too_big: { inclusive: 'at most', exclusive: 'less than' },
};
const LENGTH_NOUNS: Partial<Record<string, string>> = { array: 'item', string: 'character' };

export class Service {
  private readonly workspace: Workspace;

  constructor(home: string = homeFolder()) {
    this.workspace = new Workspace(new Store(home));
  }

  /** Throws `InputError` for a request or a file that is at fault. */
  async call<Name extends CallName>(
    name: Name,
    given: unknown,
    options: CallOptions = {},
  ): Promise<Result<Name>> {
    const parsed = CALLS[name].request.safeParse(given, { reportInput: true });
    if (!parsed.success) throw requestError(parsed.error.issues[0]);
    const threads = 'threads' in parsed.data ? parsed.data.threads : undefined;
    const job = new PoolJob(this.workspace.store, options, threads);
    try {
      return await HANDLERS[name](parsed.data as Request<Name>, { workspace: this.workspace, job });
    } finally {
      await job.end();
    }
  }

  /** A call from another process. Whatever happens, it ends in one result or one failure. */
  async answer(
    name: string,
    request: unknown,
    signal: AbortSignal,
    reply: (reply: Reply) => void,
  ): Promise<void> {
    try {
      if (!Object.hasOwn(CALLS, name)) throw new InputError(`there is no call ${quoted(name)}`);
      reply({
        result: await this.call(name as CallName, request, {
          signal,
          onProgress: (progress) => reply({ progress }),
        }),
      });
    } catch (error) {
      reply({
        failure: signal.aborted
          ? { kind: 'cancelled', message: 'Cancelled' }
          : failureOf(error, this.workspace),
      });
    }
  }

  close(): void {
    this.workspace.store.close();
  }
}

function failureOf(error: unknown, workspace: Workspace): Failure {
  if (error instanceof StoreError) return { kind: 'input', message: error.message, store: error.failure };
  if (!(error instanceof InputError))
    return { kind: 'fault', message: error instanceof Error ? error.message : String(error) };
  const { file, line = 0, key } = error.place;
  const text = file !== undefined && line > 0 ? workspace.designs.lineOf(file, line)?.trim() : undefined;
  const excerpt = text ? { line, text: text.slice(0, MAX_EXCERPT_LENGTH) } : undefined;
  return { kind: 'input', message: error.message, key, excerpt };
}

function requestError(issue: z.core.$ZodIssue): InputError {
  const key = issue.path.map((part) => (typeof part === 'number' ? part : String(part)));
  if (issue.code === 'unrecognized_keys')
    return new InputError(`there is no setting ${quoted(issue.keys[0])}`, { key: [...key, issue.keys[0]] });
  const name = key.findLast((part) => typeof part === 'string') ?? 'the request';
  if (issue.input === undefined) return new InputError(`${name} is missing`, { key });
  const found =
    typeof issue.input === 'object'
      ? ''
      : `, found ${quoted(JSON.stringify(issue.input).replace(/^"|"$/g, ''))}`;
  return new InputError(`${name}: ${expectationOf(issue)}${found}`, { key });
}

/** Says in words what a value should have been, where zod would write a sign such as `>=`. */
function expectationOf(issue: z.core.$ZodIssue): string {
  if (issue.code !== 'too_small' && issue.code !== 'too_big')
    return issue.message.replace(/^Invalid \w+: /, '').replace(/, received .*/, '');
  const limit = Number(issue.code === 'too_small' ? issue.minimum : issue.maximum);
  const relation = issue.exact
    ? 'exactly'
    : RELATIONS[issue.code][issue.inclusive ? 'inclusive' : 'exclusive'];
  const noun = LENGTH_NOUNS[issue.origin];
  return `expected ${relation} ${noun ? counted(limit, noun) : limit}`;
}
