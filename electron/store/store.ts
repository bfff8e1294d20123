/** The SQLite database that the window and the command line share: imported libraries, and the characterization cache. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import envPaths from 'env-paths';
import type { LibrarySource } from '../engine/cells/library.ts';
import { systemCause } from '../engine/formats/text-file.ts';
import { InputError } from '../engine/input-error.ts';
import type { Cache, Tables } from '../engine/workshop.ts';
import { decodeLibrary, decodeTables, encodeLibrary, encodeTables } from './encoding.ts';

/** Step i takes a database from `user_version` i to i + 1. Add steps; never change one. */
const MIGRATIONS = [
  `CREATE TABLE libraries (name TEXT PRIMARY KEY, vdd REAL NOT NULL, source TEXT NOT NULL) STRICT;
   CREATE TABLE characterizations (key TEXT PRIMARY KEY, tables BLOB NOT NULL) STRICT;`,
];
const BUSY_TIMEOUT_MS = 30_000;

export const homeFolder = (): string =>
  process.env.SETSCOPE_HOME || envPaths('setscope', { suffix: '' }).data;

export class Store implements Cache {
  private readonly home: string;
  private readonly file: string;
  private database?: Database.Database;

  /** Nothing is opened or created until it is needed. */
  constructor(home: string) {
    this.home = home;
    this.file = join(home, 'setscope.db');
  }

  get(key: string): Tables | undefined {
    const blob = this.use((db) =>
      db.prepare<[string], Buffer>('SELECT tables FROM characterizations WHERE key = ?').pluck().get(key),
    );
    return blob && decodeTables(blob);
  }

  put(key: string, tables: Tables): void {
    this.use((db) =>
      db.prepare('INSERT OR REPLACE INTO characterizations VALUES (?, ?)').run(key, encodeTables(tables)),
    );
  }

  listLibraries(): { name: string; vdd: number }[] {
    return this.use((db) =>
      db.prepare<[], { name: string; vdd: number }>('SELECT name, vdd FROM libraries ORDER BY name').all(),
    );
  }

  /** `text` changes whenever the library does. */
  findLibrary(name: string): { text: string; read(): LibrarySource } | undefined {
    const text = this.use((db) =>
      db.prepare<[string], string>('SELECT source FROM libraries WHERE name = ?').pluck().get(name),
    );
    return text === undefined ? undefined : { text, read: () => decodeLibrary(text) };
  }

  saveLibrary(source: LibrarySource): void {
    const row = [source.name, source.vdd, encodeLibrary(source)];
    this.use((db) => db.prepare('INSERT OR REPLACE INTO libraries VALUES (?, ?, ?)').run(row));
  }

  removeLibrary(name: string): boolean {
    return this.use((db) => db.prepare('DELETE FROM libraries WHERE name = ?').run(name).changes > 0);
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
  }

  private use<T>(work: (database: Database.Database) => T): T {
    try {
      return work((this.database ??= this.open()));
    } catch (error) {
      if (!(error instanceof Database.SqliteError)) throw error;
      throw new InputError(`the database cannot be used: ${error.message}`, { file: this.file });
    }
  }

  private open(): Database.Database {
    try {
      mkdirSync(this.home, { recursive: true });
    } catch (error) {
      throw new InputError(`the data folder cannot be made: ${systemCause(error)}`, { file: this.home });
    }
    const database = new Database(this.file, { timeout: BUSY_TIMEOUT_MS });
    const version = (): number => database.pragma('user_version', { simple: true }) as number;
    try {
      if (version() > MIGRATIONS.length)
        throw new InputError('a newer SETscope wrote this database; it is left as it is', {
          file: this.file,
        });
      const migrate = database.transaction(() => {
        for (const step of MIGRATIONS.slice(version())) database.exec(step);
        database.pragma(`user_version = ${MIGRATIONS.length}`);
      });
      // Two programs may start at once; the second then finds the work done.
      if (version() < MIGRATIONS.length) migrate.immediate();
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  }
}
