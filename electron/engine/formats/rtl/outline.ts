/**
 * Where RTL has its assignments, branches and processes. Yosys keeps no place for a plain assignment, so they are
 * found in the text. Declarations and instances are passed over.
 */
import { getOrInsert, quoted } from '../../base/index.ts';
import { Tokens } from '../tokens.ts';
import type { VerilogText } from '../verilog/preprocessor.ts';
import {
  ExpressionParser,
  isName,
  partsOf,
  RTL_SYNTAX,
  type RtlExpression,
  type Span,
} from './expressions.ts';

export interface RtlAssignment {
  kind: 'assignment';
  span: Span;
  target: Span;
  value: RtlExpression;
  within: 'module' | 'process' | 'function';
}

export type RtlConstruct =
  | RtlAssignment
  | { kind: 'condition' | 'selector'; value: RtlExpression }
  /** The span of a clause is its body's. */
  | { kind: 'clause'; span: Span; label: Span }
  /** The span of a process is its header's. One without edges follows levels; `unlisted` is a signal that it would sleep through. */
  | { kind: 'process'; span: Span; edges: Edge[]; unlisted?: string };

export interface Edge {
  span: Span;
  signal: Span;
  isRising: boolean;
}

const wordSet = (words: string): Set<string> => new Set(words.split(' '));
const NETS = wordSet('wire tri uwire wand wor');
const PROCESSES = wordSet('always always_comb always_ff always_latch');
const BLOCK_WORDS = wordSet('begin end else generate endgenerate endcase endmodule endpackage endinterface');
const ITEM_STARTS = new Set([
  ...NETS,
  ...PROCESSES,
  ...BLOCK_WORDS,
  ...wordSet('assign if for case module initial'),
]);
const PASSED_OVER = wordSet(
  'reg logic bit byte int integer real input output inout automatic parameter localparam return assert assume cover',
);
const REFUSED = wordSet(
  '@ wait forever fork force release assign deassign disable do foreach break continue',
);

export function outlineOf(source: VerilogText): RtlConstruct[] {
  // A name may be used before the line that makes it a constant, so the first reading only learns the names.
  const names: Names = { constants: new Map(), fixedIn: new Map() };
  new Outliner(source, names).read();
  const fixed = names.fixedIn.get('') ?? new Set();
  for (const name of fixed) for (const called of names.fixedIn.get(name) ?? []) fixed.add(called);
  return new Outliner(source, names).read();
}

interface Names {
  /** The names of constants by module; those outside any are under ''. */
  constants: Map<string, Set<string>>;
  /** Under '', the names in text that must stay constant; under a function's name, all the names that it uses. */
  fixedIn: Map<string, Set<string>>;
}

const setIn = (sets: Map<string, Set<string>>, key: string): Set<string> =>
  getOrInsert(sets, key, () => new Set());

class Outliner {
  private readonly sites: RtlConstruct[] = [];
  private readonly tokens: Tokens;
  private readonly parser: ExpressionParser;
  private readonly names: Names;
  private functionName = '';
  /** The signals of the process that is being read. */
  private readonly reads = new Set<string>();
  private readonly writes = new Set<string>();

  constructor({ text, locate }: VerilogText, names: Names) {
    this.tokens = new Tokens(text, locate, RTL_SYNTAX);
    this.names = names;
    this.parser = new ExpressionParser(this.tokens, (name) =>
      setIn(names.fixedIn, this.functionName).add(name),
    );
    this.enter('');
  }

  read(): RtlConstruct[] {
    while (!this.tokens.at('')) this.item();
    return this.sites;
  }

  private enter(module: string): void {
    this.parser.constants = setIn(this.names.constants, module);
    for (const name of setIn(this.names.constants, '')) this.parser.constants.add(name);
  }

  private item(): void {
    const { tokens, parser } = this;
    const word = tokens.current;
    if (PROCESSES.has(word)) return this.process();
    if (word === 'function' || word === 'task') return this.subroutine();
    if (word === 'specify' || word === 'primitive') return tokens.skipPast(`end${word}`);
    if (word === 'assign' || NETS.has(word)) return this.continuous();
    if (!ITEM_STARTS.has(word)) return this.declaration();
    tokens.next();
    if (word === 'module') {
      this.enter(tokens.next());
      if (tokens.accept('#')) this.learn(parser.skip());
    } else if (word === 'initial') this.leftOut(() => this.statement());
    else if (word === 'for') this.learn(parser.skip());
    else if (word === 'if' || word === 'case') parser.skip();
    else this.label();
    if (word === 'endmodule') this.enter('');
  }

  /** Passes over a declaration, an instance, or the label of a generated case. */
  private declaration(): void {
    const passed: string[] = [];
    do passed.push(...this.parser.skip());
    while (passed.at(-1) !== ';' && !ITEM_STARTS.has(this.tokens.current));
    if (/^(parameter|localparam)$/.test(passed[0])) this.learn(passed);
    const isListed = (i: number): boolean =>
      passed[0] === 'genvar' ||
      (passed.includes('enum') && i > passed.indexOf('{') && i < passed.lastIndexOf('}'));
    for (const [i, name] of passed.entries()) if (isListed(i)) this.parser.constants.add(name);
  }

  /** The names that these tokens give a value are constants. */
  private learn(passed: string[]): void {
    for (const [i, name] of passed.entries()) if (passed[i + 1] === '=') this.parser.constants.add(name);
  }

  private label(): void {
    if (this.tokens.accept(':')) this.tokens.next();
  }

  private delay(): void {
    if (this.tokens.accept('#')) this.parser.skip();
  }

  private leftOut(read: () => void): void {
    const { length } = this.sites;
    read();
    this.sites.length = length;
  }

  private spanOf(read: () => unknown): Span {
    const { start: from, line } = this.tokens;
    read();
    return { from, line, to: this.tokens.passedEnd };
  }

  /** Reads an `assign`, or a declaration of nets, some of which may have values. */
  private continuous(): void {
    const { tokens, parser } = this;
    const isDeclaration = tokens.next() !== 'assign';
    if (tokens.at('(')) parser.skip();
    this.delay();
    while (!tokens.accept(';')) {
      const target = this.spanOf(() => (isDeclaration || tokens.at(',') ? parser.skip() : parser.primary()));
      if (!tokens.accept('=')) continue;
      const value = this.expression();
      this.sites.push({
        kind: 'assignment',
        within: 'module',
        span: { ...target, to: value.to },
        target,
        value,
      });
    }
  }

  /** Reads a function or a task. One that a constant calls must stay as it is. */
  private subroutine(): void {
    const { tokens } = this;
    const end = `end${tokens.next()}`;
    let name = '';
    for (; !tokens.at(';') && !tokens.at('(');)
      name = tokens.at('[') || tokens.at('') ? this.parser.skip()[0] : tokens.next();
    this.functionName = name;
    const read = (): void => {
      while (!tokens.accept(';')) this.parser.skip();
      while (!tokens.accept(end)) this.statement();
    };
    if (this.names.fixedIn.get('')?.has(name)) this.leftOut(read);
    else read();
    this.functionName = '';
    this.label();
  }

  private process(): void {
    const { tokens, parser } = this;
    const edges: Edge[] = [];
    const listed: string[] = [];
    const event = (): void => {
      const { start: from, line } = tokens;
      const isRising = tokens.at('posedge');
      const isEdge = tokens.accept('posedge') || tokens.accept('negedge');
      const signal = parser.expression();
      if (isEdge) edges.push({ span: { from, line, to: signal.to }, signal, isRising });
      else listed.push(...partsOf(signal).map(({ word }) => word));
    };
    const span = this.spanOf(() => {
      if (/comb|latch/.test(tokens.next())) return;
      if (!tokens.accept('@')) throw tokens.error('a process without an event list is no hardware');
      const isBracketed = tokens.accept('(');
      if (!tokens.accept('*') && !isBracketed) listed.push(tokens.next());
      else if (isBracketed && !tokens.at(')'))
        do event();
        while (tokens.accept('or') || tokens.accept(','));
      if (isBracketed) tokens.expect(')');
    });
    if (edges.length > 0 && listed.length > 0)
      throw tokens.error('an event list cannot have both edges and levels', span.line);
    this.reads.clear();
    this.writes.clear();
    const site: RtlConstruct = { kind: 'process', span, edges };
    this.sites.push(site);
    this.statement();
    if (listed.length > 0)
      site.unlisted = [...this.reads].find((name) => !listed.includes(name) && !this.writes.has(name));
  }

  private expression(): RtlExpression {
    const value = this.parser.expression();
    for (const { kind, word } of partsOf(value))
      if (kind === 'read') this.reads.add(word);
      else if (this.functionName !== '') setIn(this.names.fixedIn, this.functionName).add(word);
    return value;
  }

  private control(kind: 'condition' | 'selector'): void {
    this.tokens.expect('(');
    this.sites.push({ kind, value: this.expression() });
    this.tokens.expect(')');
  }

  private statement(): void {
    const { tokens, parser } = this;
    const inner = (): void => parser.nested(() => this.statement());
    this.delay();
    if (/^(unique0?|priority)$/.test(tokens.current)) tokens.next();
    const word = tokens.current;
    if (REFUSED.has(word)) throw tokens.error(`${quoted(word)} inside a process cannot be analysed`);
    if (PASSED_OVER.has(word) || word === ';' || word.startsWith('$')) return this.declaration();
    if (!/^(begin|if|case[xz]?|for|repeat|while)$/.test(word)) return this.assignment();
    tokens.next();
    if (word === 'begin') {
      for (this.label(); !tokens.accept('end');) inner();
      this.label();
    } else if (word === 'if') {
      this.control('condition');
      inner();
      if (tokens.accept('else')) inner();
    } else if (word.startsWith('case')) {
      for (this.control('selector'); !tokens.accept('endcase');) {
        const label = this.spanOf(() => tokens.accept('default') || tokens.list(() => this.expression()));
        tokens.accept(':');
        const { length } = this.sites;
        const span = this.spanOf(inner);
        if (this.sites.length > length && this.functionName === '')
          this.sites.splice(length, 0, { kind: 'clause', span, label });
      }
    } else {
      this.learn(parser.skip());
      inner();
    }
  }

  /** Reads an assignment; or passes over a call of a task, or a declaration with a type of the design's own. */
  private assignment(): void {
    const { tokens, parser } = this;
    if (!isName(tokens.current) && !tokens.at('{')) throw tokens.unexpected('a statement');
    const target = parser.primary();
    if (tokens.at(';') || isName(tokens.current)) return this.declaration();
    if (/^([-+*/%&|^]|<<<?|>>>?)$/.test(tokens.current))
      throw tokens.error(
        'an assignment with an operator of its own cannot be analysed; write it as a = a + b',
      );
    if (!tokens.accept('<=')) tokens.expect('=');
    this.delay();
    const value = this.expression();
    tokens.expect(';');
    for (const part of target.word === '{' ? target.operands : [target]) this.writes.add(part.word);
    for (const { kind, word } of partsOf(target)) if (kind === 'read') this.reads.add(word);
    const span = { from: target.from, line: target.line, to: tokens.passedEnd };
    const within = this.functionName === '' ? 'process' : 'function';
    if (target.kind !== 'constant') this.sites.push({ kind: 'assignment', within, span, target, value });
  }
}
