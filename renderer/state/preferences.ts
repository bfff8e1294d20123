/**
 * This module keeps the window's preferences in the database, because `serve` gives a browser a new origin
 * at each start.
 */
import { call } from './client.ts';

let known: Record<string, string> = {};

export async function loadPreferences(): Promise<void> {
  // Without them the window still works; the next call reports what is wrong.
  known = (await call('remember', { preferences: {} }).catch(() => ({ preferences: {} }))).preferences;
}

export const preferences = {
  getItem: (key: string): string | null => (Object.hasOwn(known, key) ? known[key] : null),
  setItem(key: string, value: string): void {
    if (known[key] !== value)
      call('remember', { preferences: { [key]: (known[key] = value) } }).catch(() => undefined);
  },
};
