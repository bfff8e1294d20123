/** How libraries and tables are laid out in the database. */
import type { ModelCard } from '../engine/cells/cell.ts';
import type { LibrarySource } from '../engine/cells/library.ts';
import type { Tables } from '../engine/workshop.ts';

/** Two lines of JSON: the distinct model cards, then the library with each card replaced by its index. */
export function encodeLibrary({ name, vdd, subcircuits, unreadable, liberty }: LibrarySource): string {
  const source = { name, vdd, subcircuits, unreadable, liberty };
  const cards = new Map<string, number>();
  const library = JSON.stringify(source, (key, value: unknown) => {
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
  return JSON.parse(libraryLine, (key, value: unknown) =>
    key === 'model' ? cards[value as number] : value,
  ) as LibrarySource;
}

/** A line of JSON with each table's length, then all their floats. */
export function encodeTables(tables: Tables): Buffer {
  const lengths = Object.entries(tables).map(([name, { length }]) => [name, length]);
  const floats = Object.values(tables).map(
    (table) => new Uint8Array(table.buffer, table.byteOffset, table.byteLength),
  );
  return Buffer.concat([Buffer.from(`${JSON.stringify(lengths)}\n`), ...floats]);
}

/** A record of the wrong length counts as missing, and is measured again. */
export function decodeTables(blob: Buffer): Tables | undefined {
  let at = blob.indexOf('\n') + 1;
  const tables: Tables = {};
  for (const [name, length] of JSON.parse(blob.toString('utf8', 0, at)) as [string, number][]) {
    tables[name] = new Float32Array(length);
    new Uint8Array(tables[name].buffer).set(blob.subarray(at, (at += 4 * length)));
  }
  return at === blob.length ? tables : undefined;
}
