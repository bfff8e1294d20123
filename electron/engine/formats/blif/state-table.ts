/**
 * Builds the logic of a BLIF model that is given only as a KISS state table. Each output and next-state bit is a
 * sum of products over the transitions, and is not minimised. What the table leaves open is 0.
 */
import { InputError, quoted, range } from '../../base/index.ts';
import { allOf, anyOf, literal, type Logic } from '../../model/netlist/instance.ts';
import type { Netlist } from '../../model/netlist/netlist.ts';
import { type BlifStatement, wordsOf } from './syntax.ts';

interface StateTable {
  inputs: number[];
  outputs: { name: string; net: number }[];
  /** They come from `.code`. Without them the states are numbered in binary, the reset state first. */
  codes: Map<string, string>;
  scope: number;
}

export function addStateTable(
  netlist: Netlist,
  { line, rows: given }: BlifStatement,
  { inputs, outputs, codes, scope }: StateTable,
): void {
  const rows = given.map((row) => ({ line: row.line, words: wordsOf(row) }));
  const transitions = rows.filter(({ words }) => !words[0].startsWith('.'));
  for (const { words, line: at } of transitions) {
    const fits = (cube: string, { length }: unknown[]): boolean =>
      cube.length === length && /^[01-]*$/.test(cube);
    if (words.length !== 4 || !fits(words[0], inputs) || !fits(words[3], outputs))
      throw new InputError(
        `syntax error: a transition needs ${inputs.length} inputs, two states and ${outputs.length} outputs`,
        netlist.at(at),
      );
  }
  const isAny = (state: string): boolean => state === '*' || state.toLowerCase() === 'any';
  const reset = rows.find(({ words }) => words[0] === '.r')?.words.slice(1, 2) ?? [];
  const states = [...new Set([...reset, ...transitions.flatMap(({ words }) => words.slice(1, 3))])].filter(
    (state) => !isAny(state),
  );
  const width = codes.get(states[0])?.length ?? Math.max(1, Math.ceil(Math.log2(states.length)));
  const codeOf = new Map(
    states.map((state, i) => [state, codes.size > 0 ? codes.get(state) : i.toString(2).padStart(width, '0')]),
  );
  for (const [state, code] of codeOf)
    if (code?.length !== width || /[^01]/.test(code))
      throw new InputError(`state ${quoted(state)} needs a .code of ${width} bits`, netlist.at(line));

  const names = range(width).map((bit) => `${netlist.scopes[scope].prefix}state[${bit}]`);
  const stateNets = names.map((name) => netlist.newNet(name));
  const literalsOf = (cube: string, nets: number[]): Logic[] =>
    nets.flatMap((net, i) => ('01'.includes(cube[i]) ? [literal(net, cube[i] === '0')] : []));
  const when = (holds: (next: string, values: string) => boolean): Logic =>
    anyOf(
      ...transitions
        .filter(({ words }) => holds(codeOf.get(words[2]) ?? '', words[3]))
        .map(({ words }) =>
          allOf(...literalsOf(words[0], inputs), ...literalsOf(codeOf.get(words[1]) ?? '', stateNets)),
        ),
    );
  for (const [i, { name, net }] of outputs.entries())
    netlist.add({
      kind: 'gate',
      name,
      line,
      scope,
      output: net,
      logic: when((_, values) => values[i] === '1'),
    });
  for (const [bit, name] of names.entries()) {
    const data = netlist.netFor(
      when((next) => next[bit] === '1'),
      { name: `${name}$d`, line, scope },
    );
    netlist.add({ kind: 'flipFlop', name, line, scope, data, output: stateNets[bit], forces: [] });
    if (codeOf.get(states[0])?.[bit] === '1') netlist.startsHigh.add(stateNets[bit]);
  }
}
