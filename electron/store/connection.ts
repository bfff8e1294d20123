/** The SQLite database that the window and the command line share. Nothing is opened or created until it is needed. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { systemCause } from '../engine/formats/text-file.ts';
import { InputError } from '../engine/input-error.ts';

/** Step i takes a database from `user_version` i to i + 1. Add steps; never change one. */
const MIGRATIONS = [
  `CREATE TABLE libraries (name TEXT PRIMARY KEY, vdd REAL NOT NULL, source TEXT NOT NULL) STRICT;
   CREATE TABLE characterizations (key TEXT PRIMARY KEY, tables BLOB NOT NULL) STRICT;`,
  `CREATE TABLE cell_records (
     library TEXT NOT NULL, cell TEXT NOT NULL, vdd REAL NOT NULL, temperatureC REAL NOT NULL, tauPs REAL NOT NULL,
     cellHash TEXT NOT NULL, key TEXT NOT NULL, failure TEXT, PRIMARY KEY (library, vdd, temperatureC, tauPs, cell)) STRICT;
   CREATE TABLE preferences (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
   CREATE TABLE sources (hash TEXT PRIMARY KEY, text TEXT NOT NULL) STRICT;
   CREATE TABLE projects (
     id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, netlist TEXT NOT NULL, isLinked INTEGER NOT NULL,
     source TEXT NOT NULL REFERENCES sources, choices TEXT NOT NULL, openedAt TEXT NOT NULL) STRICT;
   CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT, project INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE,
     source TEXT NOT NULL REFERENCES sources, createdAt TEXT NOT NULL, seconds REAL NOT NULL,
     choices TEXT NOT NULL, summary TEXT NOT NULL, details TEXT NOT NULL) STRICT;
   CREATE INDEX runs_by_project ON runs (project);
   CREATE TABLE views (
     project INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE, name TEXT NOT NULL, view TEXT NOT NULL,
     PRIMARY KEY (project, name)) STRICT;`,
];
const BUSY_TIMEOUT_MS = 30_000;

export class Connection {
  private readonly home: string;
  private readonly file: string;
  private database?: Database.Database;

  constructor(home: string) {
    this.home = home;
    this.file = join(home, 'setscope.db');
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.use((db) => db.prepare<unknown[], Row>(sql).all(...values));
  }

  run(sql: string, ...values: unknown[]): Database.RunResult {
    return this.use((db) => db.prepare(sql).run(...values));
  }

  /** All of `work` is stored, or none of it. It takes the write lock first, so another program only makes it wait. */
  atomically<T>(work: () => T): T {
    return this.use((db) => db.transaction(work).immediate());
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
