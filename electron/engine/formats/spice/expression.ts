/**
 * Evaluates numbers with scale suffixes, and parameter expressions, as SPICE writes them. Statistical functions
 * give their nominal value. Functions that a file defines itself are not supported.
 */
import { quoted } from '../../base/index.ts';

/** A parameter's value by its lower-case name. */
export type Lookup = (name: string) => number | undefined;

export class ExpressionError extends Error {}

const NUMBER = /^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(meg|mil|[tgkmunpfaµμ]?)[a-z]*$/;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[a-zµμ]*|[a-z_][\w.]*|\*\*|[<>=!]=|&&|\|\||\S/g;
const SUFFIXES: Record<string, number> = {
  '': 1,
  t: 1e12,
  g: 1e9,
  meg: 1e6,
  k: 1e3,
  m: 1e-3,
  mil: 25.4e-6,
  u: 1e-6,
  µ: 1e-6,
  μ: 1e-6,
  n: 1e-9,
  p: 1e-12,
  f: 1e-15,
  a: 1e-18,
};

const nominal = (value: number): number => value;
const FUNCTIONS = new Map<string, (...values: number[]) => number>(
  Object.entries({
    sqrt: Math.sqrt,
    abs: Math.abs,
    exp: Math.exp,
    log: Math.log,
    ln: Math.log,
    log10: Math.log10,
    min: Math.min,
    max: Math.max,
    pow: Math.pow,
    int: Math.trunc,
    floor: Math.floor,
    ceil: Math.ceil,
    sgn: Math.sign,
    gauss: nominal,
    agauss: nominal,
    unif: nominal,
    aunif: nominal,
  }),
);

/** The binary operators, from the lowest precedence to the highest. */
const LEVELS: Record<string, (a: number, b: number) => number | boolean>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b },
];

export function evaluate(written: string, lookup: Lookup): number {
  const tokens = written
    .toLowerCase()
    .replace(/['"]/g, '')
    .replaceAll('{', '(')
    .replaceAll('}', ')')
    .match(TOKEN);
  const malformed = (): ExpressionError =>
    new ExpressionError(`${quoted(written)} is not a number or expression`);
  if (!tokens || tokens.length > 2000) throw malformed();
  let at = 0;
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;

  const choice = (): number => {
    const condition = binary(0);
    if (!accept('?')) return condition;
    const then = choice();
    if (!accept(':')) throw malformed();
    const otherwise = choice();
    return condition === 0 ? otherwise : then;
  };
  const binary = (level: number): number => {
    if (level === LEVELS.length) return signed();
    let value = binary(level + 1);
    while (Object.hasOwn(LEVELS[level], tokens[at]))
      value = Number(LEVELS[level][tokens[at++]](value, binary(level + 1)));
    return value;
  };
  const signed = (): number => {
    if (accept('-')) return -signed();
    if (accept('+')) return signed();
    const base = operand();
    return accept('**') || accept('^') ? base ** signed() : base;
  };
  const bracketed = (): number[] => {
    const values = [choice()];
    while (accept(',')) values.push(choice());
    if (!accept(')')) throw malformed();
    return values;
  };
  const operand = (): number => {
    if (accept('(')) return bracketed()[0];
    const token = tokens.at(at++) ?? '';
    const number = NUMBER.exec(token);
    if (number) return Number(number[1]) * SUFFIXES[number[2]];
    if (!/^[a-z_]/.test(token)) throw malformed();
    const isCall = accept('(');
    const value = isCall ? FUNCTIONS.get(token)?.(...bracketed()) : lookup(token);
    if (value === undefined)
      throw new ExpressionError(`the ${isCall ? 'function' : 'parameter'} ${quoted(token)} is not defined`);
    return value;
  };

  const value = choice();
  if (at < tokens.length || !Number.isFinite(value)) throw malformed();
  return value;
}
