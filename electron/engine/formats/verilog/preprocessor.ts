/**
 * The Verilog preprocessor (IEEE 1364). It expands macros, conditions and includes, joins a design's files into one
 * text, and keeps track of where each line came from. `SYNTHESIS` is defined, and directives about timing and
 * simulation are dropped.
 */
import { InputError, LIMITS, type Locate, pastLimit, type Place, quoted } from '../../base/index.ts';
import { type DesignFiles, type FileStart, locateAmong } from '../design-files.ts';

export interface VerilogText {
  text: string;
  locate: Locate;
}

interface Macro {
  parameters?: string[][];
  body: string;
}

const DIRECTIVE = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"|\\\S+|`(\w+)/g;
const TO_LINE_END =
  /^(timescale|default_nettype|line|pragma|begin_keywords|unconnected_drive|default_decay_time|default_trireg_strength|uselib)$/;
const IGNORED =
  /^(resetall|end_keywords|nounconnected_drive|delay_mode_\w+|(no)?suppress_faults|(en|dis)able_portfaults|(no)?accelerate|(end)?protect)$/;
const MAX_EXPANSION = 1 << 24;

export function preprocess(paths: string[], files: DesignFiles): VerilogText {
  const preprocessor = new Preprocessor(files);
  for (const path of paths) preprocessor.add([path]);
  const { pieces, starts } = preprocessor;
  return { text: pieces.length === 1 ? pieces[0] : pieces.join(''), locate: locateAmong(starts) };
}

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** A text, and how much of it has been read. */
class Cursor {
  readonly text: string;
  at = 0;

  constructor(text: string) {
    this.text = text;
  }

  take(sticky: RegExp): string[] {
    sticky.lastIndex = this.at;
    const match = sticky.exec(this.text);
    if (match) this.at = sticky.lastIndex;
    return match ? match.slice(1) : [];
  }

  /** The text up to the next directive, and its name. */
  next(): [before: string, name?: string] {
    const from = this.at;
    DIRECTIVE.lastIndex = from;
    for (let match = DIRECTIVE.exec(this.text); match; match = DIRECTIVE.exec(this.text)) {
      this.at = DIRECTIVE.lastIndex;
      if (match[1]) return [this.text.slice(from, match.index), match[1]];
    }
    return [this.text.slice(from)];
  }

  /** What stands between the commas of a bracket; undefined if there is no whole bracket. */
  takeArguments(): string[] | undefined {
    if (this.take(/\s*(\()/y).length === 0) return undefined;
    const values = [''];
    for (let depth = 0; this.at < this.text.length;) {
      const [token] = this.take(/("[^"\n]*"|[\s\S])/y);
      if (depth === 0 && token === ')') return values.map((value) => value.trim());
      depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
      if (depth === 0 && token === ',') values.push('');
      else values[values.length - 1] += token;
    }
    return undefined;
  }
}

class Preprocessor {
  readonly pieces: string[] = [];
  readonly starts: FileStart[] = [];
  private readonly files: DesignFiles;
  private readonly macros = new Map<string, Macro>([['SYNTHESIS', { body: '1' }]]);
  private line = 1;
  private length = 0;
  private expansions = 0;

  constructor(files: DesignFiles) {
    this.files = files;
  }

  add(chain: string[]): void {
    const file = chain[chain.length - 1];
    const cursor = new Cursor(this.files.read(file));
    let start = this.resume(file, 1);
    const here = (): Place => ({ file, line: start.line + this.line - start.first });
    if (!cursor.text.includes('`')) return this.emit(cursor.text, here());
    /** For each open condition: whether its branch is taken, and whether one has been. */
    const conditions: { isOn: boolean; wasOn: boolean; place: Place }[] = [];
    for (;;) {
      const [before, name] = cursor.next();
      const isOn = conditions.at(-1)?.isOn ?? true;
      this.emit(isOn ? before : '\n'.repeat(countLines(before)), here());
      if (name === undefined) break;
      const place = here();
      const from = cursor.at;
      const word = (): string => cursor.take(/\s*(\w*)/y)[0];
      if (name === 'ifdef' || name === 'ifndef') {
        const holds = this.macros.has(word()) === (name === 'ifdef');
        conditions.push({ isOn: isOn && holds, wasOn: !isOn || holds, place });
      } else if (name === 'else' || name === 'elsif' || name === 'endif') {
        const condition = conditions.pop();
        if (!condition) throw new InputError(`syntax error: \`${name} without \`ifdef`, place);
        const holds = (name !== 'elsif' || this.macros.has(word())) && !condition.wasOn;
        if (name !== 'endif') conditions.push({ ...condition, isOn: holds, wasOn: condition.wasOn || holds });
      } else if (name === 'define') {
        const [own, parameters, body] = cursor.take(/[ \t]*(\w*)(\([^)]*\))?((?:\\\n|.)*)/y) as [
          string,
          string?,
          string?,
        ];
        const list = parameters
          ?.slice(1, -1)
          .split(',')
          .map((each) => each.split('=').map((part) => part.trim()));
        if (isOn)
          this.macros.set(own, { parameters: list, body: (body ?? '').replace(/\/\/.*|\\\n/g, ' ').trim() });
      } else if (isOn && name === 'include') {
        const path = this.files.included(cursor.take(/[ \t]*"([^"\n]*)"/y).at(0) ?? '?', place, chain);
        this.add([...chain, path]);
        start = this.resume(file, place.line ?? 1);
      } else if (isOn && name === 'undef') this.macros.delete(word());
      else if (TO_LINE_END.test(name)) cursor.take(/(.*)/y);
      else if (isOn && name.endsWith('celldefine')) this.emit(` \`${name} `, place);
      else if (isOn && !IGNORED.test(name)) this.emit(this.expand(name, cursor, place, 0), place);
      this.emit('\n'.repeat(countLines(cursor.text.slice(from, cursor.at))), place);
    }
    if (conditions.length > 0)
      throw new InputError('syntax error: `ifdef without `endif', conditions[0].place);
  }

  private resume(file: string, line: number): FileStart {
    if (this.starts.length > 0) this.emit('\n', { file, line });
    return this.starts[this.starts.push({ first: this.line, file, line }) - 1];
  }

  private emit(text: string, place: Place): void {
    if ((this.length += text.length) > LIMITS.fileBytes)
      throw new InputError(pastLimit('the design has', LIMITS.fileBytes, 'bytes'), place);
    if (text !== '') this.pieces.push(text);
    this.line += countLines(text);
  }

  /** On one line, so that the lines after it keep their numbers. */
  private expand(name: string, cursor: Cursor, place: Place, depth: number): string {
    const macro = this.macros.get(name);
    if (!macro) throw new InputError(`the macro ${quoted(name)} is not defined`, place);
    if (depth > LIMITS.nesting) throw new InputError(`the macro ${quoted(name)} expands without end`, place);
    if (++this.expansions > LIMITS.steps)
      throw new InputError(pastLimit('there are', LIMITS.steps, 'macro expansions'), place);
    const { parameters = [], body } = macro;
    const values = macro.parameters ? cursor.takeArguments() : [];
    if (!values) throw new InputError(`syntax error: the macro ${quoted(name)} needs its arguments`, place);
    const tooLong = (): InputError =>
      new InputError(pastLimit('a macro expands to', MAX_EXPANSION, 'characters'), place);
    let added = 0;
    const filled = body.replace(/\w+/g, (word) => {
      const i = parameters.findIndex(([parameter]) => parameter === word);
      const value = i < 0 ? word : values.at(i) || (parameters[i].at(1) ?? '');
      if ((added += value.length) > MAX_EXPANSION) throw tooLong();
      return value;
    });
    const inner = new Cursor(
      filled
        .replaceAll('``', '')
        .replaceAll('`"', '"')
        .replace(/(\/\/.*)?\n/g, ' '),
    );
    for (let text = ''; text.length <= MAX_EXPANSION;) {
      const [before, next] = inner.next();
      if (next === undefined) return text + before;
      text += before + this.expand(next, inner, place, depth + 1);
    }
    throw tooLong();
  }
}
