/** The store, with the libraries and the design that have been loaded from it. */
import { BUILT_IN_LIBRARIES, builtInLibrary, isBuiltIn } from '../engine/cells/built-in.ts';
import { buildLibrary, type Library, type LibrarySource } from '../engine/cells/library.ts';
import { InputError, quoted } from '../engine/input-error.ts';
import type { Store } from '../store/store.ts';
import { StoreError } from '../store/trouble.ts';
import { Designs } from './designs.ts';
import type { Job } from './job.ts';

/** What a call has to work with. */
export interface Context {
  workspace: Workspace;
  job: Job;
}

export class Workspace {
  readonly store: Store;
  readonly designs: Designs = new Designs(this);
  private readonly libraries = new Map<string, { text?: string; library: Library }>();

  constructor(store: Store) {
    this.store = store;
  }

  library(name: string): Library {
    const stored = isBuiltIn(name) ? undefined : this.store.findLibrary(name);
    const known = this.libraries.get(name);
    if (known && known.text === stored?.text) return known.library;
    const source = stored?.read() ?? builtInLibrary(name);
    if (!source) {
      const names = [...BUILT_IN_LIBRARIES, ...this.store.listLibraries()].map((entry) => entry.name);
      throw new InputError(`there is no library ${quoted(name)}; there are ${names.join(', ')}`);
    }
    const library = buildLibrary(source);
    this.libraries.set(name, { text: stored?.text, library });
    return library;
  }

  /** A built-in library's, or an imported one's. */
  sourceOf(name: string): LibrarySource | undefined {
    return builtInLibrary(name) ?? this.store.findLibrary(name)?.read();
  }

  hasLibrary(name: string): boolean {
    return isBuiltIn(name) || this.store.findLibrary(name) !== undefined;
  }

  /** It changes with the list of imported libraries. A design that needs none must load without the store. */
  librariesStamp(): string {
    try {
      return JSON.stringify(this.store.listLibraries());
    } catch (error) {
      if (error instanceof StoreError) return error.name;
      throw error;
    }
  }

  /** Whether it has been neither replaced nor removed since it was loaded. */
  isCurrent(library: Library): boolean {
    const known = this.libraries.get(library.name);
    return (
      known?.library === library &&
      (known.text === undefined || known.text === this.store.findLibrary(library.name)?.text)
    );
  }
}
