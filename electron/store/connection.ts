/**
 * The SQLite database that the window and the command line share. Nothing is opened until it is needed, or created
 * until something is saved. Every statement runs in a transaction, and every failure comes out as a `StoreError`.
 * It keeps SQLite's rollback journal: a write-ahead log works neither on a network disk nor in a read-only folder.
 */
import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { checkWritable, sweepPartialFiles } from '../engine/base/atomic-write.ts';
import { withoutChecksum } from './checksum.ts';
import { createDatabase, upgrade } from './database-file.ts';
import { checkContents, checkHeader, checkPages, checkTables, refuseNewer } from './integrity.ts';
import { corruptText, type StoredRow, type TableName } from './records.ts';
import { emptyDatabase, STORE_VERSION, versionOf } from './schema.ts';
import { asStoreError, damage, StoreError } from './store-error.ts';

const BUSY_TIMEOUT_MS = 30_000;

/**
 * Up to this size all of the file is checked as it is opened. A larger one would slow every command, so its pages
 * are checked before the first write, and each record as it is read.
 */
export const CHECKED_WHOLE_BYTES = 32 << 20;

interface Opened {
  database: Database.Database;
  /** Of the file, or nothing for the empty stand-in of one that does not exist yet. */
  inode?: bigint;
  hasIntactPages: boolean;
}

export class Connection {
  readonly file: string;
  private opened?: Opened;
  private current?: { database: Database.Database; isWriting: boolean };

  constructor(home: string) {
    this.file = join(home, 'setscope.db');
  }

  all<Found>(sql: string, ...values: unknown[]): Found[] {
    return this.transaction(false, (database) => database.prepare<unknown[], Found>(sql).all(...values));
  }

  run(sql: string, ...values: unknown[]): Database.RunResult {
    return this.transaction(true, (database) => database.prepare(sql).run(...values));
  }

  /** All of `work` is stored, or none of it. It takes the write lock first, so another program only makes it wait. */
  atomically<T>(work: () => T): T {
    return this.transaction(true, () => work());
  }

  /** All that `work` reads is of one moment. */
  reading<T>(work: () => T): T {
    return this.transaction(false, () => work());
  }

  /** Reads all of the file anew, whatever its size. Opening a small one has done that already. */
  checkAll(): void {
    this.close();
    this.transaction(false, (database) => {
      if (!this.opened?.hasIntactPages) checkContents(database, this.file);
    });
  }

  /** Reads one column of a row, which names it if it is damaged. */
  decoded<T>(table: TableName, row: object, stored: string, decode: (text: string) => T): T {
    const text = withoutChecksum(stored) ?? this.refuseCorrupt(table, row);
    try {
      return decode(text);
    } catch {
      return this.refuseCorrupt(table, row);
    }
  }

  refuseCorrupt(table: TableName, row?: object): never {
    throw damage(corruptText(table, row as StoredRow | undefined), this.file);
  }

  close(): void {
    this.opened?.database.close();
    this.opened = undefined;
  }

  private transaction<T>(isWriting: boolean, work: (database: Database.Database) => T): T {
    if (this.current) {
      if (isWriting && !this.current.isWriting) throw new Error('a read of the store tried to write');
      return work(this.current.database);
    }
    try {
      const opened = this.connect(isWriting);
      const { database } = opened;
      this.current = { database, isWriting };
      const checkedWork = database.transaction(() => {
        // A newer version may have migrated it since it was opened.
        refuseNewer(versionOf(database), this.file);
        if (isWriting && !opened.hasIntactPages) checkPages(database, this.file);
        opened.hasIntactPages ||= isWriting;
        return work(database);
      });
      return isWriting ? checkedWork.immediate() : checkedWork();
    } catch (error) {
      const failure = asStoreError(error, this.file);
      // The next call starts afresh, and so sees whether the fault has been mended.
      if (failure instanceof StoreError) this.close();
      throw failure;
    } finally {
      this.current = undefined;
    }
  }

  /** The file may have been made, deleted or replaced while a window stood open. */
  private connect(isWriting: boolean): Opened {
    const found = statSync(this.file, { bigint: true, throwIfNoEntry: false });
    if (!found && isWriting) {
      this.close();
      createDatabase(this.file);
      return (this.opened = this.open());
    }
    if (found && isWriting) checkWritable(this.file);
    if (found?.ino !== this.opened?.inode) this.close();
    return (this.opened ??= found ? this.open() : { database: emptyDatabase(), hasIntactPages: true });
  }

  private open(): Opened {
    const { file } = this;
    const { ino: inode, size } = statSync(file, { bigint: true });
    checkHeader(file);
    const database = new Database(file, { timeout: BUSY_TIMEOUT_MS, fileMustExist: true });
    try {
      const isSmall = size <= CHECKED_WHOLE_BYTES;
      const version = database.transaction(() => {
        checkTables(database, file);
        if (isSmall) checkContents(database, file);
        return versionOf(database);
      })();
      // A commit is the journal's removal, and only this level waits until that is on the disk.
      database.pragma('synchronous = EXTRA');
      if (version < STORE_VERSION) upgrade(database, file);
      sweepPartialFiles(dirname(file));
      return { database, inode, hasIntactPages: isSmall };
    } catch (error) {
      database.close();
      throw error;
    }
  }
}
