/** These handlers check and recover the database, and keep the window's preferences in it. */
import type { STORE_CALLS } from '../api/store.ts';
import type { Handlers } from './workspace.ts';

export const STORE_HANDLERS: Handlers<typeof STORE_CALLS> = {
  checkStore: (_, { workspace }) => workspace.store.check(),

  recoverStore: (_, { workspace }) => workspace.store.recover(),

  remember: ({ preferences }, { workspace }) => ({
    preferences: workspace.store.remember(preferences),
  }),
};
