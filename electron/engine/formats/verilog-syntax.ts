/** Parses structural Verilog into modules. It gives them no meaning: see verilog.ts. */
import { PRIMITIVES } from '../circuit/netlist.ts';
import { quoted } from '../input-error.ts';
import { Tokens } from './tokens.ts';

export type Range = [left: number, right: number];

export type Expression =
  | { kind: 'name'; name: string; select?: Range }
  /** Most significant bit first; x and z read as 0. */
  | { kind: 'constant'; bits: boolean[] }
  | { kind: 'concatenation'; parts: Expression[] }
  | { kind: 'not'; operand: Expression }
  | { kind: 'and' | 'or' | 'xor'; operands: Expression[] }
  | { kind: 'choice'; condition: Expression; then: Expression; otherwise: Expression };

export interface Declaration {
  line: number;
  range?: Range;
  direction?: string;
}

export interface Assignment {
  kind: 'assign' | 'register';
  line: number;
  target: Expression;
  value: Expression;
  clock?: string;
}

export interface Instantiation {
  kind: 'instance';
  line: number;
  type: string;
  isPrimitive: boolean;
  name?: string;
  connections: { pin: string | number; value?: Expression }[];
}

export interface Module {
  name: string;
  line: number;
  ports: string[];
  declarations: Map<string, Declaration>;
  items: (Assignment | Instantiation)[];
}

const TOKEN =
  /\s+|\/\/.*|\/\*[\s\S]*?\*\/|\(\*(?!\))[\s\S]*?\*\)|`(?:timescale|default_nettype|define|celldefine|endcelldefine|resetall)\b.*|(\\\S+|[A-Za-z_`][\w$]*|(?:\d+\s*)?'[sS]?[bodhBODH]\s*[\da-fA-FxXzZ?_]+|\d+(?:\.\d+)?|"[^"\n]*"|<=|~\^|\^~|&&|\|\||\/\*|[\s\S])/y;
const DIRECTIONS = new Set(['input', 'output', 'inout']);
const NET_TYPES = new Set(['wire', 'reg', 'logic', 'tri', 'trireg', 'supply0', 'supply1', 'signed']);
const BEHAVIOURAL =
  /^(`.*|initial|function|task|generate|genvar|integer|parameter|localparam|defparam|if|case|for|always_comb)$/;
const OPERATOR_LEVELS = [
  { kind: 'or', tokens: ['|', '||'] },
  { kind: 'xor', tokens: ['^', '~^', '^~'] },
  { kind: 'and', tokens: ['&', '&&'] },
] as const;
const MAX_NESTING = 200;
const MAX_BUS_BITS = 1 << 20;

export function parseVerilog(text: string, file: string): Module[] {
  const tokens = new Tokens(text, file, TOKEN);
  const modules: Module[] = [];
  while (!tokens.at('')) modules.push(readModule(tokens));
  return modules;
}

function readName(tokens: Tokens): string {
  if (!/^(\\.|[A-Za-z_])/.test(tokens.current) || tokens.at('endmodule')) throw tokens.unexpected('a name');
  return tokens.next().replace(/^\\/, '');
}

function readInteger(tokens: Tokens): number {
  const sign = tokens.accept('-') ? -1 : 1;
  if (!/^\d+$/.test(tokens.current)) throw tokens.unexpected('a whole number');
  if (Number(tokens.current) > MAX_BUS_BITS) throw tokens.error(`${tokens.current} is too large for a bus`);
  return sign * Number(tokens.next());
}

function readRange(tokens: Tokens): Range | undefined {
  if (!tokens.accept('[')) return undefined;
  const left = readInteger(tokens);
  const right = tokens.accept(':') ? readInteger(tokens) : left;
  tokens.expect(']');
  return [left, right];
}

function readModule(tokens: Tokens): Module {
  const line = tokens.line;
  tokens.expect('module');
  const module: Module = { name: readName(tokens), line, ports: [], declarations: new Map(), items: [] };
  if (tokens.accept('(') && !tokens.accept(')')) {
    let type: Declaration | undefined;
    module.ports = tokens.list(() => {
      if (DIRECTIONS.has(tokens.current)) type = readType(tokens);
      const name = readName(tokens);
      if (type) module.declarations.set(name, type);
      return name;
    });
    tokens.expect(')');
  }
  tokens.expect(';');
  while (!tokens.accept('endmodule')) readItem(tokens, module);
  return module;
}

function readType(tokens: Tokens): Declaration {
  const line = tokens.line;
  const direction = DIRECTIONS.has(tokens.current) ? tokens.next() : undefined;
  while (NET_TYPES.has(tokens.current)) tokens.next();
  return { line, direction, range: readRange(tokens) };
}

function readItem(tokens: Tokens, module: Module): void {
  if (tokens.at('') || tokens.at('module')) throw tokens.unexpected("'endmodule'");
  if (BEHAVIOURAL.test(tokens.current))
    throw tokens.error(`${quoted(tokens.current)} is not structural Verilog; synthesise the design first`);
  if (tokens.accept(';')) return;
  if (tokens.accept('specify')) {
    while (!tokens.accept('endspecify')) if (tokens.next() === '') throw tokens.unexpected("'endspecify'");
    return;
  }
  if (tokens.accept('always') || tokens.accept('always_ff')) {
    readRegisters(tokens, module);
    return;
  }
  if (DIRECTIONS.has(tokens.current) || NET_TYPES.has(tokens.current)) readDeclaration(tokens, module);
  else if (tokens.accept('assign')) {
    skipDelay(tokens);
    tokens.list(() => module.items.push(readAssignment(tokens, 'assign')));
  } else readInstances(tokens, module);
  tokens.expect(';');
}

function readDeclaration(tokens: Tokens, module: Module): void {
  const supply = /^supply([01])$/.exec(tokens.current);
  const isRegister = tokens.at('reg');
  const type = readType(tokens);
  tokens.list(() => {
    const line = tokens.line;
    const name = readName(tokens);
    const earlier = module.declarations.get(name);
    // Redeclaring a port as a wire keeps the port's place in the order of declaration.
    if (!earlier?.direction) {
      module.declarations.delete(name);
      module.declarations.set(name, { ...type, line, range: type.range ?? earlier?.range });
    }
    let value: Expression | undefined = supply ? { kind: 'constant', bits: [supply[1] === '1'] } : undefined;
    if (tokens.accept('=')) value = readExpression(tokens);
    if (value && !isRegister)
      module.items.push({ kind: 'assign', line, target: { kind: 'name', name }, value });
  });
}

function readAssignment(tokens: Tokens, kind: Assignment['kind']): Assignment {
  const line = tokens.line;
  const target = readOperand(tokens, 0);
  if (kind === 'assign' || !tokens.accept('<=')) tokens.expect('=');
  skipDelay(tokens);
  return { kind, line, target, value: readExpression(tokens) };
}

/** The one behavioural form that netlists use to spell a flip-flop: `always @(posedge clock) q <= d;`. */
function readRegisters(tokens: Tokens, module: Module): void {
  const refuseUnless = (isPlain: boolean): void => {
    if (!isPlain)
      throw tokens.error("only 'always @(posedge clock) q <= d;' is read; synthesise the design first");
  };
  refuseUnless(
    tokens.accept('@') && tokens.accept('(') && (tokens.accept('posedge') || tokens.accept('negedge')),
  );
  const edge = readOperand(tokens, 0);
  const clock = edge.kind === 'name' ? edge.name : undefined;
  refuseUnless(tokens.accept(')'));
  const isBlock = tokens.accept('begin');
  do {
    refuseUnless(!BEHAVIOURAL.test(tokens.current));
    module.items.push({ ...readAssignment(tokens, 'register'), clock });
    tokens.expect(';');
  } while (isBlock && !tokens.accept('end'));
}

/** Delays and parameter overrides do not change a netlist's structure. */
function skipDelay(tokens: Tokens): void {
  if (!tokens.accept('#')) return;
  let depth = 0;
  do {
    if (tokens.at('')) throw tokens.unexpected("')'");
    depth += Number(tokens.at('(')) - Number(tokens.at(')'));
    tokens.next();
  } while (depth > 0);
}

function readInstances(tokens: Tokens, module: Module): void {
  const isPrimitive = PRIMITIVES.has(tokens.current);
  const type = readName(tokens);
  skipDelay(tokens);
  tokens.list(() => {
    const line = tokens.line;
    const name = tokens.at('(') ? undefined : readName(tokens);
    tokens.expect('(');
    let position = 0;
    const connections = tokens.at(')') ? [] : tokens.list(() => readConnection(tokens, position++));
    tokens.expect(')');
    module.items.push({ kind: 'instance', line, type, isPrimitive, name, connections });
  });
}

function readConnection(tokens: Tokens, position: number): Instantiation['connections'][number] {
  const optionalValue = (): Expression | undefined =>
    tokens.at(')') || tokens.at(',') ? undefined : readExpression(tokens);
  if (!tokens.accept('.')) return { pin: position, value: optionalValue() };
  const pin = readName(tokens);
  tokens.expect('(');
  const value = optionalValue();
  tokens.expect(')');
  return { pin, value };
}

function readExpression(tokens: Tokens, depth = 0): Expression {
  const condition = readOperators(tokens, 0, depth);
  if (!tokens.accept('?')) return condition;
  const then = readExpression(tokens, depth + 1);
  tokens.expect(':');
  return { kind: 'choice', condition, then, otherwise: readExpression(tokens, depth + 1) };
}

function readOperators(tokens: Tokens, level: number, depth: number): Expression {
  if (level === OPERATOR_LEVELS.length) return readOperand(tokens, depth);
  const { kind, tokens: spellings } = OPERATOR_LEVELS[level];
  const operands = [readOperators(tokens, level + 1, depth)];
  let inverted = false;
  while (spellings.some((spelling) => tokens.at(spelling))) {
    const operator = tokens.next();
    if (operator.includes('~')) inverted = !inverted;
    operands.push(readOperators(tokens, level + 1, depth));
    if (operator === '&&' || operator === '||')
      for (const i of [operands.length - 2, operands.length - 1]) operands[i] = asTruth(operands[i]);
  }
  if (operands.length === 1) return operands[0];
  return inverted ? { kind: 'not', operand: { kind, operands } } : { kind, operands };
}

/** One bit that is set if any of the operand's is. */
function asTruth(condition: Expression): Expression {
  const bit = (value: boolean): Expression => ({ kind: 'constant', bits: [value] });
  return { kind: 'choice', condition, then: bit(true), otherwise: bit(false) };
}

function readOperand(tokens: Tokens, depth: number): Expression {
  if (depth > MAX_NESTING) throw tokens.error(`an expression is nested more than ${MAX_NESTING} deep`);
  if (tokens.accept('~')) return { kind: 'not', operand: readOperand(tokens, depth + 1) };
  if (tokens.accept('!')) {
    const operand = asTruth(readOperand(tokens, depth + 1));
    return { kind: 'xor', operands: [operand, { kind: 'constant', bits: [true] }] };
  }
  if (tokens.accept('(')) {
    const inner = readExpression(tokens, depth + 1);
    tokens.expect(')');
    return inner;
  }
  if (tokens.accept('{')) {
    let parts = tokens.list(() => readExpression(tokens, depth + 1));
    if (tokens.at('{') && parts[0].kind === 'constant') {
      const count = parts[0].bits.reduce((value, bit) => 2 * value + Number(bit), 0);
      if (count > MAX_BUS_BITS) throw tokens.error(`${count} is too large for a bus`);
      parts = new Array<Expression>(count).fill(readOperand(tokens, depth + 1));
    }
    tokens.expect('}');
    return { kind: 'concatenation', parts };
  }
  if (/^[\d']/.test(tokens.current)) return readConstant(tokens);
  return { kind: 'name', name: readName(tokens), select: readRange(tokens) };
}

function readConstant(tokens: Tokens): Expression {
  const written = tokens.current.replace(/[\s_]/g, '').toLowerCase();
  const [, size = '', base = 'd', digits = ''] = /^(?:(\d*)'s?([bodh]))?(.+)$/.exec(written) ?? [];
  const number = (base === 'd' ? '' : `0${base.replace('h', 'x')}`) + digits.replace(/[xz?]/g, '0');
  if (!/^(0b[01]+|0o[0-7]+|0x[\da-f]+|\d+)$/.test(number) || Number(size) > MAX_BUS_BITS)
    throw tokens.error(`syntax error: ${quoted(tokens.current)} is not a constant`);
  tokens.next();
  const binary = BigInt(number).toString(2);
  const width = Number(size) || binary.length;
  return {
    kind: 'constant',
    bits: Array.from(binary.padStart(width, '0').slice(-width), (bit) => bit === '1'),
  };
}
