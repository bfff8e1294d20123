/** These are the handlers of the logic-level methods, each of which has a file of its own. */
import type { LOGIC_CALLS } from '../api/logic.ts';
import { compareMethods } from './compare.ts';
import { defects } from './defects.ts';
import { masking, signals } from './masking.ts';
import { outputErrors } from './output-errors.ts';
import { meetingsAt, reconvergence } from './reconvergence.ts';
import { reliability } from './reliability.ts';
import type { Handlers } from './workspace.ts';

export const LOGIC_HANDLERS: Handlers<typeof LOGIC_CALLS> = {
  signals,
  masking,
  outputErrors,
  reliability,
  defects,
  reconvergence,
  meetingsAt,
  compareMethods,
};
