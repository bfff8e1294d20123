/** The tables of each version of the database. The version is SQLite's `user_version`. */
import Database from 'better-sqlite3';

/** Step i takes a database from `user_version` i to i + 1. Add steps, each with a fixture; never change one. */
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

export const STORE_VERSION = MIGRATIONS.length;

export const versionOf = (database: Database.Database): number =>
  database.pragma('user_version', { simple: true }) as number;

/** Call it in a transaction. */
export function migrate(database: Database.Database, version: number = STORE_VERSION): void {
  for (const step of MIGRATIONS.slice(versionOf(database), version)) database.exec(step);
  database.pragma(`user_version = ${version}`);
}

/** Makes a database in memory that has the tables of a version, and no rows. */
export function emptyDatabase(version: number = STORE_VERSION): Database.Database {
  const database = new Database(':memory:');
  migrate(database, version);
  return database;
}

/** Whether it has the tables that its version promises. A user may have added more, once it is ours. */
export function hasItsTables(database: Database.Database): boolean {
  const statementsOf = (each: Database.Database): string[] =>
    each
      .prepare<[], string>("SELECT type || name || tbl_name || ifnull(sql, '') FROM sqlite_schema")
      .pluck()
      .all()
      .map((sql) => sql.replace(/\s+/g, ' '));
  const version = versionOf(database);
  const found = statementsOf(database);
  if (version <= 0) return version === 0 && found.length === 0;
  const model = emptyDatabase(version);
  const wanted = statementsOf(model);
  model.close();
  return wanted.every((sql) => found.includes(sql));
}
