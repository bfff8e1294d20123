/** Makes the database's file, copies it, and brings it up to this version. A step that fails leaves nothing behind. */
import {
  closeSync,
  existsSync,
  fstatSync,
  linkSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type Database from 'better-sqlite3';
import { checkWritable, syncFolder, withPartialFile, writeSynced } from '../engine/base/atomic-write.ts';
import { checkContents, checkTables } from './integrity.ts';
import { emptyDatabase, migrate, STORE_VERSION, versionOf } from './schema.ts';

const CHUNK_BYTES = 1 << 20;

/** What SQLite keeps beside a database. */
export const JOURNAL_SUFFIXES = ['-journal', '-wal', '-shm'];

export function writeEmptyDatabase(file: string, mode?: number): void {
  const empty = emptyDatabase();
  writeSynced(file, [empty.serialize()], mode);
  empty.close();
}

/** It never replaces one that another program has just made. */
export function createDatabase(file: string): void {
  mkdirSync(dirname(file), { recursive: true });
  withPartialFile(dirname(file), (partial) => {
    writeEmptyDatabase(partial, 0o644);
    // The journal of a deleted database would be replayed into a whole new one, but is dropped beside an empty file.
    const hasJournal = JOURNAL_SUFFIXES.some((suffix) => existsSync(file + suffix));
    if (hasJournal || !tryLink(partial, file)) closeSync(openSync(file, 'a'));
  });
  syncFolder(dirname(file));
}

/** Makes a hard link. It returns false if the name is taken, or if the file system has no hard links. */
export function tryLink(file: string, newName: string): boolean {
  try {
    linkSync(file, newName);
    return true;
  } catch {
    return false;
  }
}

/** Such as `setscope-damaged.db`, or else `setscope-damaged-2.db`. */
export function freeSibling(file: string, label: string): string {
  for (let number = 1; ; number++) {
    const sibling = file.replace(/(\.db)?$/, `-${label}${number > 1 ? `-${number}` : ''}.db`);
    if (!existsSync(sibling)) return sibling;
  }
}

export function* chunksOf(descriptor: number, from = 0): Generator<Buffer> {
  const chunk = Buffer.alloc(CHUNK_BYTES);
  for (let at = from, length; (length = readSync(descriptor, chunk, 0, CHUNK_BYTES, at)) > 0; at += length)
    yield chunk.subarray(0, length);
}

/** The copy gets the file's permissions, and its bytes unless `chunks` are given. */
export function copyWhole(
  descriptor: number,
  copy: string,
  chunks: Iterable<Buffer> = chunksOf(descriptor),
): void {
  withPartialFile(dirname(copy), (partial) => {
    writeSynced(partial, chunks, fstatSync(descriptor).mode);
    renameSync(partial, copy);
  });
  syncFolder(dirname(copy));
}

/** First copies the file, byte for byte. Of several programs that start at once, one does both and the rest wait. */
export function upgrade(database: Database.Database, file: string): void {
  checkWritable(file);
  // Closing any descriptor of a file drops the process's locks on it, so this one outlives the transaction.
  const descriptor = openSync(file, 'r');
  let backup: string | undefined;
  const backUpAndMigrate = database.transaction(() => {
    const version = versionOf(database);
    checkTables(database, file);
    if (version === STORE_VERSION) return;
    checkContents(database, file);
    if (version > 0) {
      const name = freeSibling(file, `v${version}-backup`);
      // A user may have switched on the write-ahead log, and then the file alone is not the whole.
      const hasLog = database.pragma('journal_mode', { simple: true }) === 'wal';
      copyWhole(descriptor, name, hasLog ? [database.serialize()] : undefined);
      backup = name;
    }
    migrate(database);
  });
  try {
    backUpAndMigrate.immediate();
  } catch (error) {
    // While a journal is left, the old file is not yet as it was.
    if (backup !== undefined && !existsSync(`${file}-journal`)) rmSync(backup, { force: true });
    throw error;
  } finally {
    closeSync(descriptor);
  }
}
