/** This module lays out the latch lab's results as a sheet, and one of its strikes as a plot. */
import type { Result } from '../../api/contract.ts';
import { type Latch, type LatchStrike, VERDICTS } from '../../api/latches.ts';
import type { XyPlot } from '../../api/plots.ts';
import { significant } from '../wording.ts';
import type { Sheet } from './sheet.ts';

const SIZES = ['Singles', 'Pairs', 'Triples'];
const MAX_TRACES = 7;

/** Such as `3 of 10 flip`. */
function tallyText({ strikes }: Latch, size: number): string {
  const own = strikes.filter(({ nodes }) => nodes.length === size);
  const [, survive, flip] = VERDICTS.map((wanted) => own.filter(({ verdict }) => verdict === wanted).length);
  return flip > 0
    ? `${flip} of ${own.length} flip`
    : survive > 0
      ? `${survive} of ${own.length} only survive`
      : `all ${own.length} recover`;
}

/** A single strike is on the diagonal. */
export const strikeAt = ({ strikes }: Latch, a: string, b: string): LatchStrike | undefined =>
  strikes.find(({ nodes }) => nodes.length === (a === b ? 1 : 2) && nodes.includes(a) && nodes.includes(b));

export const markOf = (strike?: LatchStrike): string =>
  strike?.verdict === 'flips'
    ? significant(strike.criticalFc ?? 0)
    : strike?.verdict === 'survives'
      ? 's'
      : '·';

export function latchSheet({ library, chargeFc, clockPs, latches }: Result<'strikeLatches'>): Sheet {
  const sizes = SIZES.slice(
    0,
    latches.some(({ strikes }) => strikes.some(({ nodes }) => nodes.length === 3)) ? 3 : 2,
  );
  const triples = latches.flatMap(({ name, strikes }) =>
    strikes
      .filter(({ nodes, verdict }) => nodes.length === 3 && verdict !== 'recovers')
      .map((each) => [
        name,
        each.nodes.join(' '),
        each.verdict,
        each.criticalFc === null ? '-' : significant(each.criticalFc),
      ]),
  );
  return {
    title: `Latches on ${library}`,
    note: `${chargeFc} fC on each struck node. In a matrix, · recovers, s survives with a node wrong or floating, and a number is the charge in fC from which it flips. A narrower pulse than the narrowest is never latched. Power is with new data every ${clockPs} ps.${latches.some(({ name }) => name === 'HRDNUT') ? ' The HRDNUT is a reconstruction from the text of Watkins (2016).' : ''}`,
    figures: [],
    plots: [],
    tables: [
      {
        title: 'Comparison',
        headings: ['Latch', ...sizes, 'Delay (ps)', 'Narrowest pulse (ps)', 'Power (µW)', 'Width (µm)'],
        alignment: `${'l'.repeat(1 + sizes.length)}rrrr`,
        rows: latches.map((each) => [
          each.name,
          ...sizes.map((_, i) => tallyText(each, i + 1)),
          ...[each.delayPs, each.narrowestPs, each.powerUw, each.widthUm].map(significant),
        ]),
      },
      ...latches.map((each) => ({
        title: each.name,
        headings: ['Node', ...each.nodes],
        alignment: 'l'.padEnd(1 + each.nodes.length, 'r'),
        rows: each.nodes.map((a) => [a, ...each.nodes.map((b) => markOf(strikeAt(each, a, b)))]),
      })),
      ...(triples.length > 0
        ? [
            {
              title: 'Triples that do not recover',
              headings: ['Latch', 'Nodes', 'Verdict', 'Charge (fC)'],
              alignment: 'lllr',
              rows: triples,
            },
          ]
        : []),
    ],
  };
}

/** The struck nodes, then those that move most. */
export function tracePlot({ verdict, endPs, traces }: Result<'traceLatch'>, struck: string[]): XyPlot {
  const swingOf = ({ volts: { values } }: (typeof traces)[number]): number =>
    Math.max(...values) - Math.min(...values);
  const first = traces.slice(0, struck.length + 1);
  const rest = traces.slice(struck.length + 1);
  const series = [...first, ...rest.sort((a, b) => swingOf(b) - swingOf(a))]
    .slice(0, MAX_TRACES)
    .map(({ name, volts }) => {
      const x = volts.timesPs.filter((timePs) => timePs < endPs);
      return { name, x: [...x, endPs], y: volts.values.slice(0, x.length + 1) };
    });
  return { title: `${struck.join(' + ')}: ${verdict}`, x: { label: 'Time (ps)' }, y: { label: 'V' }, series };
}
