/** This module makes the sheet, plots and sentences about a hardened netlist. */
import type { AnalyzeResult } from '../../api/analysis.ts';
import type { Change } from '../../api/changes.ts';
import type { Estimate, Hardened, Limit, Move, Plan, StrikePair } from '../../api/hardening.ts';
import type { Series, XyPlot } from '../../api/plots.ts';
import { counted, percent, shortName, signed, significant } from '../wording.ts';
import type { Sheet, SheetTable } from './sheet.ts';

export const MOVE_HELP: Record<Move, string> = {
  size: 'Resize gates up and down',
  pins: "Reorder a gate's interchangeable inputs",
  filters: 'Give endpoints with slack a pulse-filtering flip-flop',
  registers: 'Triplicate the worst flip-flops, or give them a harder cell',
};

const MAX_AXIS_NAME = 16;

const STOPS: Record<Limit, string> = {
  area: 'The area budget stopped it.',
  delay: 'The delay budget stopped it.',
  target: 'It stopped at the target.',
  moves: 'No move is left that would help.',
};
const MISSES: Partial<Record<Limit, string>> = {
  area: 'the area budget',
  delay: 'the delay budget',
  target: 'the target',
};

export function outcomeText({ stoppedBy, unmet }: Pick<Plan, 'stoppedBy' | 'unmet'>): string {
  const missed = unmet.map((limit) => MISSES[limit]).join(' or ');
  return `${missed && `The best netlist found does not meet ${missed}. `}${STOPS[stoppedBy]}`;
}

export const changeText = (before: number, after: number): string =>
  before === after || before === 0 ? 'no change' : signed(after / before - 1, percent);

export function curvePlot(curve: Estimate[], ...marked: [name: string, point: Estimate][]): XyPlot {
  const seriesOf = (name: string, points: Estimate[]): Series => ({
    name,
    style: 'points',
    y: points.map(({ fit }) => fit),
    x: points.map(({ area }) => 100 * (area / (curve[0].area || 1) - 1)),
  });
  const fits = curve.map(({ fit }) => fit);
  return {
    title: 'FIT against area',
    x: { label: 'Added area (%)' },
    y: { label: 'FIT', log: Math.min(...fits) > 0 && Math.max(...fits) > 8 * Math.min(...fits) },
    series: [
      seriesOf('Estimate', curve),
      ...marked.map(([name, point]): Series => ({ ...seriesOf(name, [point]), style: 'mark' })),
    ],
  };
}

export const changesTable = (changes: Change[]): SheetTable => ({
  title: 'Changes',
  headings: ['Name', 'Move', 'From', 'To'],
  alignment: 'llll',
  rows: changes.map((each) => [each.name, ...changeTexts(each)]),
});

export const strikePairPlots = ({ nets }: StrikePair): XyPlot[] =>
  nets.map(({ name, before, after }, i) => ({
    title: i === 0 ? 'Struck net' : 'End of the path',
    x: { label: 'Time (ps)' },
    y: { label: `${shortName(name, MAX_AXIS_NAME)} (V)` },
    series: Object.entries({ Before: before, After: after }).map(([side, { timesPs, values }], place) => ({
      name: side,
      x: timesPs,
      y: values,
      colour: 1 - place,
    })),
  }));

export function hardenedSheet(result: Hardened): Sheet {
  const { before, after, areaUnit, changes, curve, objective, moves } = result;
  const rows: [string, 'fit' | 'endpointsFit' | 'totalFit' | 'area' | 'delayPs', boolean][] = [
    ['FIT of the logic', 'fit', true],
    ["Sum of the endpoints' FITs", 'endpointsFit', objective === 'endpoints'],
    ['FIT with the flip-flops', 'totalFit', before.flipFlopFit > 0],
    [`Area (${areaUnit})`, 'area', true],
    ['Delay (ps)', 'delayPs', true],
  ];
  return {
    title: `${result.name} on ${result.library}, hardened by ${moves.join(', ')}`,
    note: `${counted(changes.length, 'change')}. ${outcomeText(result)} The FIT after is from a fresh run on the written netlist, with seed ${after.seed}; its 95% interval is ${after.interval.map(significant).join(' to ')}.`,
    figures: [],
    plots: [curvePlot(curve, ['Measured', { ...after, fit: goalFit(after, result) }])],
    tables: [
      {
        title: 'Before and after',
        headings: ['', 'Before', 'After', 'Change'],
        alignment: 'lrrr',
        rows: rows
          .filter(([, , isShown]) => isShown)
          .map(([label, key]) => [
            label,
            ...[before[key], after[key]].map(significant),
            changeText(before[key], after[key]),
          ]),
      },
      changesTable(changes),
    ],
  };
}

export const endpointsFitOf = ({ endpoints }: AnalyzeResult): number =>
  endpoints.reduce((total, { fit }) => total + fit, 0);

/** The figure that is lowered, and that a target is for. */
export const goalFit = (
  run: Pick<Hardened['after'], 'fit' | 'endpointsFit' | 'flipFlopFit'>,
  { objective, moves }: Pick<Hardened, 'objective' | 'moves'>,
): number =>
  (objective === 'endpoints' ? run.endpointsFit : run.fit) +
  (moves.includes('registers') ? run.flipFlopFit : 0);

/** Its move, and what the part was and becomes. */
export function changeTexts(each: Change): [move: string, from: string, to: string] {
  if (each.kind === 'filter') return ['filter', '', `${each.widthPs} ps wide, ${each.delayPs} ps later`];
  if (each.kind === 'register')
    return ['register', each.from, each.isTripled ? `3 × ${each.to}, voted` : each.to];
  const pins = Object.entries(each.pins ?? {}).map(([pin, old]) => `${old}→${pin}`);
  const moves = [...(each.from === each.to ? [] : ['size']), ...(pins.length > 0 ? ['pins'] : [])];
  return [moves.join(', '), each.from, [each.to, ...pins].join(' ')];
}
