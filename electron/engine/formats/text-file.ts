/** The one place where a user's file becomes text, whatever its encoding, line ends or compression. */
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../input-error.ts';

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

export function readTextFile(file: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new InputError(systemCause(error), { file });
  }
  return textOf(bytes, file);
}

export function textOf(content: Buffer, file: string): string {
  let bytes = content;
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    try {
      bytes = gunzipSync(bytes);
    } catch (error) {
      throw new InputError(`damaged gzip data (${(error as Error).message})`, { file });
    }
  }
  // DOS editors end a file with Ctrl+Z; joining files leaves byte-order marks inside.
  const text = decode(bytes)
    .replaceAll('\x1a', '')
    .replaceAll('\ufeff', '')
    .replace(/\r+\n?/g, lineEnds);
  if (text.includes('\0')) throw new InputError('this is binary data, not text', { file, line: 1 });
  return text;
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
