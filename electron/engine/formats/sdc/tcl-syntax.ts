/**
 * Splits Tcl into commands and words by the language's rules of quoting and substitution, and reads and writes its
 * lists. It runs nothing: see tcl.ts.
 */
import { LIMITS, pastLimit } from '../../base/index.ts';

export type WordPart = string | { variable: WordPart[] } | { script: TclCommand[] };

export interface TclWord {
  parts: WordPart[];
  line: number;
  /** It is written `{*}word`, and stands for the items of its list. */
  isSpread?: boolean;
}

export type TclCommand = TclWord[];
export type Fail = (reason: string, line: number) => Error;

const ESCAPES: Partial<Record<string, string>> = { n: '\n', t: '\t', '\n': ' ' };

export class TclReader {
  private readonly text: string;
  private readonly fail: Fail;
  private at = 0;
  private line: number;

  constructor(text: string, line: number, fail: Fail) {
    this.text = text;
    this.line = line;
    this.fail = fail;
  }

  get isDone(): boolean {
    return this.at >= this.text.length;
  }

  /** Moves past a sticky pattern, and returns what it matched. */
  take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.test(this.text) ? this.advance(pattern.lastIndex) : '';
  }

  /** Inside brackets, `depth` is above 0. */
  script(depth = 0): TclCommand[] {
    const commands = new Array<TclCommand>();
    const first = this.line;
    if (depth > LIMITS.nesting) throw this.fail(pastLimit('brackets nest', LIMITS.nesting, 'levels'), first);
    for (;;) {
      while (this.take(/[\s;]+|\\\n|#(?:\\\n|.)*/y));
      if (depth > 0 && this.take(/\]/y)) return commands;
      if (this.isDone && depth > 0) throw this.fail("syntax error: a '[' is never closed", first);
      if (this.isDone) return commands;
      const words: TclWord[] = [];
      while (!(depth > 0 ? '\n;]' : '\n;').includes(this.text.at(this.at) ?? ';')) {
        const line = this.line;
        const isSpread = this.take(/\{\*\}(?=\S)/y) !== '';
        words.push({
          line,
          isSpread,
          parts: this.enclosed(depth) ?? this.parts(depth > 0 ? /[^\s;$[\\\]]+/y : /[^\s;$[\\]+/y, depth),
        });
        while (this.take(/[^\S\n]+|\\\n/y));
      }
      commands.push(words);
    }
  }

  /** A word in braces or quotes, if one comes next. */
  enclosed(depth: number): WordPart[] | undefined {
    const first = this.line;
    if (this.text[this.at] === '{') return [this.braced()];
    if (!this.take(/"/y)) return undefined;
    const parts = this.parts(/(?:[^"$[\\]|\\\n)+/y, depth);
    if (!this.take(/"/y)) throw this.fail('syntax error: a quote is never closed', first);
    return parts;
  }

  /** A variable or a command in brackets, if one comes next. */
  substitution(depth: number): WordPart | undefined {
    if (this.take(/\[/y)) return { script: this.script(depth + 1) };
    const name = this.take(/\$(?:\{[^}]*\}|(?:\w|::)+)/y).replace(/^\$\{?|\}$/g, '');
    if (name === '') return undefined;
    if (depth > LIMITS.nesting)
      throw this.fail(pastLimit('variables nest', LIMITS.nesting, 'levels'), this.line);
    return {
      variable: this.take(/\(/y)
        ? [name, '(', ...this.parts(/[^)$[\\]+/y, depth + 1), this.take(/\)/y)]
        : [name],
    };
  }

  /** The items of a list. */
  items(): string[] {
    const items: string[] = [];
    for (this.take(/\s+/y); !this.isDone; this.take(/\s+/y))
      items.push(
        this.text[this.at] === '{' ? this.braced() : this.take(/"[^"]*"|\S+/y).replace(/^"([^]*)"$/, '$1'),
      );
    return items;
  }

  private advance(to: number): string {
    const from = this.at;
    for (; this.at < to; this.at++) if (this.text[this.at] === '\n') this.line++;
    return this.text.slice(from, to);
  }

  private braced(): string {
    const { text } = this;
    for (let end = this.at, open = 0; end < text.length; end++) {
      if (text[end] === '\\') end++;
      else if (text[end] === '{') open++;
      else if (text[end] === '}' && --open === 0) return this.advance(end + 1).slice(1, -1);
    }
    throw this.fail("syntax error: a '{' is never closed", this.line);
  }

  private parts(plain: RegExp, depth: number): WordPart[] {
    const parts: WordPart[] = [];
    for (;;) {
      const escaped = this.take(/\\(?!\n)[^]?/y);
      const part = escaped
        ? (ESCAPES[escaped[1]] ?? escaped.slice(-1))
        : (this.substitution(depth) ?? (this.take(plain) || this.take(/\$/y)));
      if (part === '') return parts;
      parts.push(part);
    }
  }
}

export const listOf = (items: string[]): string =>
  items.map((item) => (/^$|[\s"{]/.test(item) ? `{${item}}` : item)).join(' ');
