/** These calls check and recover the database, and keep the window's preferences in it. */
import { z } from 'zod';

/** Why the database cannot be used, in parts that the window sets out. */
export interface StoreFailure {
  kind: 'full' | 'readOnly' | 'damaged' | 'newer' | 'locked' | 'refused';
  file: string;
  cause: string;
  advice: string;
}

const contents = z.object({
  libraries: z.int(),
  projects: z.int(),
  runs: z.int(),
  views: z.int(),
  characterizations: z.int(),
});

const checkResult = z.object({ file: z.string(), version: z.int(), bytes: z.int(), contents });

const recoverResult = checkResult.extend({
  /** Where the damaged file now is. A sound one is not touched, and has none. */
  keptAs: z.string().optional(),
  /** What could not be copied, as far as the damage lets it be named. */
  lost: z.array(z.string()),
});

/** The window keeps these between starts, such as the sizes of its panes. */
const preferences = z.object({ preferences: z.record(z.string(), z.string()) });

export const STORE_CALLS = {
  /** Reads all of the database, and fails if any of it is damaged. */
  checkStore: { request: z.object({}), result: checkResult },
  recoverStore: { request: z.object({}), result: recoverResult },
  /** Saves the preferences that it is given, and answers with all of them. */
  remember: { request: preferences, result: preferences, isLookUp: true },
};

export type StoreContents = z.infer<typeof contents>;
export type Recovery = z.infer<typeof recoverResult>;
