/**
 * Holds the signals of one use of a Verilog module, and expands expressions over them into logic for each bit.
 * Operands are widened by Verilog's rules for unsigned values; widening a signed one is refused.
 */
import { InputError, LIMITS, NameTable, pastLimit, quoted } from '../../base/index.ts';
import { allOf, anyOf, chosen, literal, type Logic, negated } from '../../model/netlist/instance.ts';
import { CONSTANT_0, CONSTANT_1, type Netlist } from '../../model/netlist/netlist.ts';
import { checkWidth, lengthOf, type NetExpression, type Range } from './expression.ts';
import type { VerilogModule } from './syntax.ts';

export const NO_WIRE = -2;

const ZERO = literal(CONSTANT_0);
const ONE = literal(CONSTANT_1);

export function indices([left, right]: Range): number[] {
  const step = left <= right ? 1 : -1;
  return Array.from({ length: Math.abs(right - left) + 1 }, (_, i) => left + i * step);
}

export const bitNames = (name: string, range?: Range): string[] =>
  range ? indices(range).map((index) => `${name}[${index}]`) : [name];

/** Keeps the low bits, or pads with zeros. */
export const resized = (bits: Logic[], width: number): Logic[] =>
  bits.length === width
    ? bits
    : Array.from({ length: width }, (_, i) => bits[bits.length - width + i] ?? ZERO);

export const plainNet = (bit: Logic): number | undefined =>
  bit.op === 'net' && !bit.inverted ? bit.net : undefined;

/** Whether an assignment of it leaves its target at high impedance, always or at times. */
export const mayRelease = (value: NetExpression): boolean =>
  typeof value === 'object' &&
  (value.kind === 'constant'
    ? value.digits.includes('z')
    : value.kind === 'choice'
      ? mayRelease(value.then) || mayRelease(value.otherwise)
      : value.kind === 'concatenation' && value.parts.every(mayRelease));

export class Signals {
  /** The line that errors name. */
  line = 1;
  private readonly netlist: Netlist;
  private readonly module: VerilogModule;
  private readonly scope: number;
  private readonly wires = new NameTable();
  private readonly buses = new Map<string, number[]>();
  private madeBits = 0;

  constructor(netlist: Netlist, module: VerilogModule, scope: number) {
    this.netlist = netlist;
    this.module = module;
    this.scope = scope;
  }

  get prefix(): string {
    return this.netlist.scopes[this.scope].prefix;
  }

  error(reason: string): InputError {
    return new InputError(reason, this.netlist.at(this.line));
  }

  /** Makes the signals that `port` names the outer module's nets. */
  join(port: NetExpression, outer: number[]): void {
    if (typeof port === 'string')
      return outer.length === 1 ? this.wires.set(port, outer[0]) : void this.buses.set(port, outer);
    if (port.kind !== 'concatenation') throw this.error('a port must be a signal, or several in braces');
    let at = 0;
    for (const part of port.parts) this.join(part, outer.slice(at, (at += this.widthOf(part))));
  }

  /** The net of a one-bit signal, which is what nearly every pin is given; else `NO_WIRE`. */
  wire(value: NetExpression): number {
    if (typeof value !== 'string') return NO_WIRE;
    const nets = this.netsOf(value);
    return typeof nets === 'number' ? nets : NO_WIRE;
  }

  /** The net that carries a bit, behind a gate of its own if the bit is an expression. */
  netFor(logic: Logic, name: string): number {
    return this.netlist.netFor(logic, { name, line: this.line, scope: this.scope });
  }

  targetNets(target: NetExpression): number[] {
    return this.bits(target).map((bit) => {
      const net = plainNet(bit);
      if (net === undefined || net <= CONSTANT_1) throw this.error('only nets can be driven');
      return net;
    });
  }

  /** What this module calls each bit of a target. */
  targetNames(target: NetExpression): string[] {
    if (typeof target === 'string')
      return bitNames(this.prefix + target, this.module.declarations.get(target)?.range);
    if (target.kind === 'select') return bitNames(this.prefix + target.name, target.range);
    if (target.kind !== 'concatenation' || target.count !== 1) throw this.error('only nets can be driven');
    return target.parts.flatMap((part) => this.targetNames(part));
  }

  widthOf(value: NetExpression): number {
    if (typeof value === 'string') return lengthOf(this.module.declarations.get(value)?.range);
    const widest = (operands: NetExpression[]): number =>
      operands.reduce((most, each) => Math.max(most, this.widthOf(each)), 0);
    switch (value.kind) {
      case 'select':
        return lengthOf(value.range);
      case 'constant':
        return value.width;
      case 'concatenation':
        return checkWidth(
          value.count * value.parts.reduce((total, part) => total + this.widthOf(part), 0),
          (reason) => this.error(reason),
        );
      case 'not':
        return this.widthOf(value.operand);
      case 'choice':
        return widest([value.then, value.otherwise]);
      default:
        return widest(value.operands);
    }
  }

  /** The low `width` bits, most significant first. Verilog widens operands before it inverts them. */
  bits(value: NetExpression, width: number = this.widthOf(value)): Logic[] {
    if ((this.madeBits += width) > LIMITS.netBits)
      throw this.error(pastLimit("a module's expressions have", LIMITS.netBits, 'bits'));
    if (
      typeof value === 'string' &&
      this.module.declarations.get(value)?.isSigned &&
      width > this.widthOf(value)
    )
      throw this.error(`syntax error: widening the signed ${quoted(value)} is not structural Verilog`);
    if (typeof value === 'string')
      return resized(
        this.signal(value).map((net) => literal(net)),
        width,
      );
    switch (value.kind) {
      case 'select':
        return resized(this.selected(value.name, value.range), width);
      case 'constant':
        return resized(
          Array.from(value.digits.slice(-Math.min(width, value.width)), (digit) =>
            digit === '1' ? ONE : ZERO,
          ),
          width,
        );
      case 'concatenation': {
        const length = this.widthOf(value);
        const once = value.parts.flatMap((part) => this.bits(part));
        return resized(
          Array.from({ length }, (_, i) => once[i % once.length]),
          width,
        );
      }
      case 'not':
        return this.bits(value.operand, width).map(negated);
      case 'choice':
        return this.choice(value, width);
      default: {
        const all = value.operands.map((operand) => this.bits(operand, width));
        return all[0].map((_, i) => ({
          op: value.kind,
          operands: all.map((bits) => bits[i]),
          inverted: false,
        }));
      }
    }
  }

  private choice(value: Extract<NetExpression, { kind: 'choice' }>, width: number): Logic[] {
    const tested = this.bits(value.condition);
    let condition = tested.length === 1 ? tested[0] : anyOf(...tested);
    const [then, otherwise] = [value.then, value.otherwise].map((branch) => this.bits(branch, width));
    return then.map((bit, i) => {
      if (bit === ZERO && otherwise[i] === ZERO) return ZERO;
      if (otherwise[i] === ZERO) return bit === ONE ? condition : allOf(condition, bit);
      if (bit === ZERO)
        return otherwise[i] === ONE ? negated(condition) : allOf(negated(condition), otherwise[i]);
      // A multiplexer reads its condition twice, so nested ones would double in size at each level.
      if (condition.op !== 'net')
        condition = literal(this.netFor(condition, `${this.prefix}select$${this.netlist.netNames.length}`));
      return chosen(condition, bit, otherwise[i]);
    });
  }

  /** The nets of a signal are made on first use. A single wire has a bare number. */
  private netsOf(name: string): number | number[] {
    const known = this.wires.get(name) ?? this.buses.get(name);
    if (known !== undefined) return known;
    const range = this.module.declarations.get(name)?.range;
    const made = range
      ? bitNames(this.prefix + name, range).map((bit) => this.netlist.newNet(bit))
      : this.netlist.newNet(this.prefix + name);
    if (typeof made === 'number') this.wires.set(name, made);
    else this.buses.set(name, made);
    return made;
  }

  private signal(name: string): number[] {
    const nets = this.netsOf(name);
    return typeof nets === 'number' ? [nets] : nets;
  }

  private selected(name: string, select: Range): Logic[] {
    const range = this.module.declarations.get(name)?.range;
    const outside = select.find(
      (index) => !range || index < Math.min(...range) || index > Math.max(...range),
    );
    if (!range || outside !== undefined) throw this.error(`${quoted(name)} has no bit ${outside ?? 0}`);
    const nets = this.signal(name);
    return indices(select).map((index) => literal(nets[Math.abs(index - range[0])]));
  }
}
