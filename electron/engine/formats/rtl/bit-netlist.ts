/**
 * Reads the netlist that Yosys makes of marked RTL. It is the netlist as read: it may have loops, unknown values and
 * marks, and the analyses make their logic from it. Bits keep Yosys's numbers, and 0 and 1 are the constants.
 */
import { canonicalName, InputError, type Locate, quoted, sharedInts } from '../../base/index.ts';
import { TAINT_CELL } from './elaboration.ts';

/** What drives a bit. One that is undriven, x or z is `unknown`. */
export const OP = {
  unknown: 0,
  zero: 1,
  one: 2,
  input: 3,
  mark: 4,
  storage: 5,
  not: 6,
  and: 7,
  or: 8,
  xor: 9,
  xnor: 10,
  mux: 11,
  taint: 12,
} as const;

export interface Signal {
  name: string;
  /** The least significant bit comes first. */
  bits: number[];
  /** The index of that one, and what each next bit adds to it. */
  first: number;
  step: number;
}

export interface RtlNetlist {
  name: string;
  /** For each bit, what drives it, as an `OP`. */
  ops: Int32Array;
  /** Three numbers for each bit: a gate's A, B and S, with -1 for none; a storage cell's D and C; a mark's tag, place and width. */
  pins: Int32Array;
  /** For each bit, the line of the text that drives it, or 0 where that is not known. */
  lines: Int32Array;
  inputs: Signal[];
  outputs: Signal[];
  /** The named signals that processes assign. */
  variables: Signal[];
}

export interface Elaborated {
  netlist: RtlNetlist;
  /** `instance` is the path below the top module. */
  marks: { tag: number; instance: string; bits: number[] }[];
  /** The flip-flops and latches that an output depends on, with Yosys's names for the types and the pins. */
  storage: { type: string; pins: Partial<Record<string, number>> }[];
  bidirectional?: { name: string; line: number };
}

type Bits = (number | string)[];
type Attributes = Partial<Record<string, string>>;

interface Module {
  attributes: Attributes;
  ports: Record<string, { direction: string; bits: Bits }>;
  cells: Record<string, { type: string; attributes: Attributes; connections: Record<string, Bits> }>;
  netnames: Record<
    string,
    { hide_name: number; bits: Bits; offset?: number; upto?: number; attributes: Attributes }
  >;
}

const GATES = new Map<string, number>([
  ...(['not', 'and', 'or', 'xor', 'xnor', 'mux'] as const).map((name): [string, number] => [
    `$_${name.toUpperCase()}_`,
    OP[name],
  ]),
  [TAINT_CELL, OP.taint],
]);

export const pinsOf = ({ pins }: RtlNetlist, bit: number): number[] =>
  [...pins.subarray(3 * bit, 3 * bit + 3)].filter((pin) => pin >= 0);

const lineIn = ({ src = '' }: Attributes): number => Number(/design\.sv:(\d+)/.exec(src)?.[1] ?? 0);

/** `locate` also takes line 0, for a place that is not known. */
export function readElaborated(json: string, locate: Locate): Elaborated {
  const modules = Object.entries((JSON.parse(json) as { modules: Record<string, Module> }).modules);
  const top = modules.find(([, { attributes }]) => attributes.top);
  if (!top) throw new InputError('there is no module with any logic', locate(1));
  const [name, { ports, cells, netnames }] = top;
  const named = Object.entries(netnames);
  const unknown =
    1 +
    named.reduce(
      (most, [, { bits }]) => bits.reduce<number>((high, bit) => Math.max(high, Number(bit) || 0), most),
      1,
    );
  const numbersOf = (bits: Bits): number[] =>
    bits.map((bit) => (bit === 'x' || bit === 'z' ? unknown : Number(bit)));
  const ops = sharedInts(unknown + 1);
  const pins = sharedInts(3 * unknown + 3).fill(-1);
  const lines = sharedInts(unknown + 1);
  ops.set([OP.zero, OP.one]);
  /** The bits with several drivers, and the line of the later one. Processes often share a loop's variable, which does no harm. */
  const contended = new Map<number, number>();
  const drive = (bit: number, op: number, line: number, own: number[] = []): void => {
    if (bit === unknown || bit <= 1) return;
    if (ops[bit] !== OP.unknown) contended.set(bit, Math.max(line, lines[bit]));
    ops[bit] = op;
    lines[bit] = line;
    pins.set(own, 3 * bit);
  };
  const signalOf = (net: string): Signal => {
    const { bits, offset = 0, upto } = netnames[net];
    return {
      name: net in ports ? net : canonicalName(net),
      bits: numbersOf(bits),
      first: upto ? offset + bits.length - 1 : offset,
      step: upto ? -1 : 1,
    };
  };
  const portsOf = (...directions: string[]): Signal[] =>
    Object.keys(ports)
      .filter((port) => directions.includes(ports[port].direction))
      .map(signalOf);

  const inputs: Signal[] = portsOf('input');
  const marks: Elaborated['marks'] = [];
  const storage: Elaborated['storage'] = [];
  for (const port of inputs)
    for (const bit of port.bits) drive(bit, OP.input, lineIn(netnames[port.name].attributes));
  for (const [cell, { type, attributes, connections }] of Object.entries(cells)) {
    const line = lineIn(attributes);
    const op = GATES.get(type);
    const own = Object.fromEntries(
      Object.entries(connections).map(([pin, bits]) => [pin, numbersOf(bits)[0]]),
    );
    if (op !== undefined)
      drive(
        own.Y,
        op,
        line,
        ['A', 'B', 'S'].filter((pin) => pin in own).map((pin) => own[pin]),
      );
    else if (/^\$_(\w*DFF|DLATCH)/.test(type)) {
      drive(own.Q, OP.storage, line, [own.D, 'C' in own ? own.C : own.E]);
      storage.push({ type, pins: own });
    } else if (type === '$anyseq' && /^m\d+$/.test(attributes.reg ?? '')) {
      const tag = Number(attributes.reg?.slice(1));
      const bits = numbersOf(connections.Y);
      for (const [place, bit] of bits.entries()) drive(bit, OP.mark, line, [tag, place, bits.length]);
      marks.push({ tag, bits, instance: canonicalName(cell.replace(/\$flatten|\.?\$anyseq\$\d+$/g, '')) });
    } else if (type !== '$scopeinfo') throw new InputError(refusalOf(type), locate(line));
  }
  for (const [, { bits, attributes }] of named)
    for (const [place, bit] of numbersOf(bits).entries()) {
      // A variable that is never assigned keeps its initial value.
      const first = attributes.init?.at(-1 - place);
      if (bit !== unknown && ops[bit] === OP.unknown && (first === '0' || first === '1'))
        ops[bit] = OP.zero + Number(first);
    }
  const outputs = portsOf('output', 'inout');
  const both = portsOf('inout').at(0);
  const netlist: RtlNetlist = { name, ops, pins, lines, inputs, outputs, variables: [] };
  const live = liveBits(netlist, storage);
  for (const [bit, line] of contended) {
    if (!live.has(bit)) continue;
    const net = named.find(([, { bits, hide_name }]) => !hide_name && numbersOf(bits).includes(bit));
    throw new InputError(
      `${net ? quoted(net[0]) : 'a signal'} has more than one driver`,
      locate(line || lineIn(net?.[1].attributes ?? {})),
    );
  }
  netlist.variables = named
    .flatMap(([net]) => (net.includes('$') ? [] : [signalOf(net)]))
    .filter(({ bits }) => bits.every((bit) => ops[bit] === OP.storage) && bits.some((bit) => live.has(bit)));
  return {
    marks,
    netlist,
    storage: storage.filter(({ pins: { Q = 0 } }) => ops[Q] === OP.storage && live.has(Q)),
    bidirectional: both && { name: both.name, line: lineIn(netnames[both.name].attributes) },
  };
}

function liveBits(netlist: RtlNetlist, storage: Elaborated['storage']): Set<number> {
  const stored = new Map(storage.map(({ pins }) => [pins.Q, Object.values(pins)]));
  const live = new Set(netlist.outputs.flatMap(({ bits }) => bits));
  for (const bit of live)
    for (const pin of netlist.ops[bit] > OP.storage ? pinsOf(netlist, bit) : (stored.get(bit) ?? []))
      live.add(pin ?? 0);
  return live;
}

const refusalOf = (type: string): string =>
  type.startsWith('$mem')
    ? 'a memory that several processes write cannot be analysed'
    : type.startsWith('$')
      ? `Yosys cannot turn ${quoted(type)} into gates`
      : `the module ${quoted(type)} has no RTL here`;
