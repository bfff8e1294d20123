/** This class builds each built-in or imported library once from its source, and again when that changes. */
import { InputError, quoted } from '../engine/base/index.ts';
import { BUILT_IN_LIBRARIES, builtInLibrary, isBuiltIn } from '../engine/formats/built-in-libraries.ts';
import { buildLibrary, type Library, type LibrarySource } from '../engine/model/library/library.ts';
import type { Store } from '../store/store.ts';
import { StoreError } from '../store/store-error.ts';

export class LibraryCache {
  private readonly store: Store;
  private readonly libraries = new Map<string, { text?: string; library: Library }>();

  constructor(store: Store) {
    this.store = store;
  }

  get(name: string): Library {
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

  has(name: string): boolean {
    return isBuiltIn(name) || this.store.findLibrary(name) !== undefined;
  }

  /** It changes with the list of imported libraries. A design that needs none must load without the store. */
  stamp(): string {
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
