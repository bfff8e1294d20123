/**
 * Parses the expressions of structural Verilog by recursive descent: selects, constants, concatenations, and the
 * bitwise, logical and conditional operators. Arithmetic and comparisons are left to synthesis.
 */
import { LIMITS, pastLimit, quoted } from '../../base/index.ts';
import type { Tokens } from '../tokens.ts';

export type Range = [left: number, right: number];

/** A string is a whole signal. */
export type NetExpression =
  | string
  | { kind: 'select'; name: string; range: Range }
  /** The digits 0, 1 and z, most significant first, to be padded or cut to `width`; x reads as 0. */
  | { kind: 'constant'; digits: string; width: number; isUnsized?: boolean }
  | { kind: 'concatenation'; parts: NetExpression[]; count: number }
  | { kind: 'not'; operand: NetExpression }
  | { kind: 'and' | 'or' | 'xor'; operands: NetExpression[] }
  | { kind: 'choice'; condition: NetExpression; then: NetExpression; otherwise: NetExpression };

const OPERATOR_LEVELS = [
  { kind: 'or', tokens: ['||'] },
  { kind: 'and', tokens: ['&&'] },
  { kind: 'or', tokens: ['|'] },
  { kind: 'xor', tokens: ['^', '~^', '^~'] },
  { kind: 'and', tokens: ['&'] },
] as const;
const LOGICAL_LEVELS = 2;
const UNSIZED_BITS = 32;

export const constantOf = (digits: string): NetExpression => ({
  kind: 'constant',
  digits,
  width: digits.length,
});

function isName(token: string): boolean {
  const first = token.charAt(0);
  const isLetter = (first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z') || first === '_';
  return isLetter ? token !== 'endmodule' : first === '\\' && token.length > 1;
}

export function readName(tokens: Tokens): string {
  if (!isName(tokens.current)) throw tokens.unexpected('a name');
  const name = tokens.next();
  return name.startsWith('\\') ? name.slice(1) : name;
}

function readInteger(tokens: Tokens): number {
  const sign = tokens.accept('-') ? -1 : 1;
  if (!/^\d{1,10}$/.test(tokens.current)) throw tokens.unexpected('a whole number');
  return sign * Number(tokens.next());
}

export const lengthOf = (range?: Range): number => (range ? Math.abs(range[0] - range[1]) + 1 : 1);

export function checkWidth(bits: number, fail: (reason: string) => Error): number {
  if (bits > LIMITS.busBits) throw fail(pastLimit('a bus has', LIMITS.busBits, 'bits'));
  return bits;
}

export function readRange(tokens: Tokens): Range | undefined {
  if (!tokens.accept('[')) return undefined;
  const left = readInteger(tokens);
  const range: Range = [left, tokens.accept(':') ? readInteger(tokens) : left];
  checkWidth(lengthOf(range), (reason) => tokens.error(reason));
  tokens.expect(']');
  return range;
}

export function readExpression(tokens: Tokens, depth = 0): NetExpression {
  const first = readOperand(tokens, depth);
  // Nearly every expression of a netlist ends here.
  if (tokens.at(')') || tokens.at(',')) return first;
  const condition = readOperators(tokens, 0, depth, first);
  if (!tokens.accept('?')) return condition;
  const then = readExpression(tokens, depth + 1);
  tokens.expect(':');
  return { kind: 'choice', condition, then, otherwise: readExpression(tokens, depth + 1) };
}

function readOperators(tokens: Tokens, level: number, depth: number, first: NetExpression): NetExpression {
  if (level === OPERATOR_LEVELS.length) return first;
  const { kind, tokens: spellings } = OPERATOR_LEVELS[level];
  const operands = [readOperators(tokens, level + 1, depth, first)];
  let inverted = false;
  while (spellings.some((spelling) => tokens.at(spelling))) {
    if (tokens.next().includes('~')) inverted = !inverted;
    operands.push(readOperators(tokens, level + 1, depth, readOperand(tokens, depth)));
  }
  if (operands.length === 1) return operands[0];
  const operation = {
    kind,
    operands: level < LOGICAL_LEVELS ? operands.map((operand) => asTruth(operand)) : operands,
  };
  return inverted ? { kind: 'not', operand: operation } : operation;
}

/** One bit that says whether any of the operand's is set. */
const asTruth = (condition: NetExpression, [ifAny, ifNone] = ['1', '0']): NetExpression => ({
  kind: 'choice',
  condition,
  then: constantOf(ifAny),
  otherwise: constantOf(ifNone),
});

export function readOperand(tokens: Tokens, depth = 0): NetExpression {
  if (isName(tokens.current)) {
    const name = readName(tokens);
    const range = readRange(tokens);
    return range ? { kind: 'select', name, range } : name;
  }
  if (depth > LIMITS.nesting) throw tokens.error(pastLimit('an expression nests', LIMITS.nesting, 'levels'));
  if (tokens.accept('~')) return { kind: 'not', operand: readOperand(tokens, depth + 1) };
  if (tokens.accept('!')) return asTruth(readOperand(tokens, depth + 1), ['0', '1']);
  if (tokens.accept('(')) {
    const inner = readExpression(tokens, depth + 1);
    tokens.expect(')');
    return inner;
  }
  if (!tokens.accept('{')) return readConstant(tokens);
  let parts = tokens.list(() => readExpression(tokens, depth + 1));
  let count = 1;
  const [first] = parts;
  if (tokens.at('{') && parts.length === 1 && typeof first === 'object' && first.kind === 'constant') {
    parts = [readOperand(tokens, depth + 1)];
    count = parseInt(first.digits, 2) || 0;
  }
  tokens.expect('}');
  return { kind: 'concatenation', parts, count };
}

function readConstant(tokens: Tokens): NetExpression {
  if (!/^[\d']/.test(tokens.current)) throw tokens.unexpected('a name');
  const written = tokens.current
    .replace(/[\s_]/g, '')
    .toLowerCase()
    .replaceAll('?', 'z')
    .replaceAll('x', '0');
  const [, size = '', base = 'd', text = ''] = /^(?:(\d*)'([bodh]))?(.+)$/.exec(written) ?? [];
  const pattern = { b: /^[01z]+$/, o: /^[0-7z]+$/, h: /^[\da-fz]+$/ }[base] ?? /^(\d{1,1000}|z)$/;
  if (!pattern.test(text) || (size !== '' && Number(size) === 0))
    throw tokens.error(`syntax error: ${quoted(tokens.current)} is not a constant`);
  const bits = { o: 3, h: 4 }[base] ?? 1;
  const digits =
    base === 'd' && text !== 'z'
      ? BigInt(text).toString(2)
      : text.replace(/./g, (digit) =>
          digit === 'z' ? 'z'.repeat(bits) : parseInt(digit, 16).toString(2).padStart(bits, '0'),
        );
  const width = checkWidth(Number(size) || Math.max(UNSIZED_BITS, digits.length), (reason) =>
    tokens.error(reason),
  );
  tokens.next();
  return { kind: 'constant', digits, width, isUnsized: size === '' };
}

/** A bare number, such as `1`, takes the width of whatever it is given to. */
export const isUnsized = (value: NetExpression): boolean =>
  typeof value === 'object' && value.kind === 'constant' && value.isUnsized === true;
