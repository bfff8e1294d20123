/**
 * Makes a data folder for tasks on other machines to copy, since SQLite's locks are not to be trusted over a
 * network.
 */
import type { Tables } from '../../engine/base/index.ts';
import { Store } from '../../store/store.ts';
import type { Workspace } from '../workspace.ts';

export function packHome(
  home: string,
  library: string,
  measurements: Map<string, Tables>,
  workspace: Workspace,
): void {
  const store = new Store(home);
  const imported = workspace.store.findLibrary(library)?.read();
  try {
    store.atomically(() => {
      if (imported) store.saveLibrary(imported);
      for (const [key, tables] of measurements) store.put(key, tables);
    });
  } finally {
    store.close();
  }
}
