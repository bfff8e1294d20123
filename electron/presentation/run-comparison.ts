/** This module finds what differs between two runs. */
import type { AnalyzeResult } from '../api/analysis.ts';
import type { Result } from '../api/contract.ts';
import type { Choices } from '../api/projects.ts';
import { range } from '../engine/base/arrays.ts';
import { NameTable } from '../engine/base/name-table.ts';
import { counted, SETTING_LABELS, SETTING_NAMES, WIRE_SOURCES, workloadText } from './wording.ts';

type Gate = AnalyzeResult['gates'][number];
type Comparison = Result<'compareRuns'>;

interface Run {
  source: string;
  choices: Choices;
  result: AnalyzeResult;
}

const SHOWN_HASH_LENGTH = 8;

function inputsOf({ source, choices, result }: Run): string[][] {
  return [
    ['Netlist', `${result.name} ${source.slice(0, SHOWN_HASH_LENGTH)}`],
    ['Hardening', counted(choices.changes?.length ?? 0, 'change')],
    ['Library', `${result.library} ${result.libraryHash.slice(0, SHOWN_HASH_LENGTH)}`],
    ['Workload', workloadText(result.workload)],
    ['Wires', WIRE_SOURCES[result.wires]],
    ['Method', result.bdd ? `bdd in ${counted(result.bdd.parts, 'part')}` : result.method],
    ['Seed', String(result.seed)],
    ...SETTING_NAMES.map((name) => {
      const { label, unit } = SETTING_LABELS[name];
      const value = result.settings[name];
      return [label, value === undefined ? 'none' : `${value} ${unit}`.trim()];
    }),
  ];
}

export function compareInputs(before: Run, after: Run): Comparison['differences'] {
  const later = inputsOf(after);
  return inputsOf(before)
    .map(([what, value], i) => ({ what, before: value, after: later[i][1] }))
    .filter((row) => row.before !== row.after);
}

/** Gates are matched by name. */
export function compareGates(before: AnalyzeResult, after: AnalyzeResult): Comparison['gates'] {
  const rowOf = (a?: Gate, b?: Gate): Comparison['gates'][number] => ({
    name: (a ?? b)?.name ?? '',
    cell: a && b && a.cell !== b.cell ? `${a.cell} → ${b.cell}` : ((a ?? b)?.cell ?? ''),
    before: a?.fit ?? null,
    after: b?.fit ?? null,
    change: (b?.fit ?? 0) - (a?.fit ?? 0),
  });
  const [earlier, later] = [before, after].map(({ gates }) =>
    NameTable.ofPlaces(gates.map(({ name }) => name)),
  );
  const rows: Comparison['gates'] = [];
  for (const [place, gate] of before.gates.entries())
    if (earlier.get(gate.name) === place)
      rows.push(rowOf(gate, after.gates.at(later.get(gate.name) ?? Infinity)));
  for (const [place, gate] of after.gates.entries())
    if (earlier.get(gate.name) === undefined && later.get(gate.name) === place)
      rows.push(rowOf(undefined, gate));
  // Numbers in a row sort several times faster than those scattered over the heap.
  const sizes = new Float64Array(rows.length).map((_, i) => Math.abs(rows[i].change));
  return range(rows.length)
    .sort((a, b) => sizes[b] - sizes[a])
    .map((i) => rows[i]);
}
