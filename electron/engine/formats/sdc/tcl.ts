/**
 * An interpreter for the part of Tcl that constraint files use: variables, control flow, procedures and lists. It
 * has no command that reaches the system, except `source`. A command that it does not know is recorded, and does
 * nothing.
 */
import { InputError, LIMITS, matchesPattern, pastLimit, type Place, quoted } from '../../base/index.ts';
import type { DesignFiles } from '../design-files.ts';
import { evaluateExpression, isTrue } from './tcl-expression.ts';
import { listOf, type TclCommand, TclReader, type WordPart } from './tcl-syntax.ts';

/** `lines` has the line on which each argument starts. */
export type Handler = (args: string[], lines: number[]) => string | undefined;

/** How `return`, `break` and `continue` leave a script. */
interface Exit {
  kind: string;
  value: string;
}

/** The limit is on all the text that a script may put together. */
const MAX_CHARACTERS = 200_000_000;
const MAX_CALL_DEPTH = 40;

export class Tcl {
  readonly commands = new Map<string, Handler>(
    Object.entries({ ...this.variableCommands(), ...this.controlCommands(), ...this.listCommands() }),
  );
  /** Where each command that nobody has defined first stands. It does nothing. */
  readonly unknown = new Map<string, Place>();
  private readonly files: DesignFiles;
  private readonly globals = new Map<string, string>();
  private locals?: { values: Map<string, string>; shared: Set<string> };
  private chain: string[] = [];
  private exit?: Exit;
  private line = 1;
  private steps = 0;
  private characters = 0;
  private depth = 0;

  constructor(files: DesignFiles) {
    this.files = files;
  }

  get place(): Place {
    return { file: this.chain.at(-1), line: this.line };
  }

  error(reason: string): InputError {
    return new InputError(reason, this.place);
  }

  source(file: string): void {
    const outer = this.chain;
    this.chain = [...outer, file];
    this.evaluate(this.files.read(file), 1);
    this.chain = outer;
    this.exit = undefined;
  }

  items(list = ''): string[] {
    return this.reader(list.replaceAll('\\\n', ' '), this.line).items();
  }

  substitute(parts: WordPart[]): string {
    const texts = parts.map((part) =>
      typeof part === 'string'
        ? part
        : 'script' in part
          ? this.run(part.script)
          : this.get(this.substitute(part.variable)),
    );
    for (const text of texts) this.spend(text.length);
    return texts.join('');
  }

  private spend(characters: number): void {
    if ((this.characters += characters) > MAX_CHARACTERS)
      throw this.error(pastLimit('the script handles', MAX_CHARACTERS, 'characters'));
  }

  private reader(text: string, line: number): TclReader {
    if (++this.steps > LIMITS.steps) throw this.error(pastLimit('the script takes', LIMITS.steps, 'steps'));
    this.spend(text.length);
    return new TclReader(text, line, (reason, at) => new InputError(reason, { ...this.place, line: at }));
  }

  private evaluate(script = '', line: number = this.line): string {
    return this.run(this.reader(script, line).script());
  }

  private expression(text = ''): string {
    return evaluateExpression(this.reader(text, this.line), this);
  }

  private run(script: TclCommand[]): string {
    if (++this.depth > MAX_CALL_DEPTH) throw this.error(pastLimit('scripts nest', MAX_CALL_DEPTH, 'levels'));
    const value = script.reduce((last, command) => (this.exit ? last : this.call(command)), '');
    this.depth--;
    return value;
  }

  private call(words: TclCommand): string {
    this.line = words[0].line;
    if (++this.steps > LIMITS.steps) throw this.error(pastLimit('the script takes', LIMITS.steps, 'steps'));
    const [name = '', ...args] = words.flatMap(({ parts, isSpread }) =>
      isSpread ? this.items(this.substitute(parts)) : this.substitute(parts),
    );
    this.line = words[0].line;
    const handler = this.commands.get(name);
    if (handler)
      return (
        handler(
          args,
          words.slice(1).map(({ line }) => line),
        ) ?? ''
      );
    // Timing tools let the brackets of `a[3]` and `a[*]` stand without braces.
    if (/^(-?\d+|\*)$/.test(name)) return `[${name}]`;
    if (!this.unknown.has(name)) this.unknown.set(name, this.place);
    return '';
  }

  private slot(name: string): [Map<string, string>, string] {
    const { locals } = this;
    const isLocal = locals && !name.startsWith('::') && !locals.shared.has(name.replace(/\(.*/, ''));
    return [isLocal ? locals.values : this.globals, name.replace(/^::/, '')];
  }

  private find(name = ''): string | undefined {
    const [values, key] = this.slot(name);
    return values.get(key);
  }

  private get(name: string): string {
    const value = this.find(name);
    if (value === undefined)
      throw this.error(
        `the variable ${quoted(name)} is not set${/^(::)?env\(/.test(name) ? '; the environment is not read' : ''}`,
      );
    return value;
  }

  private set(name = '', value: string): string {
    const [values, key] = this.slot(name);
    values.set(key, value);
    return value;
  }

  private takeExit(...kinds: string[]): Exit | undefined {
    const exit = kinds.includes(this.exit?.kind ?? '') ? this.exit : undefined;
    if (exit) this.exit = undefined;
    return exit;
  }

  private loop(goesOn: () => boolean, body: string, line: number, after = ''): undefined {
    while (goesOn()) {
      this.evaluate(body, line);
      if (this.takeExit('break', 'continue')?.kind === 'break' || this.exit) return;
      this.evaluate(after);
    }
  }

  private variableCommands(): Record<string, Handler> {
    return {
      set: ([name = '', ...value]) => (value.length > 0 ? this.set(name, value[0]) : this.get(name)),
      unset: (names) => {
        for (const [values, key] of names.map((name) => this.slot(name))) values.delete(key);
      },
      global: (names) => {
        for (const name of names) this.locals?.shared.add(name);
      },
      incr: ([name, step = '1']) => this.set(name, String(Number(this.find(name) ?? 0) + Number(step))),
      append: ([name, ...texts]) => this.set(name, this.substitute([this.find(name) ?? '', ...texts])),
      lappend: ([name, ...items]) =>
        this.set(name, this.substitute([this.find(name) ?? '', ' ', listOf(items)]).trim()),
      info: ([what, name]) =>
        what === 'exists'
          ? String(Number(this.find(name) !== undefined))
          : what === 'script'
            ? this.place.file
            : '',
      expr: (args) => this.expression(args.join(' ')),
      puts: () => '',
    };
  }

  private controlCommands(): Record<string, Handler> {
    const leave =
      (kind: string): Handler =>
      ([value = '']) =>
        void (this.exit = { kind, value });
    const foreach: Handler = ([variables, list, body], lines) => {
      const names = this.items(variables);
      const left = this.items(list).reverse();
      if (names.length === 0) throw this.error('syntax error: foreach needs a variable');
      return this.loop(
        () => left.length > 0 && names.map((name) => this.set(name, left.pop() ?? '')).length > 0,
        body,
        lines[2],
      );
    };
    return {
      return: leave('return'),
      break: leave('break'),
      continue: leave('continue'),
      foreach,
      foreach_in_collection: foreach,
      eval: (args) => this.evaluate(args.join(' ')),
      source: (args) => {
        this.source(this.files.included(args.at(-1) ?? '?', this.place, this.chain));
      },
      while: ([test, body], lines) => this.loop(() => isTrue(this.expression(test)), body, lines[1]),
      for: ([first, test, after, body], lines) => {
        this.evaluate(first);
        return this.loop(() => isTrue(this.expression(test)), body, lines[3], after);
      },
      if: (args, lines) => {
        const clauses = [...args.keys()].filter((i) => !['then', 'else', 'elseif'].includes(args[i]));
        for (let i = 0; i < clauses.length; i += 2) {
          const body = clauses.at(i + 1);
          if (body === undefined || isTrue(this.expression(args[clauses[i]])))
            return this.evaluate(args[body ?? clauses[i]], lines[body ?? clauses[i]]);
        }
        return '';
      },
      proc: ([name, parameters, body], lines) => {
        const { chain } = this;
        const list = this.items(parameters).map((each) => this.items(each));
        this.commands.set(name, (args) => {
          const outer = { locals: this.locals, chain: this.chain };
          const values = list.map(
            ([own, fallback = ''], i) =>
              [own, own === 'args' ? listOf(args.slice(i)) : (args.at(i) ?? fallback)] as const,
          );
          this.locals = { values: new Map(values), shared: new Set() };
          this.chain = chain;
          const last = this.evaluate(body, lines[2]);
          this.locals = outer.locals;
          this.chain = outer.chain;
          return this.takeExit('return')?.value ?? last;
        });
      },
    };
  }

  private listCommands(): Record<string, Handler> {
    const indexIn = ({ length }: string[], index = ''): number =>
      index.startsWith('end') ? length - 1 + Number(index.slice(3)) : Number(index);
    const sliced = (list: string, first: string, last: string): string[][] => {
      const items = this.items(list);
      const from = Math.max(0, indexIn(items, first));
      const to = indexIn(items, last) + 1;
      return [items.slice(0, from), items.slice(from, Math.max(from, to)), items.slice(Math.max(from, to))];
    };
    return {
      list: listOf,
      concat: (lists) => lists.join(' '),
      llength: ([list]) => String(this.items(list).length),
      lindex: ([list, index]) => sliced(list, index, index)[1].join(''),
      lrange: ([list, first, last]) => listOf(sliced(list, first, last)[1]),
      lreplace: ([list, first, last, ...items]) => listOf(sliced(list, first, last).with(1, items).flat()),
      lsearch: (args) => {
        const [list, pattern = ''] = args.slice(-2);
        const fits = (item: string): boolean =>
          (item === pattern || (!args.includes('-exact') && matchesPattern(item, pattern))) !==
          args.includes('-not');
        const found = this.items(list).flatMap((item, i) =>
          fits(item) ? [args.includes('-inline') ? item : String(i)] : [],
        );
        return args.includes('-all')
          ? listOf(found)
          : (found.at(0) ?? (args.includes('-inline') ? '' : '-1'));
      },
    };
  }
}
