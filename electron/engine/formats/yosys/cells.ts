/**
 * Yosys's own one-bit cells, such as `$_NAND_` and `$_SDFFE_PN0P_`, as generic gates and flip-flops.
 * Our writer spells the same flip-flops `setscope_DFF_P_`, with `1` at the end if one starts high.
 */
import { InputError, quoted } from '../../base/index.ts';
import {
  allOf,
  anyOf,
  type CellInstance,
  chosen,
  type Force,
  literal,
  type Logic,
  negated,
} from '../../model/netlist/instance.ts';
import { CONSTANT_0, type Netlist } from '../../model/netlist/netlist.ts';

type Pin = (name: string) => Logic;

const xor = (...operands: Logic[]): Logic => ({ op: 'xor', operands, inverted: false });

/** A tree of multiplexers. Each letter of `data` and of `selects` names a pin. */
const tree = (pin: Pin, data: string, selects: string): Logic =>
  selects === ''
    ? pin(data)
    : chosen(
        pin(selects.slice(-1)),
        tree(pin, data.slice(data.length / 2), selects.slice(0, -1)),
        tree(pin, data.slice(0, data.length / 2), selects.slice(0, -1)),
      );

const GATES: Partial<Record<string, (pin: Pin) => Logic>> = {
  BUF: (pin) => allOf(pin('A')),
  NOT: (pin) => negated(allOf(pin('A'))),
  AND: (pin) => allOf(pin('A'), pin('B')),
  NAND: (pin) => negated(allOf(pin('A'), pin('B'))),
  OR: (pin) => anyOf(pin('A'), pin('B')),
  NOR: (pin) => negated(anyOf(pin('A'), pin('B'))),
  XOR: (pin) => xor(pin('A'), pin('B')),
  XNOR: (pin) => negated(xor(pin('A'), pin('B'))),
  ANDNOT: (pin) => allOf(pin('A'), negated(pin('B'))),
  ORNOT: (pin) => anyOf(pin('A'), negated(pin('B'))),
  MUX: (pin) => tree(pin, 'AB', 'S'),
  NMUX: (pin) => negated(tree(pin, 'AB', 'S')),
  MUX4: (pin) => tree(pin, 'ABCD', 'ST'),
  MUX8: (pin) => tree(pin, 'ABCDEFGH', 'STU'),
  MUX16: (pin) => tree(pin, 'ABCDEFGHIJKLMNOP', 'STUV'),
  AOI3: (pin) => negated(anyOf(allOf(pin('A'), pin('B')), pin('C'))),
  OAI3: (pin) => negated(allOf(anyOf(pin('A'), pin('B')), pin('C'))),
  AOI4: (pin) => negated(anyOf(allOf(pin('A'), pin('B')), allOf(pin('C'), pin('D')))),
  OAI4: (pin) => negated(allOf(anyOf(pin('A'), pin('B')), anyOf(pin('C'), pin('D')))),
  TBUF: (pin) => allOf(pin('E'), pin('A')),
};

/** What each letter after a type's name sets: a pin's active level, or with `v` the value of a reset. */
const LETTERS: Partial<Record<string, string[]>> = {
  FF: [''],
  DFF: ['C', 'CRv'],
  DFFE: ['CE', 'CRvE'],
  DFFSR: ['CSR'],
  DFFSRE: ['CSRE'],
  SDFF: ['CRv'],
  SDFFE: ['CRvE'],
  SDFFCE: ['CRvE'],
  ALDFF: ['CL'],
  ALDFFE: ['CLE'],
  DLATCH: ['E', 'ERv'],
  DLATCHSR: ['ESR'],
  SR: ['SR'],
};
const TYPE = /^(?:\$_|setscope_)([A-Z\d]+)_(?:([NP01]+)_)?(1?)$/;

export const isYosysCell = (type: string): boolean =>
  type.startsWith('$_') || (type.startsWith('setscope_') && TYPE.test(type));

export function addYosysCell(
  netlist: Netlist,
  { name, line, scope, cell, pins = [], nets }: CellInstance,
): void {
  const [, family = '', letters = '', startsHigh] = TYPE.exec(cell) ?? [];
  const meanings = LETTERS[family]?.find(({ length }) => length === letters.length);
  const gate = GATES[family];
  if (!gate && meanings === undefined)
    throw new InputError(`unknown Yosys cell ${quoted(cell)}`, netlist.at(line));
  if (pins.length !== nets.length || new Set(pins).size < pins.length)
    throw new InputError(`each pin of ${quoted(name)} takes one bit, by name`, netlist.at(line));
  const netOn = (pin: string): number => {
    const net = nets[pins.indexOf(pin)] ?? -1;
    return net < 0 ? netlist.newNet(`${name}/${pin}`) : net;
  };
  const pin: Pin = (each) => literal(netOn(each));
  if (gate) {
    const made = { kind: 'gate', name, line, scope, output: netOn('Y'), logic: gate(pin) } as const;
    return family === 'TBUF' ? netlist.addTriState(made) : netlist.add(made);
  }

  const letter = (meaning: string): string | undefined => letters[meanings?.indexOf(meaning) ?? -1];
  const active = (each: string): Logic => (letter(each) === 'N' ? negated(pin(each)) : pin(each));
  const force = (each: string, value: number): Force[] =>
    letter(each) ? [{ net: netOn(each), level: Number(letter(each) === 'P'), value }] : [];
  const output = netOn('Q');
  const resetValue = Number(letter('v') === '1');
  const isLatch = !letter('C') && family !== 'FF';
  const isSynchronous = family.startsWith('SDFF');
  const enabled = (data: Logic): Logic =>
    letter('E') && !isLatch ? chosen(active('E'), data, literal(output)) : data;
  const reset = (data: Logic): Logic =>
    !isSynchronous ? data : resetValue ? anyOf(active('R'), data) : allOf(negated(active('R')), data);
  const given = family === 'SR' ? literal(output) : pin('D');
  const next = family === 'SDFFCE' ? enabled(reset(given)) : reset(enabled(given));
  const implied = (logic: Logic, suffix: string): number =>
    netlist.netFor(logic, { name: `${name}$${suffix}`, line, scope, isImplied: true });
  // An asynchronous load is a reset or a set, as its data decides.
  const loads = letter('L')
    ? [0, 1].map((value) => ({
        net: implied(allOf(active('L'), value ? pin('AD') : negated(pin('AD'))), `load${value}`),
        level: 1,
        value,
      }))
    : [];
  const clockPin = isLatch ? 'E' : 'C';
  netlist.add({
    kind: 'flipFlop',
    name,
    line,
    scope,
    output,
    data: implied(next, 'd'),
    isLatch,
    clock: letter(clockPin) ? netOn(clockPin) : isLatch ? CONSTANT_0 : undefined,
    isFalling: letter(clockPin) === 'N',
    forces: [...(isSynchronous ? [] : force('R', resetValue)), ...force('S', 1), ...loads],
  });
  if (startsHigh) netlist.startsHigh.add(output);
}
