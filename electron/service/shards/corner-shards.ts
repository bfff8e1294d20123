/** A characterization in shards. They split the cells, and merging puts their measurements into the cache. */
import type { Request, Result } from '../../api/contract.ts';
import type { Fingerprint } from '../../api/shards.ts';
import { digestOf, InputError, quoted, type Tables } from '../../engine/base/index.ts';
import type { LogicCell } from '../../engine/model/library/cell.ts';
import { referenceInverter } from '../../engine/model/library/library.ts';
import { fileNameOf } from '../../store/exchange.ts';
import { cellReports, characterizeCorner, cornerStatus, type Work, workOn } from '../corners.ts';
import type { ActiveCall } from '../workspace.ts';
import { fingerprintOf } from './fingerprint.ts';
import { packHome } from './portable-home.ts';
import { RecordingCache } from './recording-cache.ts';
import { writeShard } from './shard-file.ts';
import { SHARD_EXTENSION, shardStem } from './shard-names.ts';
import type { CornerShard } from './shard-schema.ts';

const fingerprintOfWork = ({ library, settings, cells }: Work, loadFf?: number): Fingerprint =>
  fingerprintOf({ library: library.hash(), settings, cells: cells.map(({ name }) => name), load: loadFf });

const effortOf = ({ sites, transistors }: LogicCell): number => sites.flat().length * transistors.length;

const mapValues = <From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

const encoded = (tables: Tables): Record<string, string> =>
  mapValues(tables, (table) =>
    Buffer.from(table.buffer, table.byteOffset, table.byteLength).toString('base64'),
  );

const decoded = (tables: Record<string, string>): Tables =>
  mapValues(tables, (text) => {
    const bytes = Uint8Array.from(Buffer.from(text, 'base64'));
    return new Float32Array(bytes.buffer, 0, bytes.length >> 2);
  });

export async function characterizeShard(
  request: Request<'characterizeShard'>,
  call: ActiveCall,
): Promise<Result<'characterizeShard'>> {
  const { shard: place, loadFf } = request;
  const cache = new RecordingCache(call.job);
  const work = workOn(request, call, cache.recordingJob);
  const { library, settings, characterizer } = work;
  // Its key has the versions of the measurements, and its shapes come from the solver.
  const probe = digestOf([
    characterizer.recordOf(referenceInverter(library)).key,
    await characterizer.shapes(),
  ]);
  // Dealt out from the hardest down, so that the shards take about as long.
  const dealt = work.cells
    .map((cell, position) => ({ cell, position }))
    .sort((a, b) => effortOf(b.cell) - effortOf(a.cell))
    .filter((_, turn) => turn % place.count === place.index - 1);
  const statuses = await characterizeCorner({ ...request, cells: dealt.map(({ cell }) => cell.name) }, call);
  const own = dealt.map((each, i) => {
    const { status, reason = status } = statuses.cells[i];
    return { ...each, failure: status === 'cached' ? null : reason };
  });
  const measured = own.filter(({ failure }) => failure === null);
  const reports = await cellReports({ ...work, cells: measured.map(({ cell }) => cell) }, loadFf);
  const skipped = own.flatMap(({ cell, position, failure }) =>
    failure === null ? [] : [{ position, cell: cell.name, reason: failure }],
  );
  const shard: CornerShard = {
    kind: 'characterization',
    name: library.name,
    place,
    probe,
    fingerprint: fingerprintOfWork(work, loadFf),
    libraryHash: library.hash(),
    cells: measured.map(({ position }, i) => ({ position, report: reports[i] })),
    skipped,
    measurements: mapValues(Object.fromEntries(cache.used), encoded),
    // Only the default shape's measurements are recorded.
    records:
      settings.strikeShape === 'default'
        ? own.map(({ cell, failure }) => characterizer.recordOf(cell, failure))
        : [],
  };
  return {
    fileName: fileNameOf(shardStem(library.name, place), SHARD_EXTENSION),
    text: writeShard(shard),
    warnings: skipped.map(({ reason }) => reason),
  };
}

/** Measures what every shard needs. With that goes what is cached already, which then is not measured again. */
export async function planCharacterization(
  request: Request<'planCharacterization'>,
  call: ActiveCall,
): Promise<Result<'planCharacterization'>> {
  const cache = new RecordingCache(call.job);
  const work = workOn(request, call, cache.recordingJob);
  const statuses = cornerStatus(request, call).cells;
  await work.characterizer.pulses(work.cells.filter((_, i) => statuses[i].status === 'cached'));
  packHome(request.home, work.library.name, cache.used, call.workspace);
  return { name: work.library.name, fingerprint: fingerprintOfWork(work, request.loadFf) };
}

export function mergeCharacterization(
  shards: CornerShard[],
  { workspace }: ActiveCall,
): { characterization: Result<'characterize'>; warnings: string[] } {
  const { store } = workspace;
  const [{ name, libraryHash }] = shards;
  const inOrder = <T extends { position: number }>(parts: T[]): T[] =>
    parts.sort((a, b) => a.position - b.position);
  const cells = inOrder(shards.flatMap((shard) => shard.cells)).map(({ report }) => report);
  const skipped = inOrder(shards.flatMap((shard) => shard.skipped)).map(({ cell, reason }) => ({
    cell,
    reason,
  }));
  if (cells.length === 0) throw new InputError(skipped.at(0)?.reason ?? 'the shards have no cell');
  const isHere = workspace.libraries.has(name) && workspace.libraries.get(name).hash() === libraryHash;
  store.atomically(() => {
    for (const { measurements, records } of shards) {
      for (const [key, tables] of Object.entries(measurements)) store.put(key, decoded(tables));
      if (isHere) for (const record of records) store.note({ ...record, library: name });
    }
  });
  const warning = `the shards' library ${quoted(name)} is not here, or has changed; the measurements will serve any library with the same cells`;
  return { characterization: { skipped, cells }, warnings: isHere ? [] : [warning] };
}
