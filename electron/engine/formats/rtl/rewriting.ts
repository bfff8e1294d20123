/** Changes to RTL's text that leave every line where it was. */
import { RTL_SYNTAX, type Span } from './expressions.ts';

export interface Edit {
  from: number;
  to: number;
  text: string;
}

const COMMENT_OR_TOKEN = new RegExp(
  `("(?:\\\\.|[^"\\\\])*"|\\\\\\S+)|${RTL_SYNTAX.comment.source}|\\s+`,
  'g',
);

/** Gives the span on one line and without comments. `edits` lie inside it, and are made. */
export function plainText(text: string, { from, to }: Pick<Span, 'from' | 'to'>, edits: Edit[] = []): string {
  const piece = (start: number, end: number): string =>
    // An escaped name ends with a space.
    text.slice(start, end).replace(COMMENT_OR_TOKEN, (_, kept?: string) => `${kept ?? ''} `);
  return (
    edits.map((edit, i) => piece(i === 0 ? from : edits[i - 1].to, edit.from) + edit.text).join('') +
    piece(edits.at(-1)?.to ?? from, to)
  );
}

/** The edits do not overlap. Those that start at one place are made in their order, an insertion first. */
export function edited(text: string, edits: Edit[]): string {
  let at = 0;
  const pieces = edits
    .toSorted((a, b) => a.from - b.from || a.to - b.to)
    .map(
      ({ from, to, text: own }) =>
        text.slice(at, from) + own + text.slice(from, (at = to)).replace(/[^\n]/g, ''),
    );
  return pieces.join('') + text.slice(at);
}

/** A free value that comes through Yosys as a cell with this tag, once for each time that its text is elaborated. */
export const mark = (tag: number, width = '1'): string => `$anyseq (* \\reg = "m${tag}" *) (${width})`;

/** Makes a mark as wide as `like`. It is signed, so that it changes neither the width nor the sign of an expression with `like`. */
export const wideMark = (tag: number, like: string): string => `$signed(${mark(tag, `$bits({${like}})`)})`;
