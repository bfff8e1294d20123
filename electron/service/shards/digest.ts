import { createHash } from 'node:crypto';

const hashOf = (bytes: string | Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

/** A hash of plain data, whatever the order of its keys. Shard files hold it, so it must never change. */
export const digestOf = (data: unknown): string =>
  hashOf(
    JSON.stringify(data, (_, value: unknown) => {
      if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
      if (ArrayBuffer.isView(value))
        return hashOf(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
    }),
  );
