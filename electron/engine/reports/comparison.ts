/** What differs between two runs. */
import type { AnalyzeResult } from '../../api/analysis.ts';
import type { Result } from '../../api/contract.ts';
import type { Choices } from '../../api/projects.ts';
import { counted, SETTING_LABELS, SETTING_NAMES, WIRE_SOURCES, workloadText } from '../../api/wording.ts';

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
      const [{ label, unit }, value] = [SETTING_LABELS[name], result.settings[name]];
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
  const [earlier, later] = [before, after].map(
    ({ gates }) => new Map(gates.map((gate) => [gate.name, gate])),
  );
  const rows = Array.from(new Set([...earlier.keys(), ...later.keys()]), (name) => {
    const [a, b] = [earlier.get(name), later.get(name)];
    const cell = [...new Set([a?.cell, b?.cell])].filter(Boolean).join(' → ');
    return {
      name,
      cell,
      before: a?.fit ?? null,
      after: b?.fit ?? null,
      change: (b?.fit ?? 0) - (a?.fit ?? 0),
    };
  });
  return rows.sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
}
