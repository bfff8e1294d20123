/**
 * Reads the netlists that Yosys's `write_json` makes, into the modules that the Verilog parser would give. The bits
 * x and z count as 0. Word-level cells are not expanded; they mark the design as one that must be synthesised.
 */
import { type ParseError, parseTree } from 'jsonc-parser';
import { z } from 'zod';
import { InputError, quoted } from '../../base/index.ts';
import { constantOf, type NetExpression, type Range } from '../verilog/expression.ts';
import type { VerilogModule } from '../verilog/syntax.ts';
import { isYosysCell } from './cells.ts';

/** Our synthesis sets it on the signals that registers were declared as. */
export const REGISTER_MARK = 'setscope_register';

const bits = z.array(z.union([z.int(), z.enum(['0', '1', 'x', 'z'])]));
const attributes = z.record(z.string(), z.union([z.string(), z.number()])).default({});
const signal = z.object({ bits, offset: z.int().default(0), upto: z.int().default(0), attributes });
const design = z.object({
  modules: z.record(
    z.string(),
    z.object({
      attributes,
      ports: z
        .record(z.string(), signal.extend({ direction: z.enum(['input', 'output', 'inout']) }))
        .default({}),
      cells: z
        .record(
          z.string(),
          z.object({ type: z.string(), attributes, connections: z.record(z.string(), bits).default({}) }),
        )
        .default({}),
      netnames: z.record(z.string(), signal).default({}),
    }),
  ),
});

type JsonModule = z.infer<typeof design>['modules'][string];
type Signal = z.infer<typeof signal>;
type LineOf = (name: string, own: z.infer<typeof attributes>) => number;

export interface YosysDesign {
  modules: VerilogModule[];
  top?: string;
  /** The first word-level cell, such as `$add`. A design with one must be synthesised. */
  coarse?: { type: string; line: number };
}

const isSet = (value?: string | number): boolean => /1/.test(String(value));

/** The lines are those of `text`, or with `linesOfSource` those of the Verilog that it was made from. */
export function parseYosysJson(text: string, file: string, linesOfSource = false): YosysDesign {
  let content: unknown;
  try {
    // JavaScript would move a port that is named as a number to the front.
    content = JSON.parse(text.replace(/"(\d+)"(?=\s*:)/g, '"\\\\$1"'));
  } catch {
    const errors: ParseError[] = [];
    if (!/[[{]{1000}/.test(text)) parseTree(text, errors, { disallowComments: true });
    throw new InputError('syntax error in JSON', {
      file,
      line: text.slice(0, errors.at(0)?.offset ?? 0).split('\n').length,
    });
  }
  const lineOfKey = keyFinder(text);
  const parsed = design.safeParse(content);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    const line = path.reduce<number>((_, key) => lineOfKey(String(key)), 1);
    throw new InputError(
      `this is not a Yosys netlist: at ${quoted(path.map(String).join('.'))}, ${message}`,
      { file, line },
    );
  }
  const entries = Object.entries(parsed.data.modules);
  const modules = entries.map(([name, module]) => {
    const lineOfSource = ({ src }: Record<string, unknown>): number =>
      Number(/\.sv:(\d+)/.exec(String(src))?.[1]);
    const lineOf: LineOf = (key, own) =>
      linesOfSource ? lineOfSource(own) || lineOfSource(module.attributes) || 1 : lineOfKey(key);
    return moduleOf(name, module, lineOf);
  });
  const coarse = modules
    .flatMap(({ items }) => items)
    .find(
      (item) =>
        item.kind === 'instance' &&
        item.type.startsWith('$') &&
        !isYosysCell(item.type) &&
        !Object.hasOwn(parsed.data.modules, item.type),
    );
  return {
    modules,
    top: entries.find(([, module]) => isSet(module.attributes.top))?.[0],
    coarse: coarse?.kind === 'instance' ? coarse : undefined,
  };
}

/** The line of the next key of a name. It only moves forward, and gives up at the first that it misses. */
function keyFinder(text: string): (key: string) => number {
  let at = 0;
  let line = 1;
  return (key) => {
    const found = text.indexOf(JSON.stringify(key), at);
    for (; at < found; at++) if (text[at] === '\n') line++;
    if (found < 0) at = text.length;
    return line;
  };
}

const rangeOf = ({ bits: { length }, offset, upto }: Signal): Range | undefined =>
  length === 1 && offset === 0
    ? undefined
    : upto
      ? [offset, offset + length - 1]
      : [offset + length - 1, offset];

function bitOf(name: string, own: Signal, position: number): NetExpression {
  const index = own.offset + (own.upto ? own.bits.length - 1 - position : position);
  return rangeOf(own) ? { kind: 'select', name, range: [index, index] } : name;
}

const nameOf = (bit?: NetExpression): string | undefined =>
  typeof bit === 'object' ? (bit.kind === 'select' ? `${bit.name}[${bit.range[0]}]` : undefined) : bit;

const bare = (name: string): string => name.replace(/^\\(?=\d+$)/, '');

function moduleOf(name: string, given: JsonModule, lineOf: LineOf): VerilogModule {
  const line = lineOf(name, given.attributes);
  const entriesOf = <T>(record: Record<string, T>): [string, T][] =>
    Object.entries(record).map(([key, value]) => [bare(key), value]);
  const ports = entriesOf(given.ports).filter(([, port]) => port.bits.length > 0);
  const title = /^\$paramod(?:\$\w+)?\\([^\\]+)|^(\w+)\$\w+\./.exec(name)?.slice(1).join('');
  const module: VerilogModule = {
    title,
    name,
    line,
    ports: ports.map(([port]) => port),
    declarations: new Map(),
    items: [],
  };
  for (const [port, own] of ports)
    module.declarations.set(port, { line, direction: own.direction, range: rangeOf(own) });
  if (isSet(given.attributes.blackbox) || isSet(given.attributes.whitebox)) return module;

  // A bit may have many names. It goes by the first of these that has it.
  const nets = entriesOf(given.netnames).filter(([net]) => !net.startsWith('$'));
  const ranked = [
    ...ports.filter(([, { direction }]) => direction !== 'output'),
    ...nets.filter(([, own]) => isSet(own.attributes[REGISTER_MARK])),
    ...ports,
    ...nets,
  ];
  const named = new Map<number, NetExpression>();
  for (const [net, own] of ranked) {
    if (!module.declarations.has(net)) module.declarations.set(net, { line, range: rangeOf(own) });
    for (const [position, bit] of own.bits.entries())
      if (typeof bit === 'number' && !named.has(bit)) named.set(bit, bitOf(net, own, position));
  }
  const valueOf = (bit: Signal['bits'][number]): NetExpression =>
    typeof bit === 'number' ? (named.get(bit) ?? `$${bit}`) : constantOf(bit === '1' ? '1' : '0');

  for (const [key, cell] of entriesOf(given.cells)) {
    if (cell.type === '$scopeinfo') continue;
    const connections = entriesOf(cell.connections);
    const output = connections.find(([pin]) => pin === 'Q' || pin === 'Y')?.[1].at(0);
    const values = connections.map(([, own]): NetExpression | undefined => {
      const parts = own.map(valueOf).reverse();
      return parts.length > 1 ? { kind: 'concatenation', parts, count: 1 } : parts.at(0);
    });
    // Yosys's names for its own cells say nothing; the signal that one drives is the user's.
    const own = key.startsWith('$') && output !== undefined ? (nameOf(valueOf(output)) ?? key) : key;
    const pins = connections.every(([pin]) => /^\$\d+$/.test(pin))
      ? undefined
      : connections.map(([pin]) => pin);
    module.items.push({
      kind: 'instance',
      line: lineOf(key, cell.attributes),
      type: cell.type,
      name: own,
      pins,
      values,
    });
  }
  for (const [port, own] of ports.filter(([, { direction }]) => direction === 'output'))
    for (const [position, bit] of own.bits.entries()) {
      const target = bitOf(port, own, position);
      const value = valueOf(bit);
      if (nameOf(target) !== nameOf(value)) module.items.push({ kind: 'assign', line, target, value });
    }
  for (const [
    ,
    {
      attributes: { init = '' },
      bits: own,
    },
  ] of entriesOf(given.netnames)) {
    const digits = typeof init === 'number' ? init.toString(2) : init;
    for (const [position, bit] of own.entries())
      if (typeof bit === 'number' && digits.at(-1 - position) === '1')
        module.items.push({ kind: 'initial', line, target: valueOf(bit), value: constantOf('1') });
  }
  return module;
}
