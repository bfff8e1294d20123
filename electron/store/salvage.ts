/** Copies every row that can still be read, and is intact, from a damaged database into an empty one. */
import Database from 'better-sqlite3';
import { sha256 } from '../engine/base/index.ts';
import { isIntactRow, recordName, type StoredRow, TABLE_NAMES, type TableName, tablesIn } from './records.ts';

/** A run of this many row numbers that cannot be reached ends the search for more. */
const MAX_ROW_GAP = 10_000;

const NO_CHOICES = '{}';

/** Returns what was lost, in words. */
export function salvage(damaged: Database.Database, fresh: Database.Database): string[] {
  const tables = ifReadable(() => tablesIn(damaged));
  if (!tables?.length) return ['everything: the list of its tables cannot be read'];
  const copier = new Copier(fresh);
  for (const table of TABLE_NAMES.filter((each) => tables.includes(each))) {
    const { ids, isComplete } = rowIdsOf(damaged, table);
    for (const id of ids)
      copier.copy(
        table,
        ifReadable(() =>
          damaged.prepare<[bigint], StoredRow>(`SELECT * FROM ${table} WHERE rowid = ?`).get(id),
        ),
      );
    if (!isComplete) copier.lose(`perhaps more ${table.replace('_', ' ')}, on pages that cannot be read`);
  }
  return Array.from(copier.losses, ([what, count]) => (count > 1 ? `${what} (${count} times)` : what));
}

function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Database.SqliteError) return undefined;
    throw error;
  }
}

/** A scan stops at a broken page, so it starts again beyond it. */
function rowIdsOf(database: Database.Database, table: TableName): { ids: Set<bigint>; isComplete: boolean } {
  const ids = new Set<bigint>();
  let from = 0n;
  let isComplete = true;
  for (let gap = 0; gap < MAX_ROW_GAP; gap++, from++) {
    const hasEnded = ifReadable(() => {
      const scan = database.prepare<[bigint], bigint>(
        `SELECT rowid FROM ${table} NOT INDEXED WHERE rowid >= ?`,
      );
      for (const id of scan.pluck().safeIntegers().iterate(from)) {
        if (!ids.has(id) && id >= from && id < from + BigInt(MAX_ROW_GAP)) {
          from = id;
          gap = 0;
        }
        ids.add(id);
      }
      return true;
    });
    if (hasEnded) break;
    isComplete = false;
  }
  return { ids, isComplete };
}

class Copier {
  readonly losses = new Map<string, number>();
  private readonly fresh: Database.Database;

  constructor(fresh: Database.Database) {
    this.fresh = fresh;
  }

  lose(what: string): void {
    this.losses.set(what, (this.losses.get(what) ?? 0) + 1);
  }

  copy(table: TableName, found?: StoredRow): void {
    let row = found;
    // Its runs are worth more than its settings.
    if (row && table === 'projects' && !isIntactRow(table, row)) {
      this.lose(`the settings of ${recordName(table, row)}`);
      row = { ...row, choices: NO_CHOICES };
    }
    if (!row || !isIntactRow(table, row) || !this.insert(table, this.withParents(table, row)))
      this.lose(recordName(table, row));
  }

  /** A row outlives what it refers to: an empty netlist, or a bare project, stands in. */
  private withParents(table: TableName, row: StoredRow): StoredRow {
    const lacks = (sql: string, value: unknown): boolean => this.fresh.prepare(sql).get(value) === undefined;
    if ('project' in row && lacks('SELECT 1 FROM projects WHERE id = ?', row.project))
      this.insert('projects', {
        id: row.project,
        name: `recovered ${String(row.project)}`,
        netlist: 'unknown.v',
        isLinked: 0,
        source: this.emptySource(),
        choices: NO_CHOICES,
        openedAt: new Date().toISOString(),
      });
    if (
      (table !== 'projects' && table !== 'runs') ||
      !lacks('SELECT 1 FROM sources WHERE hash = ?', row.source)
    )
      return row;
    this.lose(`the netlist of ${recordName(table, row)}`);
    return { ...row, source: this.emptySource() };
  }

  private emptySource(): string {
    this.insert('sources', { hash: sha256(''), text: '' });
    return sha256('');
  }

  /** By position, so that no name from the damaged file reaches the SQL. */
  private insert(table: TableName, row: StoredRow): boolean {
    const values = Object.values(row);
    try {
      this.fresh.prepare(`INSERT INTO ${table} VALUES (${values.map(() => '?').join()})`).run(values);
      return true;
    } catch (error) {
      if (error instanceof Database.SqliteError && /^SQLITE_(CONSTRAINT|MISMATCH|ERROR)/.test(error.code))
        return false;
      throw error;
    }
  }
}
