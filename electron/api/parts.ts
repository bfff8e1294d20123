/** A result's long lists travel ahead of it in parts, so that the window never has to parse much at once. */

/** The next rows of the list at `path`. As text they cross each process boundary without being taken apart. */
export interface Part {
  path: string[];
  json: string;
}

const ROWS_PER_PART = 4000;

/** Yields the parts, and returns a copy of `value` in which their lists are empty. */
export function* takeParts(value: unknown, path: string[] = []): Generator<Part, unknown> {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value) && value.length > ROWS_PER_PART) {
    for (let first = 0; first < value.length; first += ROWS_PER_PART)
      yield { path, json: JSON.stringify(value.slice(first, first + ROWS_PER_PART)) };
    return [];
  }
  if (Array.isArray(value) && typeof value[0] !== 'object') return value as unknown[];
  const entries: [string, unknown][] = Object.entries(value);
  for (const entry of entries)
    if (typeof entry[1] === 'object') entry[1] = yield* takeParts(entry[1], [...path, entry[0]]);
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** Gathers the parts of one result. */
export class PartJoiner {
  private readonly lists = new Map<string, { path: string[]; rows: unknown[] }>();

  add({ path, json }: Part): void {
    const key = JSON.stringify(path);
    const list = this.lists.get(key) ?? { path, rows: [] };
    this.lists.set(key, list);
    list.rows.push(...(JSON.parse(json) as unknown[]));
  }

  /** Puts the lists back where they were taken from. */
  fill(result: unknown): unknown {
    type Holder = Record<string, unknown>;
    for (const { path, rows } of this.lists.values()) {
      const holder = path.slice(0, -1).reduce((outer, key) => outer[key] as Holder, result as Holder);
      holder[path[path.length - 1]] = rows;
    }
    return result;
  }
}
