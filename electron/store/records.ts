/** For each table, how to tell a damaged row, and what to call it. */
import type Database from 'better-sqlite3';
import { quoted } from '../engine/base/input-error.ts';
import { decodeTables, sourceHash } from './encoding.ts';
import { isSoundText } from './seal.ts';

export type Row = Record<string, unknown>;

interface RecordKind {
  /** Of a row that cannot be read at all. */
  noun: string;
  nameOf?: (row: Row) => string;
  isSound?: (row: Row) => boolean;
}

/** A table comes after those that it refers to. */
export const RECORDS = {
  libraries: {
    noun: 'a library',
    nameOf: ({ name }) => `library ${quoted(String(name))}`,
    isSound: ({ source }) => isSoundText(source),
  },
  characterizations: {
    noun: 'a cached measurement',
    isSound: ({ tables }) => Buffer.isBuffer(tables) && decodeTables(tables) !== undefined,
  },
  cell_records: { noun: "a cell's status" },
  preferences: { noun: 'a preference of the window' },
  sources: {
    noun: 'the copy of a netlist',
    isSound: ({ hash, text }) => typeof text === 'string' && sourceHash(text) === hash,
  },
  projects: {
    noun: 'a project',
    nameOf: ({ name }) => `project ${quoted(String(name))}`,
    isSound: ({ choices }) => isSoundText(choices),
  },
  runs: {
    noun: 'a run',
    nameOf: ({ id }) => `run ${String(id)}`,
    isSound: ({ choices, summary, details }) => [choices, summary, details].every(isSoundText),
  },
  views: {
    noun: 'a view',
    nameOf: ({ name }) => `view ${quoted(String(name))}`,
    isSound: ({ view }) => isSoundText(view),
  },
} satisfies Record<string, RecordKind>;

export type TableName = keyof typeof RECORDS;

export const TABLE_NAMES = Object.keys(RECORDS) as TableName[];

export const recordName = (table: TableName, row?: Row): string =>
  (row && (RECORDS[table] as RecordKind).nameOf?.(row)) ?? RECORDS[table].noun;

export const isSoundRow = (table: TableName, row: Row): boolean =>
  (RECORDS[table] as RecordKind).isSound?.(row) ?? true;

export const corruptText = (table: TableName, row?: Row): string => `${recordName(table, row)} is corrupt`;

/** An older version has fewer. */
export function tablesIn(database: Database.Database): TableName[] {
  const names = database.prepare('SELECT name FROM sqlite_schema').pluck().all();
  return TABLE_NAMES.filter((table) => names.includes(table));
}
