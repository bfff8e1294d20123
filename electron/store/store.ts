/** Imported libraries, the characterization cache and the window's preferences. */
import { statSync } from 'node:fs';
import envPaths from 'env-paths';
import type { Result } from '../api/contract.ts';
import type { StoreContents } from '../api/store.ts';
import type { Cache, CellRecord, Tables } from '../engine/base/index.ts';
import type { LibrarySource } from '../engine/model/library/library.ts';
import { withChecksum } from './checksum.ts';
import { Connection } from './connection.ts';
import { decodeLibrary, decodeTables, encodeLibrary, encodeTables } from './encoding.ts';
import { ProjectStore } from './projects.ts';
import { replaceDamaged } from './recovery.ts';
import { STORE_VERSION } from './schema.ts';
import { isDamage } from './store-error.ts';

export const homeFolder = (): string =>
  process.env.SETSCOPE_HOME || envPaths('setscope', { suffix: '' }).data;

export class Store implements Cache {
  readonly projects: ProjectStore;
  private readonly db: Connection;

  constructor(home: string) {
    this.db = new Connection(home);
    this.projects = new ProjectStore(this.db);
  }

  atomically<T>(work: () => T): T {
    return this.db.atomically(work);
  }

  reading<T>(work: () => T): T {
    return this.db.reading(work);
  }

  get(key: string): Tables | undefined {
    const row = this.db
      .all<{ tables: Buffer }>('SELECT tables FROM characterizations WHERE key = ?', key)
      .at(0);
    return row && (decodeTables(row.tables) ?? this.db.refuseCorrupt('characterizations'));
  }

  has(key: string): boolean {
    return this.db.all('SELECT 1 FROM characterizations WHERE key = ?', key).length > 0;
  }

  put(key: string, tables: Tables): void {
    this.db.run('INSERT OR REPLACE INTO characterizations VALUES (?, ?)', key, encodeTables(tables));
  }

  note(record: CellRecord): void {
    const values = '@library, @cell, @vdd, @temperatureC, @tauPs, @cellHash, @key, @failure';
    this.db.run(`INSERT OR REPLACE INTO cell_records VALUES (${values})`, record);
  }

  recordsOf(library: string): CellRecord[] {
    return this.db.all(
      'SELECT * FROM cell_records WHERE library = ? ORDER BY vdd, temperatureC, tauPs',
      library,
    );
  }

  listLibraries(): { name: string; vdd: number }[] {
    return this.db.all('SELECT name, vdd FROM libraries ORDER BY name');
  }

  /** `text` changes whenever the library does. */
  findLibrary(name: string): { text: string; read(): LibrarySource } | undefined {
    const row = this.db.all<{ source: string }>('SELECT source FROM libraries WHERE name = ?', name).at(0);
    if (!row) return undefined;
    const text = this.db.decoded('libraries', { name }, row.source, String);
    return { text, read: () => this.db.decoded('libraries', { name }, text, decodeLibrary) };
  }

  saveLibrary(source: LibrarySource): void {
    this.db.run(
      'INSERT OR REPLACE INTO libraries VALUES (?, ?, ?)',
      source.name,
      source.vdd,
      withChecksum(encodeLibrary(source)),
    );
  }

  renameLibrary(name: string, newName: string): void {
    this.atomically(() => {
      const source = this.findLibrary(name)?.read();
      if (!source) return;
      this.db.run('DELETE FROM libraries WHERE name = ?', name);
      this.saveLibrary({ ...source, name: newName });
      this.db.run('UPDATE OR REPLACE cell_records SET library = ? WHERE library = ?', newName, name);
      this.projects.renameLibrary(name, newName);
    });
  }

  removeLibrary(name: string): boolean {
    return this.atomically(() => {
      this.db.run('DELETE FROM cell_records WHERE library = ?', name);
      return this.db.run('DELETE FROM libraries WHERE name = ?', name).changes > 0;
    });
  }

  /** Stores those that it is given, and returns all. */
  remember(preferences: Record<string, string>): Record<string, string> {
    const entries = Object.entries(preferences);
    if (entries.length > 0)
      this.atomically(() => {
        for (const entry of entries)
          this.db.run('INSERT OR REPLACE INTO preferences VALUES (?, ?)', ...entry);
      });
    const rows = this.db.all<{ key: string; value: string }>('SELECT * FROM preferences');
    return Object.fromEntries(rows.map(({ key, value }) => [key, value]));
  }

  /** Throws at any damage. */
  check(): Result<'checkStore'> {
    const { file } = this.db;
    this.db.checkAll();
    const counts = ['libraries', 'projects', 'runs', 'views', 'characterizations'].map(
      (table) => `(SELECT count(*) FROM ${table}) AS ${table}`,
    );
    const [contents] = this.db.all<StoreContents>(`SELECT ${counts.join()}`);
    const bytes = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
    return { file, version: STORE_VERSION, bytes, contents };
  }

  /** An intact database is not touched. */
  recover(): Result<'recoverStore'> {
    try {
      return { ...this.check(), lost: [] };
    } catch (error) {
      if (!isDamage(error)) throw error;
    }
    const outcome = replaceDamaged(this.db.file);
    return { ...this.check(), ...outcome };
  }

  close(): void {
    this.db.close();
  }
}
