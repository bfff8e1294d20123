/**
 * The tokenizer that the readers of free-form formats share. It is a cursor with one token of look-ahead, and keeps
 * no list of tokens, so that a large file costs no more memory than its text.
 */
import { InputError, type Locate, quoted } from '../base/index.ts';

/** Both patterns are sticky. A character at which `token` does not match is a token by itself. */
export interface Syntax {
  /** The characters that a comment can start with. */
  commentStarts: string;
  comment: RegExp;
  token: RegExp;
  /** Characters that are always tokens by themselves. Naming them only saves time. */
  marks?: string;
}

const SPACE = 32;
const LAST_ASCII = 127;

export class Tokens {
  /** The token under the cursor; empty at the end of the file. */
  current = '';
  line = 1;
  /** These are offsets into the text: where the current token starts, and where the one before it ends. */
  start = 0;
  passedEnd = 0;
  private readonly text: string;
  private readonly syntax: Syntax;
  private readonly locate: Locate;
  private readonly startsComment = new Uint8Array(LAST_ASCII + 1);
  private readonly isMark = new Uint8Array(LAST_ASCII + 1);
  private offset = 0;
  private lineAhead = 1;
  /** The first line feed that `lineAhead` does not count yet. */
  private nextBreak: number;

  constructor(text: string, locate: Locate, syntax: Syntax) {
    this.text = text;
    this.locate = locate;
    this.syntax = syntax;
    for (const character of syntax.commentStarts) this.startsComment[character.charCodeAt(0)] = 1;
    for (const character of syntax.marks ?? '') this.isMark[character.charCodeAt(0)] = 1;
    this.nextBreak = text.indexOf('\n');
    this.next();
  }

  /** Returns the current token and moves on. */
  next(): string {
    const { text, current: passed } = this;
    const { comment, token } = this.syntax;
    let at = (this.passedEnd = this.offset);
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code <= SPACE || (code > LAST_ASCII && /\s/.test(text[at]))) {
        at++;
        continue;
      }
      if (code > LAST_ASCII || !this.startsComment[code]) break;
      comment.lastIndex = at;
      if (!comment.test(text)) break;
      at = comment.lastIndex;
    }
    this.start = at;
    if (at >= text.length) {
      this.current = '';
      return passed;
    }
    for (; this.nextBreak >= 0 && this.nextBreak < at; this.lineAhead++)
      this.nextBreak = text.indexOf('\n', this.nextBreak + 1);
    this.line = this.lineAhead;
    const isMark = text.charCodeAt(at) <= LAST_ASCII && this.isMark[text.charCodeAt(at)];
    token.lastIndex = at;
    this.offset = !isMark && token.test(text) ? token.lastIndex : at + 1;
    this.current = text.slice(at, this.offset);
    return passed;
  }

  at(token: string): boolean {
    return this.current === token;
  }

  accept(token: string): boolean {
    if (!this.at(token)) return false;
    this.next();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(`'${token}'`);
  }

  /** Moves on to just after the next `token`. */
  skipPast(token: string): void {
    while (!this.accept(token)) if (this.next() === '') throw this.unexpected(`'${token}'`);
  }

  number(): number {
    if (this.at('') || !Number.isFinite(Number(this.current))) throw this.unexpected('a number');
    return Number(this.next());
  }

  /** Reads one or more items that commas separate. */
  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.accept(',')) items.push(item());
    return items;
  }

  unexpected(wanted: string): InputError {
    const found = this.at('') ? 'the end of the file' : quoted(this.current);
    return this.error(`syntax error: expected ${wanted}, found ${found}`);
  }

  error(reason: string, line: number = this.line): InputError {
    return new InputError(reason, this.locate(line));
  }
}
