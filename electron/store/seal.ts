/**
 * A checksum on stored JSON, as SQLite notices no damage inside a value. It is spelled in blanks, which JSON ignores,
 * so it needs no new format: a text that an earlier release wrote or rewrote just has none.
 */
import { crc32 } from 'node:zlib';

const SEAL_LENGTH = 33;

/** A line end, then a space or a tab for each bit. */
const sealOf = (text: string): string =>
  `\n${crc32(text).toString(2).padStart(32, '0').replaceAll('0', ' ').replaceAll('1', '\t')}`;

export const sealed = (text: string): string => text + sealOf(text);

const hasSeal = (stored: string): boolean => /\s/.test(stored.slice(-1));

/** The text without its seal, or nothing if that does not match. */
export function unsealed(stored: string): string | undefined {
  if (!hasSeal(stored)) return stored;
  const text = stored.slice(0, -SEAL_LENGTH);
  return stored.slice(-SEAL_LENGTH) === sealOf(text) ? text : undefined;
}

/** Of one without a seal, all that can be told is whether each line is JSON. */
export const isSoundText = (stored: unknown): boolean =>
  typeof stored === 'string' &&
  (hasSeal(stored) ? unsealed(stored) !== undefined : stored.split('\n').every(isJson));

function isJson(line: string): boolean {
  try {
    JSON.parse(line);
    return true;
  } catch {
    return false;
  }
}
