/** Where bad input stands: in a file, or at a key of the request (which a front door traces to its own file). */
export interface Place {
  file?: string;
  line?: number;
  key?: (string | number)[];
}

/** Input that the user can mend. Anything else that is thrown is a fault of ours. */
export class InputError extends Error {
  readonly reason: string;
  readonly place: Place;

  constructor(reason: string, place: Place = {}) {
    super(placed(reason, place));
    this.name = 'InputError';
    this.reason = reason;
    this.place = { file: place.file, line: place.line, key: place.key };
  }
}

/** `file:line: cause`, with as much of the place as is known. */
export function placed(reason: string, { file, line }: Place): string {
  if (file === undefined) return reason;
  return line === undefined ? `${file}: ${reason}` : `${file}:${line}: ${reason}`;
}

/** The user's text, quoted and cut to a length that a message can carry. */
export function quoted(text: string): string {
  const printable = text.replace(/\p{Cc}/gu, '?');
  return `'${printable.length > 80 ? `${printable.slice(0, 77)}...` : printable}'`;
}

/** Says where a line of a text came from. */
export type Locate = (line: number) => Place;

export const inFile =
  (file: string): Locate =>
  (line) => ({ file, line });
