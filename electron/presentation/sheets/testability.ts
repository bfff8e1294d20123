/** This module lays out testability and generated tests as sheets. */
import { type Atpg, FAULT_KINDS, FAULT_STATUSES, type FaultStatus } from '../../api/atpg.ts';
import type { XyPlot } from '../../api/plots.ts';
import type { Statement, Testability, Verdict } from '../../api/testability.ts';
import { testableProbabilities } from '../../engine/model/testable-faults.ts';
import { counted } from '../wording.ts';
import { count, decimals, figure, type Sheet, type SheetTable, tableOf } from './sheet.ts';

export { testableProbabilities };

export const VERDICTS: Record<Verdict['status'], string> = {
  detected: 'has a test',
  redundant: 'redundant',
  timedOut: 'timed out',
  unhit: 'not settled',
};

export const statusText = (status: FaultStatus, frames: number): string =>
  ({
    detected: 'detected',
    undetectable: 'undetectable',
    noneFound: `none within ${frames}`,
    timedOut: 'timed out',
  })[status];

export const placeText = ({ file, line }: { file: string; line: number }): string =>
  `${file.replace(/.*[\\/]/, '')}:${line}`;

export const byHardness = (statements: Statement[]): Statement[] =>
  statements.toSorted((a, b) => (a.worst ?? 2) - (b.worst ?? 2));

const STEPS_PER_DECADE = 8;
const NOT_APPLICABLE = '–';

/** The coverage that random patterns are expected to reach. */
export function randomCoveragePlot(result: Testability): XyPlot {
  const probabilities = testableProbabilities(result).flat();
  const rarest = probabilities.reduce((least, probability) => Math.min(least, probability), 0.1);
  const decades = Math.log10(Math.min(10 / rarest, Math.max(100, 10 * result.patterns)));
  const x = [
    ...new Set(
      Array.from({ length: Math.floor(STEPS_PER_DECADE * decades) + 1 }, (_, i) =>
        Math.round(10 ** (i / STEPS_PER_DECADE)),
      ),
    ),
  ];
  const y = x.map(
    (patterns) =>
      (100 * probabilities.reduce((found, probability) => found + 1 - (1 - probability) ** patterns, 0)) /
      (probabilities.length || 1),
  );
  return {
    title: 'Coverage against patterns',
    x: { label: 'Random patterns', log: true },
    y: { label: 'Expected coverage (%)' },
    series: [{ name: 'Coverage', x, y }],
  };
}

export function testabilityFigures(result: Testability): Sheet['figures'] {
  const { statements, threshold, unhit, nets, patterns, seconds } = result;
  const probabilities = testableProbabilities(result).flat();
  return [
    ...(statements
      ? [
          count('Statements', statements.length),
          count(`Under ${threshold}`, statements.filter(({ isHard }) => isHard).length),
        ]
      : [
          count('Faults', 2 * nets.length),
          count(`Under ${threshold}`, probabilities.filter((probability) => probability < threshold).length),
          count('Redundant', unhit.filter(({ status }) => status === 'redundant').length),
        ]),
    count(result.isExhaustive ? 'All patterns' : 'Patterns', patterns),
    figure('Time', seconds, 's'),
  ];
}

function statementTable(statements: Statement[]): SheetTable {
  const rows = byHardness(statements).map((each) => [
    placeText(each),
    each.instance,
    each.text.length > 48 ? `${each.text.slice(0, 47)}…` : each.text,
    each.worst === null ? 'redundant' : each.isHard ? 'hard' : '',
    ...[each.worst, each.mean, each.one, each.observability].map((probability) =>
      probability === null ? NOT_APPLICABLE : decimals(probability),
    ),
  ]);
  return tableOf(
    'Statements, the hardest first',
    ['Line', 'Instance', 'Statement', 'Flag', 'Worst', 'Mean', 'One', 'Observed'],
    4,
    rows,
  );
}

export function testabilitySheet(result: Testability): Sheet {
  const { name, nets, unhit, statements, stems, inputs } = result;
  const netRows = nets
    .toSorted((a, b) => Math.min(a.stuckAt0, a.stuckAt1) - Math.min(b.stuckAt0, b.stuckAt1))
    .map((net) => [
      net.name,
      ...[net.one, net.observability, net.stuckAt0, net.stuckAt1, net.within].map(decimals),
    ]);
  // Every constant that RTL assigns has a redundant fault.
  const unhitRows = unhit
    .filter(({ status }) => !statements || status !== 'redundant')
    .map(({ net, stuckAt, status, vector = '' }) => [
      nets[net].name,
      String(stuckAt),
      VERDICTS[status],
      vector,
    ]);
  return {
    title: `Testability of ${name}, ${statements ? 'before synthesis' : 'at gate level'}`,
    figures: testabilityFigures(result),
    plots: [randomCoveragePlot(result)],
    tables: [
      statements
        ? statementTable(statements)
        : tableOf(
            'Nets, the hardest first',
            ['Net', 'One', 'Observed', 'Stuck at 0', 'Stuck at 1', 'Within ±'],
            1,
            netRows,
          ),
      ...(unhitRows.length > 0
        ? [
            tableOf(
              'Faults that no pattern hit',
              ['Net', 'Stuck at', 'SAT', `Vector of ${counted(inputs.length, 'bit')}`],
              4,
              unhitRows,
            ),
          ]
        : []),
    ],
    note: `Each figure is the probability that one random pattern finds the fault, with every flip-flop scanned.${stems === 'traced' ? ' Tracing is biased at fan-out stems, and the intervals do not cover that.' : ''}`,
  };
}

export function testCoveragePlot({ faults, tests }: Atpg): XyPlot {
  const found = tests.map(({ inputs }) => inputs.map(() => 0));
  for (const { test, frames = 1 } of faults) if (test !== undefined) found[test][frames - 1]++;
  let total = 0;
  const y = [0, ...found.flat().map((added) => (100 * (total += added)) / faults.length)];
  return {
    title: 'Coverage against frames',
    x: { label: 'Frames of the testbench' },
    y: { label: 'Faults detected (%)' },
    series: [{ name: 'Coverage', x: [...y.keys()], y }],
  };
}

export function atpgFigures({ faults, tests, seconds }: Atpg): Sheet['figures'] {
  const [detected, undetectable] = FAULT_STATUSES.map(
    (wanted) => faults.filter(({ status }) => status === wanted).length,
  );
  return [
    count('Faults', faults.length),
    count('Detected', detected),
    count('Undetectable', undetectable),
    count('Open', faults.length - detected - undetectable),
    count('Tests', tests.length),
    count('Frames', tests.flatMap(({ inputs }) => inputs).length),
    figure('Time', seconds, 's'),
  ];
}

export function atpgSheet(result: Atpg): Sheet {
  const { name, faults, frames } = result;
  const kindRows = FAULT_KINDS.flatMap((kind) => {
    const own = faults.filter((fault) => fault.kind === kind);
    return own.length > 0
      ? [
          [
            kind,
            ...[own, ...FAULT_STATUSES.map((wanted) => own.filter(({ status }) => status === wanted))].map(
              ({ length }) => String(length),
            ),
          ],
        ]
      : [];
  });
  const rows = faults
    .toSorted((a, b) => FAULT_STATUSES.indexOf(b.status) - FAULT_STATUSES.indexOf(a.status))
    .map((fault) => [
      String(fault.id),
      placeText(fault),
      fault.kind,
      fault.text.length > 40 ? `${fault.text.slice(0, 39)}…` : fault.text,
      fault.effect,
      statusText(fault.status, frames),
      ...(fault.test === undefined ? ['', ''] : [String(fault.test + 1), String(fault.frames)]),
    ]);
  return {
    title: `Tests for the behavioural faults of ${name}`,
    figures: atpgFigures(result),
    plots: [testCoveragePlot(result)],
    tables: [
      tableOf(
        'By kind',
        [
          'Kind',
          'Faults',
          ...FAULT_STATUSES.map((status) =>
            statusText(status, frames).replace(/./, (first) => first.toUpperCase()),
          ),
        ],
        1,
        kindRows,
      ),
      tableOf(
        'Faults, those without a test first',
        ['Id', 'Line', 'Kind', 'At', 'Fault', 'Outcome', 'Test', 'Frames'],
        6,
        rows,
      ),
    ],
    note: 'Each test works from any power-up state, with no scan.',
  };
}
