/** Turns a failure of SQLite or of the disk into its cause, and what the user can do about it. */
import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import type { StoreFailure } from '../api/store.ts';
import { checkWritable, writeCause } from '../engine/base/atomic-write.ts';

const ELSEWHERE = 'set SETSCOPE_HOME to another folder';

const ADVICE: Record<StoreFailure['kind'], string> = {
  full: `Free some space, or ${ELSEWHERE}.`,
  readOnly: `Allow writing to the file and its folder, or ${ELSEWHERE}.`,
  damaged: '`setscope store recover` copies all that is readable into a new one.',
  newer: `Use the newer SETscope, or ${ELSEWHERE}.`,
  locked: 'Let that program finish, and try again.',
  refused: `Mend that, or ${ELSEWHERE}.`,
};

/** It is no `InputError`, which the engine may take for the fault of one cell, and go on without that cell. */
export class StoreError extends Error {
  readonly failure: StoreFailure;

  constructor(kind: StoreFailure['kind'], cause: string, file: string) {
    super(`${file}: ${cause}. The database is left as it was. ${ADVICE[kind]}`);
    this.name = 'StoreError';
    this.failure = { kind, file, cause, advice: ADVICE[kind] };
  }
}

export const BROKEN_PAGES = 'some of its pages are malformed or missing';

export const damage = (detail: string, file: string): StoreError =>
  new StoreError('damaged', `the database is damaged: ${detail}`, file);

export const isDamage = (error: unknown): boolean =>
  error instanceof StoreError && error.failure.kind === 'damaged';

const KINDS: Partial<Record<string, StoreFailure['kind']>> = {
  ENOSPC: 'full',
  EDQUOT: 'full',
  EFBIG: 'full',
  EROFS: 'readOnly',
  EACCES: 'readOnly',
  EPERM: 'readOnly',
};

/** Any other error comes back as it is. */
export function asStoreError(error: unknown, file: string): unknown {
  if (error instanceof Database.SqliteError) return ofSqlite(error.code, error.message, file);
  const { code = '', syscall, path } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return error;
  if (code === 'ENOTDIR' || code === 'EEXIST')
    return new StoreError('refused', 'a file stands where its folder should be', file);
  if (code === 'EACCES' && syscall !== 'access' && path === file)
    return new StoreError('refused', 'it cannot be read: permission denied', file);
  const kind = KINDS[code] ?? 'refused';
  const verb = kind === 'refused' ? 'it cannot be used' : 'nothing can be saved';
  return new StoreError(kind, `${verb}: ${writeCause(error)}`, file);
}

function ofSqlite(code: string, message: string, file: string): unknown {
  if (code === 'SQLITE_NOTADB') return damage('its header is not that of a database', file);
  if (code.startsWith('SQLITE_CORRUPT') || /unsupported file format|malformed JSON/.test(message))
    return damage(BROKEN_PAGES, file);
  if (code.startsWith('SQLITE_BUSY'))
    return new StoreError('locked', 'another program keeps it locked', file);
  // SQLite does not pass on the system's reason, so the system is asked again.
  try {
    if (/READONLY|CANTOPEN|PERM/.test(code)) checkWritable(file);
    if (code === 'SQLITE_FULL' || (/CANTOPEN|IOERR/.test(code) && isDiskFull(dirname(file))))
      return new StoreError('full', 'nothing can be saved: the disk is full', file);
  } catch (refusal) {
    return asStoreError(refusal, file);
  }
  return /IOERR_(WRITE|FSYNC)/.test(code)
    ? new StoreError(
        'full',
        'nothing can be saved: the disk is failing, or a quota or size limit is reached',
        file,
      )
    : new StoreError('refused', `it cannot be used: ${message}`, file);
}

/** A file system that keeps no count of blocks or of files states a total of zero. */
function isDiskFull(folder: string): boolean {
  const { blocks, bavail, files, ffree } = statfsSync(folder);
  return (blocks > 0 && bavail === 0) || (files > 0 && ffree === 0);
}
