/**
 * Parses the structural subset of Verilog (IEEE 1364) into modules: declarations, instances, continuous
 * assignments, and the `always` that spells a plain flip-flop. Anything more behavioural is a syntax error here. It
 * gives the modules no meaning: see elaborate.ts.
 */
import { quoted } from '../../base/index.ts';
import { PRIMITIVES } from '../../model/netlist/instance.ts';
import { type Syntax, Tokens } from '../tokens.ts';
import {
  constantOf,
  type NetExpression,
  type Range,
  readExpression,
  readName,
  readOperand,
  readRange,
} from './expression.ts';
import type { VerilogText } from './preprocessor.ts';

export interface Declaration {
  line: number;
  range?: Range;
  direction?: string;
  isSigned?: boolean;
}

export interface NetAssignment {
  /** `initial` gives a register's value before its first clock. */
  kind: 'assign' | 'register' | 'initial';
  line: number;
  target: NetExpression;
  value: NetExpression;
  clock?: NetExpression;
  isFalling?: boolean;
}

export interface Instantiation {
  kind: 'instance' | 'primitive';
  line: number;
  type: string;
  name?: string;
  /** Only an array of instances has one. */
  range?: Range;
  /** Missing where the file connects by position. Instances with the same pins share one array. */
  pins?: string[];
  values: (NetExpression | undefined)[];
}

export interface VerilogModule {
  name: string;
  /** The user's name for it, where synthesis has made a copy for each set of parameters. */
  title?: string;
  line: number;
  ports: string[];
  /** For a port that the header gives as `.name(signals)`. */
  portValues?: Map<string, NetExpression>;
  /** Ports and buses. A plain wire needs none. */
  declarations: Map<string, Declaration>;
  items: (NetAssignment | Instantiation)[];
}

/** A type with the pins that it was last given, for its instances to share. */
type KnownType = Pick<Instantiation, 'type' | 'kind' | 'pins'>;

const SYNTAX: Syntax = {
  marks: '().,;:[]{}=',
  commentStarts: '/(',
  comment: /\/\/.*|\/\*[\s\S]*?\*\/|\(\*(?!\s*\))(?:"[^"\n]*"|[^"])*?\*\)/y,
  token:
    /[A-Za-z_`$][\w$]*|\\\S+|(?:\d+\s*)?'[sS]?[bodhBODH]\s*[\da-fA-FxXzZ?_]+|\d+(?:\.\d+)?|"[^"\n]*"|<=|~\^|\^~|&&|\|\|/y,
};
const DIRECTIONS = new Set(['input', 'output', 'inout']);
const NET_TYPES = new Set([
  'wire',
  'uwire',
  'reg',
  'logic',
  'var',
  'tri',
  'trireg',
  'supply0',
  'supply1',
  'scalared',
  'vectored',
]);
const BEHAVIOURAL = new Set(
  `initial function task generate genvar integer int bit byte real parameter localparam defparam if case for begin always_comb
   always_latch signed typedef enum struct import wand wor tri0 tri1`.split(/\s+/),
);
const SWITCHES = /^(r?([npc]mos|tran(if[01])?)|(buf|not)if[01]|pull(up|down))$/;
const STRENGTH = /^(supply|strong|pull|weak|highz)[01]$/;

export function parseVerilog({ text, locate }: VerilogText): VerilogModule[] {
  const tokens = new Tokens(text, locate, SYNTAX);
  const modules: VerilogModule[] = [];
  const types = new Map<string, KnownType>();
  let isCellModel = false;
  while (!tokens.at('')) {
    if (tokens.current.endsWith('celldefine')) isCellModel = tokens.next() === '`celldefine';
    else if (tokens.at('primitive')) tokens.skipPast('endprimitive');
    else if (!tokens.accept(';')) modules.push(new ModuleReader(tokens, types).read(isCellModel));
  }
  return modules;
}

class ModuleReader {
  private readonly tokens: Tokens;
  private readonly types: Map<string, KnownType>;
  private readonly module: VerilogModule;

  constructor(tokens: Tokens, types: Map<string, KnownType>) {
    this.tokens = tokens;
    this.types = types;
    const line = tokens.line;
    if (!tokens.accept('macromodule')) tokens.expect('module');
    this.module = { name: readName(tokens), line, ports: [], declarations: new Map(), items: [] };
  }

  /** Of a library's simulation model of a cell, only the ports are read. */
  read(isCellModel: boolean): VerilogModule {
    const { tokens, module } = this;
    if (tokens.accept('(') && !tokens.accept(')')) this.readPorts();
    tokens.expect(';');
    while (!tokens.accept('endmodule')) {
      if (tokens.at('') || tokens.at('module')) throw tokens.unexpected("'endmodule'");
      if (isCellModel && !DIRECTIONS.has(tokens.current)) tokens.next();
      else this.readItem();
    }
    if (tokens.accept(':')) readName(tokens);
    return module;
  }

  private readPorts(): void {
    const { tokens, module } = this;
    let type: Declaration | undefined;
    module.ports = tokens.list(() => {
      if (DIRECTIONS.has(tokens.current)) type = this.readType();
      const hasValue = tokens.accept('.');
      const name = readName(tokens);
      if (hasValue) (module.portValues ??= new Map<string, NetExpression>()).set(name, readOperand(tokens));
      if (type) module.declarations.set(name, type);
      return name;
    });
    tokens.expect(')');
  }

  private readType(): Declaration {
    const { tokens } = this;
    const line = tokens.line;
    const direction = DIRECTIONS.has(tokens.current) ? tokens.next() : undefined;
    while (NET_TYPES.has(tokens.current)) tokens.next();
    const isSigned = tokens.accept('signed');
    this.refuseBehaviour();
    const range = readRange(tokens);
    this.skipDelay();
    return { line, direction, range, isSigned };
  }

  private refuseBehaviour(): void {
    const { tokens } = this;
    if (BEHAVIOURAL.has(tokens.current))
      throw tokens.error(`syntax error: ${quoted(tokens.current)} is not structural Verilog`);
  }

  private readItem(): void {
    const { tokens, module } = this;
    this.refuseBehaviour();
    if (tokens.accept(';')) return;
    if (tokens.accept('specify')) return tokens.skipPast('endspecify');
    if (tokens.accept('always') || tokens.accept('always_ff')) return this.readRegisters();
    if (DIRECTIONS.has(tokens.current) || NET_TYPES.has(tokens.current)) this.readDeclaration();
    else if (tokens.accept('assign')) {
      if (tokens.at('(')) tokens.skipPast(')');
      this.skipDelay();
      tokens.list(() => module.items.push(this.readAssignment('assign')));
    } else this.readInstances();
    tokens.expect(';');
  }

  private readDeclaration(): void {
    const { tokens } = this;
    const { declarations, items } = this.module;
    const first = tokens.current;
    const { direction, range, isSigned } = this.readType();
    do {
      const line = tokens.line;
      const name = readName(tokens);
      const earlier = declarations.get(name);
      if (
        earlier &&
        (direction ? earlier.direction : range && earlier.range && range.join() !== earlier.range.join())
      )
        throw tokens.error(`${quoted(name)} is declared again, differently`, line);
      // Redeclaring a port as a wire keeps the port's position in the order of declaration.
      if (earlier?.direction)
        declarations.set(name, {
          ...earlier,
          range: earlier.range ?? range,
          isSigned: earlier.isSigned === true || isSigned,
        });
      else if (direction ?? range ?? isSigned) {
        declarations.delete(name);
        declarations.set(name, {
          line,
          direction,
          range: range ?? earlier?.range,
          isSigned: earlier?.isSigned === true || isSigned,
        });
      }
      const kind = first === 'reg' || first === 'logic' || direction ? 'initial' : 'assign';
      if (tokens.accept('=')) items.push({ kind, line, target: name, value: readExpression(tokens) });
      else if (first.startsWith('supply'))
        items.push({ kind, line, target: name, value: constantOf(first.slice(-1)) });
    } while (tokens.accept(','));
  }

  private readAssignment(kind: NetAssignment['kind']): NetAssignment {
    const { tokens } = this;
    const line = tokens.line;
    const target = readOperand(tokens);
    tokens.expect(kind === 'assign' ? '=' : '<=');
    this.skipDelay();
    return { kind, line, target, value: readExpression(tokens) };
  }

  /** The one behavioural form that netlists use to spell a flip-flop: `always @(posedge clock) q <= d;`. */
  private readRegisters(): void {
    const { tokens } = this;
    tokens.expect('@');
    tokens.expect('(');
    const isFalling = tokens.accept('negedge');
    if (!isFalling) tokens.expect('posedge');
    const clock = readOperand(tokens);
    tokens.expect(')');
    const isBlock = tokens.accept('begin');
    do {
      this.refuseBehaviour();
      this.module.items.push({ ...this.readAssignment('register'), clock, isFalling });
      tokens.expect(';');
    } while (isBlock && !tokens.accept('end'));
  }

  /** Delays, and the parameters of a library cell, do not change a netlist's structure. */
  private skipDelay(): void {
    const { tokens } = this;
    if (!tokens.accept('#')) return;
    let depth = 0;
    do {
      if (tokens.at('')) throw tokens.unexpected("')'");
      depth += Number(tokens.at('(')) - Number(tokens.at(')'));
      tokens.next();
    } while (depth > 0);
  }

  private readInstances(): void {
    const { tokens } = this;
    const written = tokens.current;
    const plain = readName(tokens);
    const known = this.types.get(written) ?? {
      type: plain,
      kind: PRIMITIVES.has(written) || SWITCHES.test(written) ? 'primitive' : 'instance',
    };
    this.types.set(written, known);
    const { kind, type } = known;
    this.skipDelay();
    for (;;) {
      const line = tokens.line;
      const name = tokens.at('(') ? undefined : readName(tokens);
      const range = readRange(tokens);
      tokens.expect('(');
      if (kind === 'primitive' && STRENGTH.test(tokens.current)) {
        tokens.skipPast(')');
        this.skipDelay();
        continue;
      }
      const { pins, values } = this.readConnections(known);
      this.module.items.push({ kind, line, type, name, range, pins, values });
      if (!tokens.accept(',')) return;
    }
  }

  private readConnections(known: KnownType): Pick<Instantiation, 'pins' | 'values'> {
    const { tokens } = this;
    const optionalValue = (): NetExpression | undefined =>
      tokens.at(')') || tokens.at(',') ? undefined : readExpression(tokens);
    if (tokens.accept(')')) return { pins: undefined, values: [] };
    const pins: string[] | undefined = tokens.at('.') ? [] : undefined;
    const values = tokens.list(() => {
      if (!pins) return optionalValue();
      tokens.expect('.');
      const pin = readName(tokens);
      pins.push(pin);
      if (!tokens.accept('(')) return pin;
      const value = optionalValue();
      tokens.expect(')');
      return value;
    });
    tokens.expect(')');
    const last = known.pins;
    const isSame = pins && last?.length === pins.length && last.every((pin, i) => pin === pins[i]);
    if (pins && !isSame) known.pins = pins;
    // A copy has no spare room, which adds up over a million instances.
    return { pins: isSame ? last : pins, values: values.slice() };
  }
}
