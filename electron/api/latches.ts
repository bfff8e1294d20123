/** The latch lab: strikes on one, two or three nodes of a latch that is holding. */
import { z } from 'zod';
import { threads } from './analysis.ts';
import { curve } from './inspection.ts';
import type { XyPlot } from './plots.ts';
import { settingsSchema } from './settings.ts';
import type { Sheet } from './sheet.ts';
import { significant } from './wording.ts';

export const BUILT_IN_LATCHES = ['PLAIN', 'DICE', 'TRIPLICATED', 'HRDNUT', 'FILTERED'];
/** Best first: every node comes back and is driven; only the output does; the output does not. */
export const VERDICTS = ['recovers', 'survives', 'flips'] as const;

const level = z.int().min(0).max(1);
const state = z.object({ stored: level, clock: level, data: level });

const common = z.object({
  library: z.string(),
  /** SPICE files with latches of the user's own. */
  cells: z.array(z.string()).min(1).optional(),
  /** For a pin's name, its role or the level that it is tied to, where its name does not tell. */
  pins: z.record(z.string(), z.enum(['data', 'clock', 'clockBar', 'output', '0', '1'])).optional(),
  /** `chargeFc` strikes each node; by default it is ten times Qs. */
  settings: settingsSchema.partial().optional(),
  threads,
});

export const labRequest = common.extend({
  latches: z.array(z.string()).min(1).max(50).optional(),
  triples: z.boolean().optional(),
});

/** The worst of the states in which the latch holds. `criticalFc` is on each node, and null unless it flips. */
const strike = z.object({
  nodes: z.array(z.string()),
  verdict: z.enum(VERDICTS),
  criticalFc: z.number().nullable(),
  state,
});

const latch = z.object({
  ...{ name: z.string(), nodes: z.array(z.string()), strikes: z.array(strike) },
  ...{
    setupPs: z.number(),
    holdPs: z.number(),
    delayPs: z.number(),
    narrowestPs: z.number(),
    powerUw: z.number(),
    transistors: z.int(),
    widthUm: z.number(),
  },
});

export const labResult = z.object({
  library: z.string(),
  chargeFc: z.number(),
  clockPs: z.number(),
  latches: z.array(latch),
});

export const traceRequest = common.extend({
  latch: z.string(),
  nodes: z.array(z.string()).min(1).max(3),
  state,
});

/** The struck nodes come first. */
export const traceResult = z.object({
  verdict: z.enum(VERDICTS),
  endPs: z.number(),
  traces: z.array(z.object({ name: z.string(), volts: curve })),
});

export type LatchRequest = z.infer<typeof common>;
export type Latch = z.infer<typeof latch>;
export type LatchStrike = z.infer<typeof strike>;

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

export function latchSheet({ library, chargeFc, clockPs, latches }: z.infer<typeof labResult>): Sheet {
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
    note: `${chargeFc} fC on each struck node. In a matrix, · recovers, s survives with a node wrong or floating, and a number is the charge in fC from which it flips. A narrower pulse than the narrowest is never latched. Power is with new data every ${clockPs} ps.${latches.some(({ name }) => name === 'HRDNUT') ? ' The HRDNUT is a reconstruction from the text of its source.' : ''}`,
    figures: [],
    plots: [],
    tables: [
      {
        ...{
          title: 'Comparison',
          headings: ['Latch', ...sizes, 'Delay (ps)', 'Narrowest pulse (ps)', 'Power (µW)', 'Width (µm)'],
          alignment: `${'l'.repeat(1 + sizes.length)}rrrr`,
        },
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
export function tracePlot({ verdict, endPs, traces }: z.infer<typeof traceResult>, struck: string[]): XyPlot {
  const swingOf = ({ volts: { values } }: (typeof traces)[number]): number =>
    Math.max(...values) - Math.min(...values);
  const [first, rest] = [traces.slice(0, struck.length + 1), traces.slice(struck.length + 1)];
  const series = [...first, ...rest.sort((a, b) => swingOf(b) - swingOf(a))]
    .slice(0, MAX_TRACES)
    .map(({ name, volts }) => {
      const x = volts.timesPs.filter((timePs) => timePs < endPs);
      return { name, x: [...x, endPs], y: volts.values.slice(0, x.length + 1) };
    });
  return { title: `${struck.join(' + ')}: ${verdict}`, x: { label: 'Time (ps)' }, y: { label: 'V' }, series };
}
