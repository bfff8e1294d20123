/**
 * A checksum on stored JSON, as SQLite notices no damage inside a value. It is spelled in blanks, which JSON ignores,
 * so it needs no new format: a text that an earlier release wrote or rewrote just has none.
 */
import { crc32 } from 'node:zlib';

const CHECKSUM_LENGTH = 33;

/** A line end, then a space or a tab for each bit. */
const checksumOf = (text: string): string =>
  `\n${crc32(text).toString(2).padStart(32, '0').replaceAll('0', ' ').replaceAll('1', '\t')}`;

export const withChecksum = (text: string): string => text + checksumOf(text);

const hasChecksum = (stored: string): boolean => /\s/.test(stored.slice(-1));

/** The text without its checksum, or nothing if that does not match. */
export function withoutChecksum(stored: string): string | undefined {
  if (!hasChecksum(stored)) return stored;
  const text = stored.slice(0, -CHECKSUM_LENGTH);
  return stored.slice(-CHECKSUM_LENGTH) === checksumOf(text) ? text : undefined;
}

/** A text without a checksum counts as intact if each of its lines is JSON. */
export const isIntactText = (stored: unknown): boolean =>
  typeof stored === 'string' &&
  (hasChecksum(stored) ? withoutChecksum(stored) !== undefined : stored.split('\n').every(isJson));

function isJson(line: string): boolean {
  try {
    JSON.parse(line);
    return true;
  } catch {
    return false;
  }
}
