/** The one place where a user's file becomes text, whatever its encoding, line ends or compression. */
import { readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { InputError, LIMITS, pastLimit } from '../base/index.ts';
import { aigerAsText, isBinaryAiger } from './aiger.ts';

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
};

/** Why the system refused a file, in plain words. */
export function systemCause(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return SYSTEM_CAUSES[code ?? ''] ?? message;
}

const tooLarge = (file: string): InputError =>
  new InputError(pastLimit('the file has', LIMITS.fileBytes, 'bytes'), { file });

/** Deflate shrinks nothing by more than this. */
const MAX_GZIP_RATIO = 1100;

export function readTextFile(file: string): string {
  let bytes: Buffer | undefined;
  try {
    const found = statSync(file);
    // A device would never end.
    if (found.size <= LIMITS.fileBytes && !found.isCharacterDevice()) bytes = readFileSync(file);
  } catch (error) {
    throw new InputError(systemCause(error), { file });
  }
  if (!bytes) throw tooLarge(file);
  return textOf(bytes, file);
}

export function textOf(content: Buffer, file: string): string {
  let bytes = content;
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    // Its last four bytes announce its size, unless it was cut short.
    const announced = bytes.length > 4 ? bytes.readUInt32LE(bytes.length - 4) : 0;
    if (announced > LIMITS.fileBytes && announced < MAX_GZIP_RATIO * bytes.length) throw tooLarge(file);
    try {
      bytes = gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes });
    } catch (error) {
      if (error instanceof RangeError) throw tooLarge(file);
      throw new InputError(`damaged gzip data (${(error as Error).message})`, { file });
    }
  }
  if (isBinaryAiger(bytes)) bytes = Buffer.from(aigerAsText(bytes, file));
  // DOS editors end a file with Ctrl+Z; joining files leaves byte-order marks inside.
  const text = decode(bytes).replaceAll('\x1a', '').replaceAll('\ufeff', '');
  if (text.includes('\0')) throw new InputError('this is binary data, not text', { file, line: 1 });
  return text.includes('\r') ? text.replace(/\r+\n?/g, lineEnds) : text;
}

const lineEnds = (run: string): string => (run.endsWith('\n') ? '\n' : '\n'.repeat(run.length));

function decode(bytes: Buffer): string {
  const startsWith = (first: number, second: number): boolean => bytes[0] === first && bytes[1] === second;
  // Without a mark, UTF-16 shows in the zero half of its first ASCII characters.
  if (startsWith(0xff, 0xfe) || (bytes[0] > 0 && bytes[1] === 0 && bytes[3] === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if (startsWith(0xfe, 0xff) || (bytes[0] === 0 && bytes[1] > 0 && bytes[2] === 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return bytes.toString('latin1');
  }
}
