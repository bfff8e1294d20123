/**
 * Evaluates Tcl's `expr` by recursive descent. Values are text, and as in Tcl a division of whole numbers is
 * rounded down. The bitwise and shift operators are not supported.
 */
import { LIMITS, quoted } from '../../base/index.ts';
import type { TclReader, WordPart } from './tcl-syntax.ts';

interface Host {
  substitute(parts: WordPart[]): string;
  error(reason: string): Error;
}

/** The binary operators, from the lowest precedence to the highest. */
const LEVELS = [/\|\|/y, /&&/y, /==|!=|eq\b|ne\b/y, /<=|>=|<|>/y, /[+-]/y, /\*(?!\*)|[/%]/y, /\*\*/y];
const ARITHMETIC: Partial<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a - b * Math.floor(a / b),
  '**': (a, b) => a ** b,
};
const FUNCTIONS = new Map<string, (...values: number[]) => number>(
  Object.entries({
    abs: Math.abs,
    min: Math.min,
    max: Math.max,
    int: Math.trunc,
    round: Math.round,
    double: Number,
    floor: Math.floor,
    ceil: Math.ceil,
    sqrt: Math.sqrt,
    pow: Math.pow,
    exp: Math.exp,
    log: Math.log,
  }),
);

const isWhole = (value: string): boolean => /^\s*[+-]?\d+\s*$/.test(value);
export const isNumeric = (value: string): boolean => value.trim() !== '' && Number.isFinite(Number(value));

export function isTrue(value: string): boolean {
  return isNumeric(value) ? Number(value) !== 0 : /^(true|yes|on)$/i.test(value);
}

export function evaluateExpression(reader: TclReader, host: Host): string {
  const take = (pattern: RegExp): string => (reader.take(/(?:\s|\\\n)+/y), reader.take(pattern));
  const malformed = (): Error => host.error('syntax error in an expression');
  const numberOf = (value: string): number => {
    if (!isNumeric(value)) throw host.error(`expected a number, found ${quoted(value)}`);
    return Number(value);
  };
  const written = (value: number, asWhole: boolean): string => {
    if (!Number.isFinite(value)) throw host.error('an expression has no finite value');
    return asWhole ? String(Math.floor(value)) : isWhole(String(value)) ? `${value}.0` : String(value);
  };
  const combined = (operator: string, a: string, b: string): string => {
    const arithmetic = ARITHMETIC[operator];
    if (arithmetic) return written(arithmetic(numberOf(a), numberOf(b)), isWhole(a) && isWhole(b));
    if (operator === '&&' || operator === '||')
      return String(Number(operator === '&&' ? isTrue(a) && isTrue(b) : isTrue(a) || isTrue(b)));
    const [x, y] = isNumeric(a) && isNumeric(b) && !/[a-z]/.test(operator) ? [Number(a), Number(b)] : [a, b];
    return String(
      Number(
        { '<': x < y, '>': x > y, '<=': x <= y, '>=': x >= y, '!=': x !== y, ne: x !== y }[operator] ??
          x === y,
      ),
    );
  };

  // A branch that is not `isLive` is read but not run, as in `[info exists x] && $x`.
  const choice = (depth: number, isLive: boolean): string => {
    const condition = binary(0, depth, isLive);
    if (!take(/\?/y)) return condition;
    const then = choice(depth + 1, isLive && isTrue(condition));
    if (!take(/:/y)) throw malformed();
    const otherwise = choice(depth + 1, isLive && !isTrue(condition));
    return isTrue(condition) ? then : otherwise;
  };
  const binary = (level: number, depth: number, isLive: boolean): string => {
    if (level === LEVELS.length) return operand(depth, isLive);
    let left = binary(level + 1, depth, isLive);
    for (let operator = take(LEVELS[level]); operator; operator = take(LEVELS[level])) {
      const isDecided = operator === (isTrue(left) ? '||' : '&&');
      const right = binary(level + 1, depth, isLive && !isDecided);
      if (isLive) left = combined(operator, left, right);
    }
    return left;
  };
  const operand = (depth: number, isLive: boolean): string => {
    if (depth > LIMITS.nesting / 10) throw host.error('an expression nests too deeply');
    const sign = take(/[-+!]/y);
    if (sign) {
      const value = operand(depth + 1, isLive);
      return !isLive ? '0' : sign === '!' ? String(Number(!isTrue(value))) : combined(sign, '0', value);
    }
    const plain = take(/(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|true|false/iy);
    if (plain) return plain;
    const part = reader.substitution(0);
    const parts = part ? [part] : reader.enclosed(0);
    if (parts) return isLive ? host.substitute(parts) : '0';
    const name = take(/\w+/y);
    if (!take(/\(/y)) throw malformed();
    const values = [choice(depth + 1, isLive)];
    while (name && values.length < LIMITS.nesting && take(/,/y)) values.push(choice(depth + 1, isLive));
    if (!take(/\)/y)) throw malformed();
    if (!name || !isLive) return values[0];
    const compute = FUNCTIONS.get(name);
    if (!compute) throw host.error(`there is no function ${quoted(name)}`);
    return written(
      compute(...values.map(numberOf)),
      /^(int|round)$/.test(name) || (/^(abs|min|max)$/.test(name) && values.every(isWhole)),
    );
  };

  const value = choice(0, true);
  if (take(/\S/y)) throw malformed();
  return value;
}
