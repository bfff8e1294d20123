/** This module writes JSON in pieces, so that a result of a million rows is never one string. */
const ROWS_PER_PIECE = 5000;

/** Joined, they are what `JSON.stringify` gives for an object of plain data. */
export function* jsonPieces(result: object): Generator<string> {
  const entries = Object.entries(result).filter(([, value]) => value !== undefined);
  if (entries.length === 0) yield '{';
  for (const [i, [key, value]] of entries.entries()) {
    yield `${i === 0 ? '{' : ','}${JSON.stringify(key)}:`;
    if (!isLong(value)) {
      yield JSON.stringify(value);
      continue;
    }
    for (let first = 0; first < value.length; first += ROWS_PER_PIECE)
      yield (
        (first === 0 ? '[' : ',') + JSON.stringify(value.slice(first, first + ROWS_PER_PIECE)).slice(1, -1)
      );
    yield ']';
  }
  yield '}';
}

const isLong = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > ROWS_PER_PIECE;
