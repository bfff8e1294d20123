/** This module makes the sheet that compares the four-valued rules with fault injection. */
import type { PairFailures } from '../../api/studies.ts';
import { counted, significant } from '../wording.ts';
import { figure, type Sheet } from './sheet.ts';

type Rows = PairFailures['pairs'];

const KINDS = {
  driverAndReader: 'A gate and its reader',
  twoDrivers: 'Two drivers of a gate',
  twoReaders: 'Two readers of a gate',
  placed: 'Side by side only',
};
const MAX_GROUPS = 20;
const PROBABILITIES = ['mepp', 'published', 'injected'] as const;
const HEADINGS = ['Four-valued', 'Endpoints apart', 'Injection'];

const meanOf = (rows: Rows, valueOf: (row: Rows[number]) => number): number =>
  rows.reduce((total, row) => total + valueOf(row), 0) / (rows.length || 1);

export function pairFailuresSheet(study: PairFailures): Sheet {
  const { pairs, widthPs, pairCount, vectorsPerPair, injectedWithin } = study;
  const groupSize = Math.ceil(pairs.length / MAX_GROUPS);
  const groups = [...Array(Math.ceil(pairs.length / (groupSize || 1))).keys()]
    .map((i) => pairs.slice(i * groupSize, (i + 1) * groupSize))
    .reverse();
  const [mepp, published, injected] = PROBABILITIES.map((key) =>
    groups.map((rows) => meanOf(rows, (row) => row[key])),
  );
  const differenceIn = (rows: Rows): string =>
    significant(meanOf(rows, (row) => Math.abs(row.mepp - row.injected)));
  const byKind = Object.entries(KINDS)
    .map(([kind, name]) => ({ name, rows: pairs.filter((row) => row.kind === kind) }))
    .filter(({ rows }) => rows.length > 0);
  return {
    title: 'Four-valued propagation',
    note: `The probability of capture when two neighbours flip for ${widthPs} ps, over ${pairs.length} of ${counted(pairCount, 'pair')}. Injection is at logic level with the same delays, on ${vectorsPerPair} vectors a pair; its mean is within ±${significant(injectedWithin)} at 95%. "Endpoints apart" gives each endpoint a clock edge of its own, as Fazeli et al. (2011) do.`,
    figures: [
      figure('Four-valued', study.mepp),
      figure('Injection', study.injected),
      { label: 'Mean difference for a pair', value: differenceIn(pairs), unit: '' },
    ],
    plots: [
      {
        title: 'Against injection, in groups of pairs',
        x: { label: 'Probability by injection' },
        y: { label: 'Probability of capture' },
        series: [mepp, published, injected].map((y, i) => ({
          name: HEADINGS[i],
          x: injected,
          y,
          style: y === injected ? 'dashed' : 'points',
        })),
      },
    ],
    tables: [
      {
        title: 'By kind of neighbour',
        alignment: 'lrrrrr',
        headings: ['Kind', 'Pairs', ...HEADINGS, 'Mean difference'],
        rows: byKind.map(({ name, rows }) => [
          name,
          String(rows.length),
          ...PROBABILITIES.map((key) => significant(meanOf(rows, (row) => row[key]))),
          differenceIn(rows),
        ]),
      },
      {
        title: 'Pairs',
        headings: ['Gate', 'With', 'Kind', ...HEADINGS],
        alignment: 'lllrrr',
        rows: pairs.map((row) => [
          ...row.gates,
          KINDS[row.kind],
          ...PROBABILITIES.map((key) => significant(row[key])),
        ]),
      },
    ],
  };
}
