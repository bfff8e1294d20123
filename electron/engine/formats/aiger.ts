/**
 * Reads and-inverter graphs in the AIGER format, ASCII or binary, up to version 1.9. Bad-state, constraint, justice
 * and fairness literals become plain outputs, and lose their meaning as properties. A latch that is not initialised
 * starts at 0.
 */
import { InputError, LIMITS, pastLimit, quoted } from '../base/index.ts';
import { allOf, literal, type Logic } from '../model/netlist/instance.ts';
import { Netlist } from '../model/netlist/netlist.ts';

const HEADER = /^a[ai]g((?: +\d+){5,9})[ \t\r]*$/;

interface Header {
  variables: number;
  inputs: number;
  latches: number;
  ands: number;
  /** How many outputs of each kind, under the letter of its symbols. */
  outputs: Record<'o' | 'b' | 'c' | 'j' | 'f', number>;
}

function headerOf(line: string, file: string): Header {
  const numbers = HEADER.exec(line)?.[1].trim().split(/ +/).map(Number);
  if (!numbers)
    throw new InputError("syntax error: expected 'aag' or 'aig' and five to nine numbers", { file, line: 1 });
  const [variables, inputs, latches, o, ands, b = 0, c = 0, j = 0, f = 0] = numbers;
  if (Math.max(inputs + latches + ands, o + b + c + j + f) > LIMITS.instances)
    throw new InputError(pastLimit('the header announces', LIMITS.instances, 'instances'), { file, line: 1 });
  return { variables, inputs, latches, ands, outputs: { o, b, c, j, f } };
}

export const isBinaryAiger = (bytes: Buffer): boolean => /^aig \d/.test(bytes.toString('latin1', 0, 5));

/** Converts binary AIGER to ASCII, so that everything after it deals with text alone. */
export function aigerAsText(bytes: Buffer, file: string): string {
  const lines: string[] = [];
  let at = 0;
  const cutShort = (): InputError =>
    new InputError('the file is cut short', { file, line: lines.length + 1 });
  const nextLine = (): string => {
    const end = bytes.indexOf('\n', at);
    if (end < 0) throw cutShort();
    return bytes.toString('latin1', at, (at = end + 1) - 1);
  };
  const nextDelta = (): number => {
    for (let value = 0, scale = 1; at < bytes.length; scale *= 128) {
      value += (bytes[at] & 127) * scale;
      if (bytes[at++] < 128) return value;
    }
    throw cutShort();
  };
  const first = nextLine();
  const { inputs, latches, ands, outputs } = headerOf(first, file);
  lines.push(first.replace('aig', 'aag'));
  let own = 0;
  for (let i = 0; i < inputs; i++) lines.push(String((own += 2)));
  for (let i = 0; i < latches; i++) lines.push(`${(own += 2)} ${nextLine()}`);
  for (let i = 0; i < outputs.o + outputs.b + outputs.c; i++) lines.push(nextLine());
  let literals = outputs.f;
  for (let i = 0; i < outputs.j; i++) literals += Number(lines[lines.push(nextLine()) - 1]);
  for (let i = 0; i < literals; i++) lines.push(nextLine());
  for (let i = 0; i < ands; i++) {
    const left = (own += 2) - nextDelta();
    lines.push(`${own} ${left} ${left - nextDelta()}`);
  }
  // The comment section may hold another tool's binary data.
  return `${lines.join('\n')}\n${bytes.toString('utf8', at).replace(/(^|\n)c(\r?\n|[^\d])[\s\S]*/, '$1')}`;
}

export function readAiger(text: string, file: string, designName: string): Netlist {
  const netlist = new Netlist(file, designName);
  const lines = text.split('\n');
  const { variables, outputs: counts, ...sizes } = headerOf(lines[0], file);
  let line = 1;
  const fail = (reason: string, at = line): InputError => new InputError(reason, netlist.at(at));
  const rows = (count: number, least: number, most = least): { line: number; numbers: number[] }[] => {
    if (line + count > lines.length) throw fail('the file is cut short', lines.length);
    return Array.from({ length: count }, () => {
      const words = lines[line++].trim().split(/\s+/);
      if (words.length < least || words.length > most || !words.every((word) => /^\d+$/.test(word)))
        throw fail(
          `syntax error: expected ${least} literal${least > 1 ? 's' : ''}, found ${quoted(words.join(' '))}`,
        );
      return { line, numbers: words.map(Number) };
    });
  };
  const inputs = rows(sizes.inputs, 1);
  const latches = rows(sizes.latches, 2, 3);
  const outputs = (['o', 'b', 'c'] as const).flatMap((kind) =>
    rows(counts[kind], 1).map((row, i) => ({ ...row, symbol: `${kind}${i}`, suffix: '' })),
  );
  for (const [i, { numbers }] of rows(counts.j, 1).entries())
    for (const [part, row] of rows(numbers[0], 1).entries())
      outputs.push({ ...row, symbol: `j${i}`, suffix: `[${part}]` });
  for (const [i, row] of rows(counts.f, 1).entries()) outputs.push({ ...row, symbol: `f${i}`, suffix: '' });
  const ands = rows(sizes.ands, 3);
  const symbols = new Map<string, string>();
  for (; line < lines.length && lines[line].trim() !== 'c'; line++) {
    const [, key, name] = /^([ilobcjf]\d+)\s+(.*\S)/.exec(lines[line]) ?? [];
    if (key) symbols.set(key, name);
    else if (lines[line].trim() !== '')
      throw fail(`syntax error: expected a symbol, found ${quoted(lines[line])}`, line + 1);
  }

  const nets = new Map<number, number>([[0, 0]]);
  const define = ({ numbers: [own], line: at }: (typeof inputs)[number], name: string): number => {
    if (own % 2 === 1 || own > 2 * variables || nets.has(own))
      throw fail(`literal ${own} cannot be defined here`, at);
    nets.set(own, netlist.newNet(name));
    return nets.get(own) ?? 0;
  };
  const logicOf = (own: number, at: number): Logic => {
    const net = nets.get(own - (own % 2));
    if (net === undefined) throw fail(`literal ${own} is never defined`, at);
    return net === 0 ? literal(own) : literal(net, own % 2 === 1);
  };
  const nameOf = (symbol: string): string => symbols.get(symbol) ?? symbol;
  for (const [i, row] of inputs.entries())
    netlist.addInput(nameOf(`i${i}`), row.line, define(row, nameOf(`i${i}`)));
  const latchNets = latches.map((row, i) => define(row, nameOf(`l${i}`)));
  const andNets = ands.map((row) => define(row, `n${row.numbers[0] / 2}`));
  for (const [i, { line: at, numbers }] of ands.entries()) {
    const logic = allOf(logicOf(numbers[1], at), logicOf(numbers[2], at));
    netlist.add({
      kind: 'gate',
      name: netlist.netNames[andNets[i]],
      line: at,
      scope: 0,
      output: andNets[i],
      logic,
    });
  }
  const netFor = (own: number, name: string, at: number): number =>
    netlist.netFor(logicOf(own, at), { name, line: at, scope: 0, isImplied: true });
  for (const [i, { line: at, numbers }] of latches.entries()) {
    const name = nameOf(`l${i}`);
    netlist.add({
      kind: 'flipFlop',
      name,
      line: at,
      scope: 0,
      output: latchNets[i],
      data: netFor(numbers[1], `${name}$d`, at),
      forces: [],
    });
    if (numbers.at(2) === 1) netlist.startsHigh.add(latchNets[i]);
  }
  for (const { symbol, suffix, line: at, numbers } of outputs)
    netlist.addOutput(nameOf(symbol) + suffix, at, netFor(numbers[0], nameOf(symbol) + suffix, at));
  return netlist;
}
