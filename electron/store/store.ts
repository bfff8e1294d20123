/** Imported libraries, the characterization cache and the window's preferences. */
import envPaths from 'env-paths';
import type { LibrarySource } from '../engine/cells/library.ts';
import type { Cache, CellRecord, Tables } from '../engine/workshop.ts';
import { Connection } from './connection.ts';
import { decodeLibrary, decodeTables, encodeLibrary, encodeTables } from './encoding.ts';
import { ProjectStore } from './projects.ts';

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

  get(key: string): Tables | undefined {
    const row = this.db
      .all<{ tables: Buffer }>('SELECT tables FROM characterizations WHERE key = ?', key)
      .at(0);
    return row && decodeTables(row.tables);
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
    return row && { text: row.source, read: () => decodeLibrary(row.source) };
  }

  saveLibrary(source: LibrarySource): void {
    this.db.run(
      'INSERT OR REPLACE INTO libraries VALUES (?, ?, ?)',
      source.name,
      source.vdd,
      encodeLibrary(source),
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
    for (const entry of Object.entries(preferences))
      this.db.run('INSERT OR REPLACE INTO preferences VALUES (?, ?)', ...entry);
    const rows = this.db.all<{ key: string; value: string }>('SELECT * FROM preferences');
    return Object.fromEntries(rows.map(({ key, value }) => [key, value]));
  }

  close(): void {
    this.db.close();
  }
}
