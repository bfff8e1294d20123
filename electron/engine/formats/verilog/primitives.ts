/**
 * Turns the gate primitives of Verilog into generic gates and connections. Drive strengths are ignored, and MOS
 * switches are refused.
 */
import { quoted } from '../../base/index.ts';
import { allOf, literal, type Logic, negated, PRIMITIVES } from '../../model/netlist/instance.ts';
import { CONSTANT_1, type Netlist } from '../../model/netlist/netlist.ts';
import { isUnsized, lengthOf } from './expression.ts';
import { bitNames, NO_WIRE, type Signals } from './signals.ts';
import type { Instantiation } from './syntax.ts';

export function addPrimitive(
  netlist: Netlist,
  signals: Signals,
  scope: number,
  { type, name, line, range, pins, values }: Instantiation,
): void {
  const primitive = PRIMITIVES.get(type);
  const wires = values.map((value) => (value === undefined ? NO_WIRE : signals.wire(value)));
  // Nearly every gate of a large netlist is this plain.
  if (
    primitive &&
    !pins &&
    !range &&
    wires[0] > CONSTANT_1 &&
    !wires.includes(NO_WIRE) &&
    (type === 'buf' || type === 'not' ? wires.length === 2 : wires.length > 1)
  ) {
    const logic = {
      op: primitive.op,
      operands: wires.slice(1).map((net) => literal(net)),
      inverted: primitive.inverted,
    };
    return netlist.add({
      kind: 'gate',
      name: signals.prefix + (name ?? (values[0] as string)),
      line,
      scope,
      output: wires[0],
      logic,
    });
  }
  const terminals = values.flatMap((value) => value ?? []);
  const wanted = primitive
    ? Math.max(2, terminals.length)
    : /if[01]$/.test(type)
      ? 3
      : type.startsWith('pull')
        ? 1
        : 2;
  if (!primitive && !/^((buf|not)if[01]|tran|pull\w+)$/.test(type))
    throw signals.error(`the switch ${quoted(type)} cannot be read; import transistors as a library`);
  if (pins || terminals.length !== wanted || values.length !== wanted)
    throw signals.error(`${quoted(type)} needs an output and its inputs, by position`);
  const all = terminals.map((terminal) => signals.bits(terminal, isUnsized(terminal) ? 1 : undefined));
  if (all.some(({ length }) => length !== 1 && length !== lengthOf(range)))
    throw signals.error(`each terminal of ${quoted(type)} takes one bit`);
  const outputCount = type === 'buf' || type === 'not' ? terminals.length - 1 : 1;
  const given = name !== undefined && outputCount === 1 ? bitNames(signals.prefix + name, range) : undefined;
  for (const terminal of terminals.slice(0, outputCount)) {
    for (const [copy, output] of signals.targetNets(terminal).entries()) {
      const operands = all.slice(outputCount).map((bits) => bits[copy % bits.length]);
      const own = given?.[copy] ?? signals.targetNames(terminal)[copy];
      const gate = (logic: Logic) => ({ kind: 'gate', name: own, line, scope, output, logic }) as const;
      if (primitive) netlist.add(gate({ op: primitive.op, operands, inverted: primitive.inverted }));
      else if (type === 'tran')
        netlist.aliases.push({
          net: output,
          source: signals.netFor(operands[0], own),
          line,
          scope,
          isTwoWay: true,
        });
      else if (type.startsWith('pull'))
        netlist.aliases.push({ net: output, source: Number(type === 'pullup'), line, scope });
      else {
        const [data, enable] = operands;
        netlist.addTriState(
          gate(
            allOf(
              type.endsWith('1') ? enable : negated(enable),
              type.startsWith('not') ? negated(data) : data,
            ),
          ),
        );
      }
    }
  }
}
