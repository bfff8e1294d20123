import { InputError, quoted } from '../input-error.ts';

/**
 * A cursor over a file's tokens, for the readers of free-form formats.
 * `pattern` is sticky and matches anywhere: its first group is a token, and a match without it is skipped.
 */
export class Tokens {
  readonly file: string;
  /** The token under the cursor; empty at the end of the file. */
  current = '';
  line = 1;
  private readonly text: string;
  private readonly pattern: RegExp;
  private lineAhead = 1;

  constructor(text: string, file: string, pattern: RegExp) {
    this.text = text;
    this.file = file;
    this.pattern = new RegExp(pattern);
    this.next();
  }

  /** Returns the current token and moves on. */
  next(): string {
    const passed = this.current;
    this.current = '';
    while (this.current === '' && this.pattern.lastIndex < this.text.length) {
      const match = this.pattern.exec(this.text);
      if (!match) throw new InputError('unreadable text', { file: this.file, line: this.lineAhead });
      const token = match.at(1);
      if (token !== undefined) [this.current, this.line] = [token, this.lineAhead];
      for (let at = match[0].indexOf('\n'); at >= 0; at = match[0].indexOf('\n', at + 1)) this.lineAhead++;
    }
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

  /** One or more items between commas. */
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
    return new InputError(reason, { file: this.file, line });
  }
}
