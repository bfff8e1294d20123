/** Finds libraries and loads designs. It remembers the latest ones, so that looking around a design is instant. */
import { statSync } from 'node:fs';
import type { DesignRequest } from '../api/analysis.ts';
import { BUILT_IN_LIBRARIES, builtInLibrary, DEFAULT_LIBRARY, isBuiltIn } from '../engine/cells/built-in.ts';
import { Characterizer } from '../engine/cells/characterizer.ts';
import { buildLibrary, type Library, type LibrarySource } from '../engine/cells/library.ts';
import { bindNetlist } from '../engine/circuit/bind.ts';
import { libraryFits } from '../engine/circuit/cell-instances.ts';
import type { Design } from '../engine/circuit/circuit.ts';
import type { Netlist } from '../engine/circuit/netlist.ts';
import { readNetlist } from '../engine/formats/netlist-file.ts';
import { readTextFile } from '../engine/formats/text-file.ts';
import { InputError, quoted } from '../engine/input-error.ts';
import { resolveSettings } from '../engine/settings.ts';
import type { Subject } from '../engine/transient/transient-model.ts';
import type { Store } from '../store/store.ts';
import type { Job } from './job.ts';

export const DEFAULT_SEED = 1;

/** What a call has to work with. */
export interface Context {
  workspace: Workspace;
  job: Job;
}

export class Workspace {
  readonly store: Store;
  private readonly libraries = new Map<string, { text?: string; library: Library }>();
  private lastRead?: { file: string; text: string };
  private latest?: { key: string; design: Design; library: Library };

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

  /** A line of a file that an error names. A netlist may have been read from its stored copy. */
  lineOf(file: string, line: number): string | undefined {
    try {
      return (this.lastRead?.file === file ? this.lastRead.text : readTextFile(file))
        .split('\n')
        .at(line - 1);
    } catch {
      return undefined;
    }
  }

  /** With no library named, a netlist that the default one does not fit gets the first imported one that does. */
  read(request: DesignRequest): { netlist: Netlist; library: Library } {
    const { netlist: file, source, top } = request;
    const text = source === undefined ? readTextFile(file) : this.store.projects.sourceText(source);
    this.lastRead = { file, text };
    const netlist = readNetlist(text, file, top);
    const library = this.library(request.library ?? DEFAULT_LIBRARY);
    if (request.library !== undefined || libraryFits(netlist, library)) return { netlist, library };
    const fitting = this.store.listLibraries().find(({ name }) => libraryFits(netlist, this.library(name)));
    if (!fitting) return { netlist, library };
    netlist.warnings.push(
      `${netlist.file}: using library ${quoted(fitting.name)}, which has the netlist's cells`,
    );
    return { netlist, library: this.library(fitting.name) };
  }

  subject(request: DesignRequest, job: Job): Subject {
    const key = JSON.stringify([
      request.netlist,
      request.top,
      request.library,
      request.source ?? fileStamp(request.netlist),
    ]);
    if (this.latest?.key !== key || !this.isCurrent(this.latest.library)) {
      const { netlist, library } = this.read(request);
      this.latest = { key, library, design: bindNetlist(netlist, library) };
    }
    const { design, library } = this.latest;
    const settings = resolveSettings(library, request.settings);
    return { design, library, settings, characterizer: new Characterizer(job, library, settings) };
  }

  private isCurrent({ name }: Library): boolean {
    const known = this.libraries.get(name);
    const isUnchanged = known?.text === undefined || known.text === this.store.findLibrary(name)?.text;
    return isUnchanged && known?.library === this.latest?.library;
  }
}

function fileStamp(file: string): number[] | undefined {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(file);
    return [mtimeMs, ctimeMs, size];
  } catch {
    // Reading the file gives the user the cause.
    return undefined;
  }
}
