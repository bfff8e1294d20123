/** Puts a new database, with all that can be salvaged, in the place of a damaged one. That one is kept, unchanged. */
import { closeSync, existsSync, fstatSync, openSync, realpathSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import type { Recovery } from '../api/store.ts';
import { checkWritable, syncFolder, withPartialFile, writeSynced } from '../engine/base/atomic-write.ts';
import { InputError } from '../engine/base/index.ts';
import {
  chunksOf,
  copyWhole,
  freeSibling,
  JOURNAL_SUFFIXES,
  tryLink,
  writeEmptyDatabase,
} from './database-file.ts';
import { HEADER } from './integrity.ts';
import { salvage } from './salvage.ts';
import { emptyDatabase } from './schema.ts';
import { asStoreError } from './store-error.ts';

export function replaceDamaged(file: string): Pick<Recovery, 'keptAs' | 'lost'> {
  let descriptor: number | undefined;
  try {
    checkWritable(file);
    descriptor = openSync(file, 'r');
    return replace(realpathSync(file), descriptor);
  } catch (error) {
    throw asStoreError(error, file);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function replace(file: string, descriptor: number): Pick<Recovery, 'keptAs' | 'lost'> {
  const before = fstatSync(descriptor);
  return withPartialFile(dirname(file), (fresh) => {
    writeEmptyDatabase(fresh, before.mode);
    const lost = withPartialFile(dirname(file), (copy) => {
      writeSynced(copy, withIntactHeader(descriptor), before.mode);
      return salvageFile(copy, fresh);
    });
    const now = statSync(file);
    if (now.ino !== before.ino || now.mtimeMs !== before.mtimeMs)
      throw new InputError('another program changed it meanwhile; try again', { file });
    // The database's name is never without a file, whenever the process ends.
    const keptAs = freeSibling(file, 'damaged');
    if (!tryLink(file, keptAs)) copyWhole(descriptor, keptAs);
    for (const suffix of JOURNAL_SUFFIXES)
      if (existsSync(file + suffix)) renameSync(file + suffix, keptAs + suffix);
    renameSync(fresh, file);
    syncFolder(dirname(file));
    return { keptAs, lost };
  });
}

/** All our databases have the same header but for counts. With no count of pages, SQLite takes the file's length. */
function* withIntactHeader(descriptor: number): Generator<Buffer> {
  const empty = emptyDatabase();
  const header = empty.serialize().subarray(0, HEADER.bytes);
  empty.close();
  header.writeUInt32BE(0, HEADER.pageCount);
  yield header;
  yield* chunksOf(descriptor, HEADER.bytes);
}

function salvageFile(damagedFile: string, freshFile: string): string[] {
  const damaged = new Database(damagedFile, { readonly: true });
  const fresh = new Database(freshFile);
  try {
    // This lets SQLite pass over a table's entry that it cannot read, where it would refuse them all.
    damaged.unsafeMode().pragma('writable_schema = ON');
    // The file is thrown away if this fails, so it needs no journal beside it.
    fresh.pragma('journal_mode = MEMORY');
    return fresh.transaction(() => salvage(damaged, fresh))();
  } finally {
    damaged.close();
    fresh.close();
  }
}
