/**
 * Finds a design's inputs and registers among the signals of a simulation, where the design is nested under a
 * testbench. It goes by names alone, and tries those that synthesis tools usually give a register.
 */
import { canonicalName, InputError, quoted } from '../../base/index.ts';
import type { Design } from '../../model/circuit/circuit.ts';

export interface Found<Signal> {
  scope: string;
  /** `inverted` is 1 where the signal is the opposite of the bit. */
  bits: { bit: number; signal: Signal; inverted: number }[];
}

/** Every name that a bit may go by: its nets', its flip-flop's output pins', and that of the register in the RTL. */
function namesOfBits({
  circuit,
  fileNets,
  registers,
  bitNames,
  triplications,
}: Design): Map<string, { bit: number; inverted: number }> {
  const names = new Map<string, { bit: number; inverted: number }>();
  for (const [bit, name] of bitNames.entries())
    for (const each of [name, name.replace(/_reg(?=(\[\d+\])*$)/, ''), name.replace(/_reg_(\d+)_$/, '[$1]')])
      names.set(canonicalName(each), { bit, inverted: 0 });
  for (const { name, bit, cell } of registers)
    for (const [pin, output] of cell?.outputs.entries() ?? [])
      names.set(canonicalName(`${name}/${output}`), { bit, inverted: Number(cell?.isInverted[pin]) });
  const outputs = new Map(registers.map((register) => [register.name, register.outputs]));
  // A voter's net carries the bit of its register.
  const votedSources = new Map(
    [...triplications.values()].flatMap(({ replicas, votes }) =>
      votes.map(({ gate, output }) => [circuit.sourceCount + gate, outputs.get(replicas[0])?.at(output)]),
    ),
  );
  for (const [i, net] of fileNets.numbers.map((each) => votedSources.get(each) ?? each).entries())
    if (net >= 0 && net < circuit.sourceCount && circuit.sourceBit[net] >= 0)
      names.set(canonicalName(fileNets.names[i]), {
        bit: circuit.sourceBit[net],
        inverted: circuit.sourceInverted[net],
      });
  return names;
}

/**
 * The keys of `signals` are canonical paths. Unless a scope is given, the one that has the most of the design's bits
 * is chosen, and of equal ones the deepest.
 */
export function findBits<Signal>(
  design: Design,
  signals: Map<string, Signal>,
  file: string,
  given?: string,
): Found<Signal> {
  const names = namesOfBits(design);
  const scopes = new Map<string, Map<number, Found<Signal>['bits'][number]>>();
  for (const [path, signal] of signals) {
    let start = 0;
    do {
      const named = names.get(path.slice(start));
      const scope = path.slice(0, Math.max(0, start - 1));
      if (named && !scopes.has(scope)) scopes.set(scope, new Map());
      if (named && !scopes.get(scope)?.has(named.bit))
        scopes.get(scope)?.set(named.bit, { ...named, signal });
    } while ((start = path.indexOf('/', start) + 1) > 0);
  }
  const ranked = [...scopes].sort(([a, ofA], [b, ofB]) => ofB.size - ofA.size || b.length - a.length);
  const best =
    given === undefined
      ? ranked.at(0)
      : ranked.find(([scope]) => scope === canonicalName(given).replace(/^\//, ''));
  if (best) return { scope: best[0], bits: [...best[1].values()].sort((a, b) => a.bit - b.bit) };
  const hint = ranked.length > 0 ? ` in ${quoted(given ?? '')}; try ${quoted(ranked[0][0])}` : '';
  throw new InputError(`it has no input or register of ${quoted(design.name)}${hint}`, { file, line: 1 });
}
