/** For each table, how to tell a damaged row, and what to call it. */
import type Database from 'better-sqlite3';
import { quoted, sha256 } from '../engine/base/index.ts';
import { isIntactText } from './checksum.ts';
import { decodeTables } from './encoding.ts';

export type StoredRow = Record<string, unknown>;

interface RecordKind {
  /** Of a row that cannot be read at all. */
  noun: string;
  nameOf?: (row: StoredRow) => string;
  isIntact?: (row: StoredRow) => boolean;
}

/** A table comes after those that it refers to. */
export const RECORDS = {
  libraries: {
    noun: 'a library',
    nameOf: ({ name }) => `library ${quoted(String(name))}`,
    isIntact: ({ source }) => isIntactText(source),
  },
  characterizations: {
    noun: 'a cached measurement',
    isIntact: ({ tables }) => Buffer.isBuffer(tables) && decodeTables(tables) !== undefined,
  },
  cell_records: { noun: "a cell's status" },
  preferences: { noun: 'a preference of the window' },
  sources: {
    noun: 'the copy of a netlist',
    isIntact: ({ hash, text }) => typeof text === 'string' && sha256(text) === hash,
  },
  projects: {
    noun: 'a project',
    nameOf: ({ name }) => `project ${quoted(String(name))}`,
    isIntact: ({ choices }) => isIntactText(choices),
  },
  runs: {
    noun: 'a run',
    nameOf: ({ id }) => `run ${String(id)}`,
    isIntact: ({ choices, summary, details }) => [choices, summary, details].every(isIntactText),
  },
  views: {
    noun: 'a view',
    nameOf: ({ name }) => `view ${quoted(String(name))}`,
    isIntact: ({ view }) => isIntactText(view),
  },
} satisfies Record<string, RecordKind>;

export type TableName = keyof typeof RECORDS;

export const TABLE_NAMES = Object.keys(RECORDS) as TableName[];

export const recordName = (table: TableName, row?: StoredRow): string =>
  (row && (RECORDS[table] as RecordKind).nameOf?.(row)) ?? RECORDS[table].noun;

export const isIntactRow = (table: TableName, row: StoredRow): boolean =>
  (RECORDS[table] as RecordKind).isIntact?.(row) ?? true;

export const corruptText = (table: TableName, row?: StoredRow): string =>
  `${recordName(table, row)} is corrupt`;

/** An older version has fewer. */
export function tablesIn(database: Database.Database): TableName[] {
  const names = database.prepare('SELECT name FROM sqlite_schema').pluck().all();
  return TABLE_NAMES.filter((table) => names.includes(table));
}
