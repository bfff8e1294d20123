/** This class loads a design with its flow's files. It caches the latest, so that looking around one is instant. */
import { statSync } from 'node:fs';
import { designInputs, type DesignRequest } from '../api/analysis.ts';
import type { Result } from '../api/contract.ts';
import { InputError, quoted, type Task } from '../engine/base/index.ts';
import { Characterizer } from '../engine/characterize/characterizer.ts';
import type { DesignContext } from '../engine/characterize/design-context.ts';
import { measuredWindow } from '../engine/characterize/sequential/latch-window.ts';
import { DEFAULT_LIBRARY } from '../engine/formats/built-in-libraries.ts';
import { DesignFiles } from '../engine/formats/design-files.ts';
import { readParasitics } from '../engine/formats/layout/parasitics.ts';
import { readPlacement } from '../engine/formats/layout/placement.ts';
import { readNetlist, synthesisedNetlist } from '../engine/formats/netlist-file.ts';
import { readSdc } from '../engine/formats/sdc/sdc.ts';
import { synthesiseTask } from '../engine/formats/yosys/synthesis.ts';
import type { Synthesised } from '../engine/formats/yosys/yosys.ts';
import { rewritten } from '../engine/hardening/rewritten.ts';
import { bindNetlist } from '../engine/model/circuit/bind.ts';
import { CellMismatch, cellUses, countParts, fittingCount } from '../engine/model/circuit/cell-instances.ts';
import { outputNames } from '../engine/model/circuit/circuit.ts';
import { leftOutOf } from '../engine/model/circuit/left-out.ts';
import { noConstraints } from '../engine/model/constraints.ts';
import type { Library } from '../engine/model/library/library.ts';
import { Netlist } from '../engine/model/netlist/netlist.ts';
import { libertyWindow, resolveSettings } from '../engine/model/settings.ts';
import type { Workload } from '../engine/model/workload.ts';
import { buildWorkload } from '../engine/simulate/logic/build-workload.ts';
import { leftOutText } from '../presentation/wording.ts';
import { unpackBundle } from '../store/bundle.ts';
import type { Store } from '../store/store.ts';
import { releaseGarbageOf } from './garbage.ts';
import type { LibraryCache } from './library-cache.ts';
import type { PoolJob } from './pool-job.ts';

export const DEFAULT_SEED = 1;

type LoadedDesign = Omit<DesignContext, 'settings' | 'characterizer' | 'workload'>;

interface ReadDesign {
  netlist: Netlist;
  library: Library;
  files: DesignFiles;
  /** The Verilog that the netlist was read from, if it has changes. */
  written?: string;
}

type FileCounts = Omit<Result<'info'>, 'leftOut' | 'settings' | 'warnings'>;

/** A design that its library cannot stand for still has its counts. */
export type DesignSummary = { counts: FileCounts } & (
  { loaded: LoadedDesign; files: DesignFiles } | { warnings: string[] }
);

interface CachedDesign {
  /** `key` covers the request apart from its library and its changes. */
  key: string;
  changesKey?: string;
  /** If the request named no library: the names of all that there were to choose from. */
  chosenAmong?: string;
  counts: FileCounts;
  stamps: string;
  files: DesignFiles;
  loaded: LoadedDesign;
  workloads: Map<number, Workload>;
}

export class Designs {
  private readonly store: Store;
  private readonly libraries: LibraryCache;
  private lastFiles = new DesignFiles();
  private readonly synthesised = new Map<string, { key: string; outcome: Synthesised }>();
  /** The latest design, and at most one that differs from it in its changes alone. */
  private cached: CachedDesign[] = [];

  constructor(store: Store, libraries: LibraryCache) {
    this.store = store;
    this.libraries = libraries;
  }

  /** A line of a file that an error names. It may have been read from a project's stored copy. */
  lineOf(file: string, line: number): string | undefined {
    try {
      return (this.lastFiles.paths.has(file) ? this.lastFiles : new DesignFiles())
        .read(file)
        .split('\n', line)
        .at(line - 1);
    } catch {
      return undefined;
    }
  }

  async read(request: DesignRequest, job: PoolJob): Promise<ReadDesign> {
    const read = await this.readUnchanged(request, job);
    if (!request.changes) return read;
    const { text, reread } = rewritten(read.netlist, read.library, request.changes, request.blackBoxes);
    return { ...read, netlist: reread, written: text };
  }

  filesOf({ netlist, source }: DesignRequest): DesignFiles {
    const stored =
      source === undefined ? undefined : unpackBundle(netlist, this.store.projects.sourceText(source));
    return (this.lastFiles = new DesignFiles(stored));
  }

  /** The latest outcome of each task is kept. */
  async throughYosys<Input extends { text: string; top?: string }>(
    task: Task<Input, Synthesised>,
    input: Input,
    job: PoolJob,
  ): Promise<Synthesised> {
    const key = `${input.top ?? ''} ${input.text}`;
    const known = this.synthesised.get(task.name);
    if (known?.key === key) return known.outcome;
    job.report({
      stage: `${task.name === synthesiseTask.name ? 'Synthesising' : 'Elaborating'} with Yosys`,
      fraction: 0,
    });
    const outcome = await job.run(task, input);
    this.synthesised.set(task.name, { key, outcome });
    return outcome;
  }

  async readUnchanged(request: DesignRequest, job: PoolJob): Promise<ReadDesign> {
    const files = this.filesOf(request);
    let netlist = readNetlist(request, files);
    if (!(netlist instanceof Netlist)) {
      const { language, text, top } = netlist;
      netlist = synthesisedNetlist(
        request.netlist,
        netlist,
        await this.throughYosys(synthesiseTask, { language, text, top }, job),
      );
    }
    return {
      netlist,
      files,
      library: request.library === undefined ? this.libraryFor(netlist) : this.libraries.get(request.library),
    };
  }

  /** Binds what has been read, and reads the constraints and the layout. */
  load(request: DesignRequest, { netlist, library, files }: ReadDesign): LoadedDesign {
    const { sdc, def, lef = [], spef } = request;
    if (def === undefined && lef.length > 0)
      throw new InputError('LEF gives the sizes for a placement, and needs a DEF file', { key: ['lef'] });
    const design = bindNetlist(netlist, library, request.blackBoxes);
    const ports = {
      inputs: design.bitNames.slice(0, design.inputCount),
      outputs: outputNames(design),
    };
    const constraints =
      sdc === undefined ? noConstraints() : readSdc(sdc, files, { ...library.liberty, ...ports });
    const placement = def === undefined ? undefined : readPlacement(design, def, lef, files);
    const parasitics = spef === undefined ? undefined : readParasitics(design, files.read(spef), spef);
    const leftOut = leftOutOf(design, library);
    const warnings = [design, constraints, placement, parasitics].flatMap((part) => part?.warnings ?? []);
    return {
      design,
      library,
      constraints,
      placement,
      parasitics,
      warnings: [...warnings, ...(leftOut ? [leftOutText(leftOut)] : [])],
    };
  }

  /** It measures the latch window of the design's own flip-flops, unless the settings or Liberty give one. */
  async context(request: DesignRequest, job: PoolJob): Promise<DesignContext> {
    const context = await this.contextWithDefaultWindow(request, job);
    const { setupPs, holdPs } = request.settings ?? {};
    if ((setupPs !== undefined && holdPs !== undefined) || libertyWindow(context.library)) return context;
    const window = await measuredWindow(context);
    const stated = {
      ...request.settings,
      setupPs: setupPs ?? window.setupPs,
      holdPs: holdPs ?? window.holdPs,
    };
    return {
      ...context,
      settings: resolveSettings(context.library, stated, {
        clockPs: context.constraints.clockPs,
        file: request.sdc,
      }),
    };
  }

  /** It simulates nothing, and so has the library's default window. */
  async contextWithDefaultWindow(request: DesignRequest, job: PoolJob): Promise<DesignContext> {
    const { seed = DEFAULT_SEED } = request;
    const { loaded, files, workloads } =
      this.findCached(request) ?? this.loadAndCache(request, await this.read(request, job));
    const { design, library, constraints } = loaded;
    const settings = resolveSettings(library, request.settings, {
      clockPs: constraints.clockPs,
      file: request.sdc,
    });
    const workload = (): Workload => {
      const known = workloads.get(seed);
      if (known) return known;
      workloads.clear();
      const built = buildWorkload(design, constraints, { ...request, seed }, files);
      workloads.set(seed, built);
      // The reader and the state machine are done with, and the threads are about to need the room.
      releaseGarbageOf(design.circuit);
      return built;
    };
    return { ...loaded, settings, workload, characterizer: new Characterizer(job, library, settings) };
  }

  /** The design is cached too, so that the run after it need not read the files again. */
  async summary(request: DesignRequest, job: PoolJob): Promise<DesignSummary> {
    const known = this.findCached(request);
    if (known) return known;
    const read = await this.read(request, job);
    try {
      return this.loadAndCache(request, read);
    } catch (error) {
      if (!(error instanceof CellMismatch)) throw error;
      return { counts: countsOf(request, read), warnings: [...read.netlist.warnings, error.message] };
    }
  }

  /** It drops all other designs at once, so that two large ones are never in memory together. */
  private findCached(request: DesignRequest): CachedDesign | undefined {
    const { key, changesKey } = keysOf(request);
    this.cached = this.cached.filter(
      (each) =>
        each.key === key &&
        (request.library === undefined
          ? each.chosenAmong === this.libraries.stamp()
          : request.library === each.loaded.library.name) &&
        each.stamps === stampsOf(request, each.files) &&
        this.libraries.isCurrent(each.loaded.library),
    );
    const found = this.cached.find((each) => each.changesKey === changesKey);
    if (!found) return undefined;
    this.cached = [...new Set([found, ...this.cached])];
    this.lastFiles = found.files;
    if (request.library === undefined) return found;
    const choice = choiceWarning(found.loaded.design, found.loaded.library);
    const warnings = found.loaded.warnings.filter((warning) => warning !== choice);
    return { ...found, loaded: { ...found.loaded, warnings } };
  }

  private loadAndCache(request: DesignRequest, read: ReadDesign): CachedDesign {
    const { files } = read;
    for (const dump of [request.vcd, request.saif]) if (dump !== undefined) files.paths.add(dump);
    const latest: CachedDesign = {
      ...keysOf(request),
      chosenAmong: request.library === undefined ? this.libraries.stamp() : undefined,
      counts: countsOf(request, read),
      loaded: this.load(request, read),
      files,
      stamps: stampsOf(request, files),
      workloads: new Map(),
    };
    this.cached = [latest, ...this.cached].slice(0, 2);
    return latest;
  }

  /** The default library, unless an imported one has more of the netlist's cells. */
  private libraryFor(netlist: Netlist): Library {
    const { store, libraries } = this;
    const uses = cellUses(netlist);
    let best = libraries.get(DEFAULT_LIBRARY);
    let most = fittingCount(uses, netlist, best);
    for (const { name } of most < uses.length ? store.listLibraries() : []) {
      const count = most < uses.length ? fittingCount(uses, netlist, libraries.get(name)) : 0;
      if (count > most) {
        best = libraries.get(name);
        most = count;
      }
    }
    if (best.name !== DEFAULT_LIBRARY) netlist.warnings.push(choiceWarning(netlist, best));
    return best;
  }
}

const choiceWarning = ({ file }: { file: string }, { name }: Library): string =>
  `${file}: using library ${quoted(name)}, which has the netlist's cells`;

const countsOf = ({ blackBoxes }: DesignRequest, { netlist, library }: ReadDesign): FileCounts => ({
  name: netlist.name,
  library: library.name,
  ...countParts(netlist, library, blackBoxes),
  synthesised: netlist.isSynthesised || undefined,
});

const keysOf = (request: DesignRequest): Pick<CachedDesign, 'key' | 'changesKey'> => ({
  key: JSON.stringify([
    request.netlist,
    request.source,
    designInputs.parse({ ...request, changes: undefined }),
  ]),
  changesKey: request.changes && JSON.stringify(request.changes),
});

const stampsOf = ({ source }: DesignRequest, { paths }: DesignFiles): string =>
  source ?? JSON.stringify(Array.from(paths, fileStamp));

function fileStamp(file: string): number[] | undefined {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(file);
    return [mtimeMs, ctimeMs, size];
  } catch {
    // Reading the file gives the user the cause.
    return undefined;
  }
}
