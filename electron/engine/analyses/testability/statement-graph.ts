/**
 * Makes a logic graph of RTL under full scan, with a net for each bit that an assignment gives (Chen et al., 2011). A
 * fault on such a net shows only if the statement's branch is taken, and no later statement overwrites it. Every
 * register counts as settable and observable, so sequences of patterns play no part.
 */
import { getOrInsert, InputError, type Locate } from '../../base/index.ts';
import { type Elaborated, OP, pinsOf } from '../../formats/rtl/bit-netlist.ts';
import type { RtlAssignment, RtlConstruct } from '../../formats/rtl/outline.ts';
import { edited, plainText, wideMark } from '../../formats/rtl/rewriting.ts';
import {
  FIRST_BIT,
  gateFunction,
  GraphBuilder,
  type LogicGraph,
  postOrder,
} from '../../model/logic/logic-graph.ts';

export interface StatementGraph {
  graph: LogicGraph;
  bitNames: string[];
  /** A statement in a loop has the bits of every round. */
  statements: { site: RtlAssignment; instance: string; bits: { net: number; constant?: number }[] }[];
}

const TRUTHS: Record<number, number[]> = {
  [OP.not]: [1, 0],
  [OP.and]: [0, 0, 0, 1],
  [OP.or]: [0, 1, 1, 1],
  [OP.xor]: [0, 1, 1, 0],
  [OP.xnor]: [1, 0, 0, 1],
  [OP.mux]: [0, 1, 0, 1, 0, 0, 1, 1],
};

/** Each assigned value goes through an XOR with a mark, whose tag is the assignment's place in the outline. */
export const withMarkedValues = (text: string, sites: RtlConstruct[]): string =>
  edited(
    text,
    sites.flatMap((site, tag) =>
      site.kind === 'assignment'
        ? [
            {
              ...site.value,
              text: `(${plainText(text, site.value)}) ^ ${wideMark(tag, plainText(text, site.target))}`,
            },
          ]
        : [],
    ),
  );

/** An x or a z counts as 0. */
export function statementGraph(
  { netlist, marks, storage }: Elaborated,
  sites: RtlConstruct[],
  locate: Locate,
): StatementGraph {
  const { ops, inputs, outputs, variables, lines } = netlist;
  const sources = [...inputs.flatMap(({ bits }) => bits), ...storage.map(({ pins: { Q = 0 } }) => Q)];
  const nameOf = new Map(
    [...variables.toSorted((a, b) => b.name.length - a.name.length), ...inputs].flatMap(
      ({ name, bits, first, step }) =>
        bits.map((bit, i) => [bit, bits.length > 1 ? `${name}[${first + step * i}]` : name]),
    ),
  );
  const netOf = new Map(sources.map((bit, place) => [bit, FIRST_BIT + place]));
  const builder = new GraphBuilder(sources.length);
  const constants = new Map([
    [0, 0],
    [1, 1],
  ]);
  const add = (truth: number[], nets: number[]): number => {
    const net = builder.add(gateFunction(truth), nets);
    const possible = truth.filter((_, state) =>
      nets.every((input, pin) => constants.get(input) !== 1 - ((state >> pin) & 1)),
    );
    if (possible.every((value) => value === possible[0])) constants.set(net, possible[0]);
    return net;
  };

  const isUnbuilt = (bit: number): boolean => ops[bit] > OP.storage && !netOf.has(bit);
  /** A bit that is neither a source nor a gate's output is a constant. */
  const builtNet = (bit: number): number => {
    if (isUnbuilt(bit)) throw new InputError('there is a combinational loop', locate(lines[bit]));
    return netOf.get(bit) ?? Number(ops[bit] === OP.one);
  };

  const build = (root: number): number => {
    for (const bit of postOrder([root], (each) => (isUnbuilt(each) ? pinsOf(netlist, each) : [])))
      if (isUnbuilt(bit)) netOf.set(bit, add(TRUTHS[ops[bit]], pinsOf(netlist, bit).map(builtNet)));
    return builtNet(root);
  };

  const endpoints = [
    ...outputs.flatMap(({ bits }) => bits.map(build)),
    ...storage.flatMap(({ type, pins: { D = 0, E, L, AD, S, R } }) => {
      // A latch's data is seen while it is open, and a reset's value while it is active.
      const seenWhile = (data: number, enable: number): number =>
        add(type.endsWith('N_') ? [0, 1, 0, 0] : [0, 0, 0, 1], [data, enable].map(build));
      const data = E === undefined ? build(D) : seenWhile(D, E);
      return [
        data,
        ...(L === undefined ? [] : [seenWhile(AD ?? 0, L)]),
        ...[E, L, S, R].flatMap((bit) => (bit === undefined ? [] : [build(bit)])),
      ];
    }),
  ];
  // A signed mark goes on into the bits above the target's, whose XORs come later.
  const markedBy = new Map<number, number[]>();
  for (const [bit, op] of ops.entries()) {
    const flip = op === OP.xor ? netlist.pins[3 * bit + 1] : 0;
    if (ops[flip] === OP.mark) getOrInsert(markedBy, flip, () => []).push(bit);
  }
  const statements = new Map<string, StatementGraph['statements'][number]>();
  for (const { tag, instance, bits } of marks) {
    const statement = getOrInsert(statements, `${tag} ${instance}`, () => ({
      site: sites[tag] as RtlAssignment,
      instance,
      bits: [],
    }));
    for (const flip of bits) {
      const candidates = markedBy.get(flip) ?? [];
      const net = build(candidates.find((bit) => netOf.has(bit)) ?? candidates.at(0) ?? 0);
      statement.bits.push({ net, constant: constants.get(net) });
    }
  }
  return {
    graph: builder.finish(endpoints),
    bitNames: sources.map((bit) => nameOf.get(bit) ?? `$${bit}`),
    statements: [...statements.values()].sort(
      (a, b) => a.site.span.from - b.site.span.from || a.instance.localeCompare(b.instance, 'en'),
    ),
  };
}
