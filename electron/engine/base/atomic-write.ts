/**
 * Writes files so that their name never stands for half of one. It throws the system's own errors.
 * write-file-atomic and atomically would not do: on a full disk both take a short write for a whole one.
 */
import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

const PARTIAL_NAME = /^\.setscope-(\d+)-\d+\.partial$/;

const WRITE_CAUSES: Partial<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EFBIG: 'it would pass the limit on file size',
  EROFS: 'the disk is read-only',
  EACCES: 'permission denied; it or its folder is read-only',
  EPERM: 'permission denied; it or its folder is read-only',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'this is a folder, not a file',
  ENAMETOOLONG: 'the name is too long',
};

/** Why the system refused a write, in plain words. */
export function writeCause(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return WRITE_CAUSES[code] ?? message;
}

let partialCount = 0;

/** Lends `work` an unused name in the folder, and removes whatever it leaves under that name. */
export function withPartialFile<T>(folder: string, work: (partial: string) => T): T {
  sweepPartialFiles(folder);
  const partial = join(folder, `.setscope-${process.pid}-${partialCount++}.partial`);
  try {
    return work(partial);
  } finally {
    unlessRefused(() => rmSync(partial));
  }
}

/** Removes those that a killed process left. */
export function sweepPartialFiles(folder: string): void {
  for (const name of unlessRefused(() => readdirSync(folder)) ?? []) {
    const owner = PARTIAL_NAME.exec(name)?.[1];
    if (owner !== undefined && !isRunning(Number(owner))) unlessRefused(() => rmSync(join(folder, name)));
  }
}

function isRunning(processId: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** It returns once the disk has all of it. */
export function writeSynced(file: string, chunks: Iterable<string | Uint8Array>, mode?: number): void {
  const descriptor = openSync(file, 'w', mode);
  try {
    for (const chunk of chunks) writeFileSync(descriptor, chunk);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Makes a new name last through a power cut. Windows has no such call, and needs none. */
export function syncFolder(folder: string): void {
  unlessRefused(() => {
    const descriptor = openSync(folder, 'r');
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}

/** Throws if `writeWholeFile` is sure to be refused. */
export function checkWritable(file: string): void {
  const found = statSync(file, { throwIfNoEntry: false });
  if (found) accessSync(file, constants.W_OK);
  if (!found || found.isFile()) accessSync(dirname(found ? realpathSync(file) : file), constants.W_OK);
}

/** An earlier file stays until this one is complete, and passes on its permissions. A link stays a link. */
export function writeWholeFile(file: string, content: string | Uint8Array): void {
  checkWritable(file);
  const found = statSync(file, { throwIfNoEntry: false });
  // A pipe or a device must not be replaced by a file.
  if (found && !found.isFile()) return writeFileSync(file, content);
  const target = found ? realpathSync(file) : file;
  withPartialFile(dirname(target), (partial) => {
    writeSynced(partial, [content], found?.mode);
    if (found) unlessRefused(() => chmodSync(partial, found.mode));
    renameSync(partial, target);
  });
  syncFolder(dirname(target));
}

/** For steps whose failure harms nothing. */
function unlessRefused<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
