/** Projects, with their runs and views. A netlist's text is stored once under its hash, however many use it. */
import type { AnalyzeResult } from '../api/analysis.ts';
import type { Choices, RunSummary, View } from '../api/projects.ts';
import { InputError, sha256 } from '../engine/base/index.ts';
import { withChecksum } from './checksum.ts';
import type { Connection } from './connection.ts';
import { completedResult, withLaterSettings } from './earlier-runs.ts';
import type { TableName } from './records.ts';

export interface StoredProject {
  id: number;
  name: string;
  netlist: string;
  /** Whether `netlist` is a path on this machine. */
  isLinked: boolean;
  source: string;
  choices: Choices;
  openedAt: string;
}

export interface StoredRun {
  source: string;
  createdAt: string;
  seconds: number;
  choices: Choices;
  result: AnalyzeResult;
}

type ProjectRow = Omit<StoredProject, 'isLinked' | 'choices'> & { isLinked: number; choices: string };
type RunRow = Omit<StoredRun, 'choices' | 'result'> &
  Record<'choices' | 'summary' | 'details', string> &
  Record<'id' | 'project', number>;

const stored = (value: object): string => withChecksum(JSON.stringify(value));

const rowOf = (project: Omit<StoredProject, 'id'> & { id?: number }): object => ({
  ...project,
  isLinked: Number(project.isLinked),
  choices: stored(project.choices),
});

/** A list of runs reads the summaries alone. */
function columnsOf({ library, method, seed, settings, fit, interval, ...details }: AnalyzeResult): string[] {
  return [{ library, method, seed, settings, fit, interval }, details].map(stored);
}

export class ProjectStore {
  private readonly db: Connection;

  constructor(db: Connection) {
    this.db = db;
  }

  /** Call it in one transaction with what is to refer to the text, or a deletion may sweep it away first. */
  saveSource(given: string): string {
    // Half a surrogate pair would come back as other characters, which would look like damage.
    const text = given.toWellFormed();
    const hash = sha256(text);
    this.db.run('INSERT OR IGNORE INTO sources VALUES (?, ?)', hash, text);
    return hash;
  }

  sourceText(hash: string): string {
    const row = this.db.all<{ text: string }>('SELECT text FROM sources WHERE hash = ?', hash).at(0);
    if (!row) throw new InputError('the netlist is no longer stored; its project has been deleted');
    return sha256(row.text) === hash ? row.text : this.db.refuseCorrupt('sources');
  }

  /** The last one opened comes first. */
  list(): StoredProject[] {
    return this.db
      .all<ProjectRow>('SELECT * FROM projects ORDER BY openedAt DESC, id DESC')
      .map((row) => this.projectOf(row));
  }

  get(id: number): StoredProject {
    const row = this.db.all<ProjectRow>('SELECT * FROM projects WHERE id = ?', id).at(0);
    if (!row) throw new InputError(`there is no project ${id}; it may have been deleted`);
    return this.projectOf(row);
  }

  add(project: Omit<StoredProject, 'id'>): number {
    const sql =
      'INSERT INTO projects VALUES (NULL, @name, @netlist, @isLinked, @source, @choices, @openedAt)';
    return Number(this.db.run(sql, rowOf(project)).lastInsertRowid);
  }

  update(
    id: number,
    changes: Partial<Pick<StoredProject, 'name' | 'source' | 'choices' | 'openedAt'>>,
  ): void {
    const sql =
      'UPDATE projects SET name = @name, source = @source, choices = @choices, openedAt = @openedAt WHERE id = @id';
    this.db.atomically(() => {
      const before = this.get(id);
      const [oldRow, newRow] = [before, { ...before, ...changes }].map(rowOf);
      if (JSON.stringify(oldRow) === JSON.stringify(newRow)) return;
      this.db.run(sql, newRow);
      if (changes.source !== undefined) this.sweepSources();
    });
  }

  remove(table: 'projects' | 'runs', id: number): void {
    this.db.atomically(() => {
      this.db.run(`DELETE FROM ${table} WHERE id = ?`, id);
      this.sweepSources();
    });
  }

  /** Newest first. */
  runsOf(project: number): RunSummary[] {
    const sql = `SELECT id, source, createdAt, seconds, summary,
      ifnull(json_array_length(choices, '$.changes'), 0) AS changeCount FROM runs WHERE project = ? ORDER BY id DESC`;
    return this.db
      .all<Pick<RunRow, 'id' | 'source' | 'createdAt' | 'seconds' | 'summary'>>(sql, project)
      .map(({ summary, ...row }) => ({
        ...withLaterSettings(this.parsed('runs', row, summary) as RunSummary),
        ...row,
      }));
  }

  getRun(id: number): StoredRun & { id: number; project: number } {
    const row = this.db.all<RunRow>('SELECT * FROM runs WHERE id = ?', id).at(0);
    if (!row) throw new InputError(`there is no run ${id}`);
    const { choices, summary, details, ...rest } = row;
    const result = completedResult({
      ...this.parsed('runs', row, summary),
      ...this.parsed('runs', row, details),
    }) as AnalyzeResult;
    return { ...rest, choices: this.parsed('runs', row, choices), result };
  }

  addRun(project: number, { source, createdAt, seconds, choices, result }: StoredRun): number {
    const values = [project, source, createdAt, seconds, stored(choices), ...columnsOf(result)];
    return Number(
      this.db.run('INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)', ...values).lastInsertRowid,
    );
  }

  updateRun(id: number, result: AnalyzeResult): void {
    this.db.run('UPDATE runs SET summary = ?, details = ? WHERE id = ?', ...columnsOf(result), id);
  }

  viewsOf(project: number): View[] {
    return this.db
      .all<{ view: string }>('SELECT name, view FROM views WHERE project = ? ORDER BY name', project)
      .map((row) => this.parsed('views', row, row.view) as View);
  }

  saveView(project: number, view: View): void {
    this.db.run('INSERT OR REPLACE INTO views VALUES (?, ?, ?)', project, view.name, stored(view));
  }

  removeView(project: number, name: string): void {
    this.db.run('DELETE FROM views WHERE project = ? AND name = ?', project, name);
  }

  namesUsing(library: string): string[] {
    const sql = `SELECT name FROM projects WHERE choices ->> 'library' = @library
      OR id IN (SELECT project FROM runs WHERE summary ->> 'library' = @library) ORDER BY name`;
    return this.db.all<{ name: string }>(sql, { library }).map(({ name }) => name);
  }

  renameLibrary(name: string, newName: string): void {
    for (const [table, column] of [
      ['projects', 'choices'],
      ['runs', 'choices'],
      ['runs', 'summary'],
    ] as const) {
      const users = `SELECT id, ${table === 'projects' ? 'name, ' : ''}${column} AS text FROM ${table} WHERE ${column} ->> 'library' = ?`;
      for (const row of this.db.all<{ id: number; text: string }>(users, name)) {
        const renamed = stored({ ...this.parsed(table, row, row.text), library: newName });
        this.db.run(`UPDATE ${table} SET ${column} = ? WHERE id = ?`, renamed, row.id);
      }
    }
  }

  private parsed(table: TableName, row: object, text: string): object {
    return this.db.decoded(table, row, text, JSON.parse) as object;
  }

  private projectOf(row: ProjectRow): StoredProject {
    return { ...row, isLinked: row.isLinked === 1, choices: this.parsed('projects', row, row.choices) };
  }

  private sweepSources(): void {
    this.db.run(
      'DELETE FROM sources WHERE hash NOT IN (SELECT source FROM projects UNION SELECT source FROM runs)',
    );
  }
}
