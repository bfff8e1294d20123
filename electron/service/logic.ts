/** These are the handlers of the logic-level methods, each of which has a file of its own. */
import type { LOGIC_CALLS } from '../api/logic.ts';
import { compareMethods } from './compare.ts';
import { defects } from './defects.ts';
import { logicDesign } from './logic-design.ts';
import { maskingOf, signalsOf } from './masking.ts';
import { outputErrors } from './output-errors.ts';
import { meetingsAt, reconvergence } from './reconvergence.ts';
import { reliability } from './reliability.ts';
import type { Handlers } from './workspace.ts';

export const LOGIC_HANDLERS: Handlers<typeof LOGIC_CALLS> = {
  signals: async (request, call) => signalsOf(await logicDesign(request, call), request, call),
  masking: async (request, call) => maskingOf(await logicDesign(request, call), request, call),
  outputErrors,
  reliability,
  defects,
  reconvergence,
  meetingsAt,
  compareMethods,
};
