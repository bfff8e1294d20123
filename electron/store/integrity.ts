/** Looks for damage, and for a version that is too new. It writes nothing, and throws `StoreError` at what it finds. */
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import Database from 'better-sqlite3';
import { corruptText, isIntactRow, type StoredRow, tablesIn } from './records.ts';
import { hasItsTables, STORE_VERSION, versionOf } from './schema.ts';
import { BROKEN_PAGES, damage, StoreError } from './store-error.ts';

/** Offsets in the header, from SQLite's file format. */
export const HEADER = { writeVersion: 18, pageCount: 28, userVersion: 60, bytes: 100 };
const MAGIC = 'SQLite format 3\0';

export function refuseNewer(version: number, file: string): void {
  if (version <= STORE_VERSION) return;
  const versions = `its format is ${version}, and this one reads up to ${STORE_VERSION}`;
  throw new StoreError('newer', `a newer SETscope wrote this database: ${versions}`, file);
}

/** Comes before SQLite sees the file: merely opening a newer one might replay its journal into it. */
export function checkHeader(file: string): void {
  const header = Buffer.alloc(HEADER.bytes);
  const descriptor = openSync(file, 'r');
  let length: number;
  try {
    length = readSync(descriptor, header);
  } finally {
    closeSync(descriptor);
  }
  // SQLite would take a file of one byte for an empty one, and write over it.
  if (length > 0 && length < HEADER.bytes) throw damage('it is cut short', file);
  if (header.toString('latin1', 0, MAGIC.length) !== MAGIC) return;
  refuseNewer(header.readInt32BE(HEADER.userVersion), file);
  if (header[HEADER.writeVersion] > 2) throw damage('its header is malformed', file);
  if (!existsSync(`${file}-wal`)) return;
  // We keep no write-ahead log, but a later version may, with its version number still in there.
  const reader = new Database(file, { readonly: true });
  try {
    refuseNewer(versionOf(reader), file);
  } finally {
    reader.close();
  }
}

export function checkTables(database: Database.Database, file: string): void {
  refuseNewer(versionOf(database), file);
  if (!hasItsTables(database)) throw damage("its tables are not SETscope's", file);
}

/** Reads every page. */
export function checkPages(database: Database.Database, file: string): void {
  if (database.pragma('integrity_check(1)', { simple: true }) !== 'ok') throw damage(BROKEN_PAGES, file);
  if (database.prepare('PRAGMA foreign_key_check').get() !== undefined)
    throw damage('a record refers to one that is missing', file);
}

/** Reads every page, and then checks every record. */
export function checkContents(database: Database.Database, file: string): void {
  checkPages(database, file);
  for (const table of tablesIn(database))
    for (const row of database.prepare<[], StoredRow>(`SELECT * FROM ${table}`).iterate())
      if (!isIntactRow(table, row)) throw damage(corruptText(table, row), file);
}
