/** Verilog's expressions, each with its place in the text. Their meaning is left to Yosys. */
import { LIMITS, pastLimit } from '../../base/index.ts';
import type { Syntax, Tokens } from '../tokens.ts';

/** Characters of the text, and the line of the first. */
export interface Span {
  from: number;
  to: number;
  line: number;
}

export interface RtlExpression extends Span {
  /** A constant reads no signal. The operands of a read are its indices; a group is a bracket or a call. */
  kind: 'constant' | 'read' | 'operator' | 'group';
  /** The operator, or the name that is read or called. */
  word: string;
  operands: RtlExpression[];
}

export const RTL_SYNTAX: Syntax = {
  commentStarts: '/(`',
  comment:
    /\/[/*]\s*(?:synopsys|synthesis)\s+translate_off[\s\S]*?translate_on(?:\s*\*\/)?|\/\/.*|\/\*[\s\S]*?\*\/|\(\*(?!\s*\))[\s\S]*?\*\)|`\w+/y,
  token:
    /(?:\d[\d_]*\s*)?'s?[bodh]\s*[\w?]+|'[01xz]|\d[\d_]*(?:\.\d+)?(?:e[-+]?\d+)?|[\w$]+|\\\S+|"(?:\\.|[^"\\\n])*"|<<<|>>>|[=!]==?\??|[<>]=|<<|>>|&&|\|\||\*\*|~[&|^]|\^~|[-+]:|::/iy,
};

/** The binary operators, from the loosest to the tightest. */
const BINARY = [
  '||',
  '&&',
  '|',
  '^ ~^ ^~',
  '&',
  '== != === !== ==? !=?',
  '< <= > >=',
  '<< >> <<< >>>',
  '+ -',
  '* / %',
  '**',
];
const TIGHTNESS = new Map(BINARY.flatMap((words, level) => words.split(' ').map((word) => [word, level])));
const UNARY = new Set('+ - ! ~ & ~& | ~| ^ ~^ ^~'.split(' '));
const CLOSERS: Partial<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

export const isName = (token: string): boolean => /^[A-Za-z_\\]/.test(token);

export class ExpressionParser {
  /** The names that stand for no signal: parameters, loop variables and the like. */
  constants = new Set<string>();
  /** It hears of every name in text that is passed over or must be constant, as a function's may be. */
  private readonly onFixedName: (name: string) => void;
  private readonly tokens: Tokens;
  private depth = 0;

  constructor(tokens: Tokens, onFixedName: (name: string) => void) {
    this.tokens = tokens;
    this.onFixedName = onFixedName;
  }

  /** Runs `parse` one level deeper. */
  nested<T>(parse: () => T): T {
    if (++this.depth > LIMITS.rtlNesting)
      throw this.tokens.error(pastLimit('the RTL nests', LIMITS.rtlNesting, 'levels'));
    const parsed = parse();
    this.depth--;
    return parsed;
  }

  /** Passes over one token, or a whole bracket. It returns the tokens. */
  skip(): string[] {
    const passed: string[] = [];
    const open: string[] = [];
    do {
      if (this.tokens.at('')) throw this.tokens.unexpected(`'${open.at(-1) ?? ';'}'`);
      const token = this.tokens.next();
      const closer = token.length === 1 ? CLOSERS[token] : undefined;
      if (closer) open.push(closer);
      else if (token === open.at(-1)) open.pop();
      else if (isName(token)) this.onFixedName(token);
      passed.push(token);
    } while (open.length > 0);
    return passed;
  }

  expression(): RtlExpression {
    return this.nested(() => {
      const condition = this.binary(0);
      if (!this.tokens.accept('?')) return condition;
      const chosen = this.expression();
      this.tokens.expect(':');
      return this.built(condition, 'operator', '?', [condition, chosen, this.expression()]);
    });
  }

  /** An operand without an operator, as an assignment's target is. */
  primary(): RtlExpression {
    const { tokens } = this;
    const place = { from: tokens.start, line: tokens.line };
    const word = tokens.current;
    if (word === '(' || word === '{') return this.built(place, 'group', word, this.bracket());
    if (!/^[\w$\\'"]/.test(word)) throw tokens.unexpected('an expression');
    tokens.next();
    const isScoped = tokens.accept('::');
    if (isScoped) tokens.next();
    if (word === "'" || tokens.accept("'")) return this.built(place, 'group', "'", this.bracket());
    if (word.startsWith('$') && !/^\$(un)?signed$/.test(word)) {
      if (tokens.at('(')) this.skip();
      return this.built(place, 'constant', word, []);
    }
    if (tokens.at('(')) {
      const call = this.built(place, 'group', word, this.bracket());
      if (call.kind === 'constant') this.onFixedName(word);
      return call;
    }
    const indices: RtlExpression[] = [];
    while (tokens.at('[') || tokens.at('.'))
      if (tokens.accept('.')) tokens.next();
      else indices.push(...this.bracket());
    return this.built(
      place,
      isName(word) && !isScoped && !this.constants.has(word) ? 'read' : 'group',
      word,
      indices,
    );
  }

  private binary(least: number): RtlExpression {
    const { tokens, depth } = this;
    let left = this.unary();
    for (
      let level = TIGHTNESS.get(tokens.current) ?? -1;
      level >= least;
      level = TIGHTNESS.get(tokens.current) ?? -1
    ) {
      // A chain leans to the left, and so grows as deep as it is long.
      this.depth++;
      left = this.built(left, 'operator', tokens.next(), [left, this.nested(() => this.binary(level + 1))]);
    }
    this.depth = depth;
    return left;
  }

  private unary(): RtlExpression {
    const { tokens } = this;
    if (!UNARY.has(tokens.current)) return this.primary();
    return this.built({ from: tokens.start, line: tokens.line }, 'operator', tokens.next(), [
      this.nested(() => this.unary()),
    ]);
  }

  /** The expressions in a bracket, whatever separates them. */
  private bracket(): RtlExpression[] {
    const { tokens } = this;
    const closer = CLOSERS[tokens.current];
    if (typeof closer !== 'string') throw tokens.unexpected('a bracket');
    const inside: RtlExpression[] = [];
    for (tokens.next(); !tokens.accept(closer);) {
      inside.push(this.expression());
      if (
        ![',', ':', '+:', '-:'].some((mark) => tokens.accept(mark)) &&
        !tokens.at(closer) &&
        !tokens.at('{')
      )
        throw tokens.unexpected(`'${closer}'`);
    }
    return inside;
  }

  private built(
    { from, line }: Pick<Span, 'from' | 'line'>,
    kind: RtlExpression['kind'],
    word: string,
    operands: RtlExpression[],
  ): RtlExpression {
    const isConstant = kind !== 'read' && operands.every((operand) => operand.kind === 'constant');
    return { from, line, to: this.tokens.passedEnd, kind: isConstant ? 'constant' : kind, word, operands };
  }
}

/** The expression and all those inside it, the outer first. */
export const partsOf = (expression: RtlExpression): RtlExpression[] => [
  expression,
  ...expression.operands.flatMap(partsOf),
];
