/** How libraries, tables and netlists are laid out in the database. */
import { crc32 } from 'node:zlib';
import type { Tables } from '../engine/base/index.ts';
import type { ModelCard } from '../engine/model/library/cell.ts';
import type { LibrarySource } from '../engine/model/library/library.ts';

/** Two lines of JSON: the distinct model cards, then the library with each card replaced by its index. */
export function encodeLibrary({ name, vdd, subcircuits, unreadable, liberty }: LibrarySource): string {
  const cards = new Map<string, number>();
  const library = JSON.stringify({ name, vdd, subcircuits, unreadable, liberty }, (key, value: unknown) => {
    if (key !== 'model') return value;
    const card = JSON.stringify(value);
    if (!cards.has(card)) cards.set(card, cards.size);
    return cards.get(card);
  });
  return `[${[...cards.keys()].join()}]\n${library}`;
}

export function decodeLibrary(text: string): LibrarySource {
  const [cardsLine, libraryLine] = text.split('\n');
  const cards = JSON.parse(cardsLine) as ModelCard[];
  const source = JSON.parse(libraryLine) as LibrarySource;
  // A reviver would take several times as long, on every run.
  for (const { transistors } of source.subcircuits)
    for (const { device } of transistors) device.model = cards[device.model as unknown as number];
  return source;
}

/** Earlier releases wrote no checksum, and ignore it. */
type TableEntry = [name: string, length: number, checksum?: number];

const bytesOf = (table: Float32Array): Uint8Array =>
  new Uint8Array(table.buffer, table.byteOffset, table.byteLength);

const checksumOf = (name: string, bytes: Uint8Array): number =>
  bytes.length === 0 ? crc32(name) : crc32(bytes, crc32(name));

/** A line of JSON with an entry for each table, then all their floats. */
export function encodeTables(tables: Tables): Buffer {
  const entries = Object.entries(tables).map(([name, table]): TableEntry => [
    name,
    table.length,
    checksumOf(name, bytesOf(table)),
  ]);
  return Buffer.concat([Buffer.from(`${JSON.stringify(entries)}\n`), ...Object.values(tables).map(bytesOf)]);
}

/** Returns undefined for a blob that is damaged. */
export function decodeTables(blob: Buffer): Tables | undefined {
  let at = blob.indexOf('\n') + 1;
  const tables: Tables = {};
  try {
    for (const [name, length, checksum] of JSON.parse(blob.toString('utf8', 0, at)) as TableEntry[]) {
      const bytes = blob.subarray(at, (at += 4 * length));
      if (checksum !== undefined && checksum !== checksumOf(name, bytes)) return undefined;
      tables[name] = new Float32Array(new Uint8Array(bytes).buffer);
    }
  } catch {
    return undefined;
  }
  return at === blob.length ? tables : undefined;
}
