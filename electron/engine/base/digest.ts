/** Hashes of texts and of plain data. Caches, stored runs and shard files hold them, so they must never change. */
import { createHash } from 'node:crypto';

export const sha256 = (bytes: string | Uint8Array): string =>
  createHash('sha256').update(bytes).digest('hex');

/** A hash of plain data, whatever the order of its keys. */
export const digestOf = (data: unknown): string =>
  sha256(
    JSON.stringify(data, (_, value: unknown) => {
      if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
      if (ArrayBuffer.isView(value))
        return sha256(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
    }),
  );
