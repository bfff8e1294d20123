/** This module lays out each study as a sheet. */
import type { Series, XyPlot } from '../../api/plots.ts';
import type { Environments, FlipFlopStudy, Pairs, Studies } from '../../api/studies.ts';
import { crossSectionUm2 } from '../../engine/model/cross-section.ts';
import { counted, percent, shortName, signed, significant } from '../wording.ts';
import { pairFailuresSheet } from './pair-failures.ts';
import { count, figure, type Sheet } from './sheet.ts';

const MAX_BARS = 8;
const CURVE_POINTS = 60;

function pairsSheet({ neighbours, pairCount, pairs }: Pairs): Sheet {
  const change = ({ fit, aloneFit }: Pairs['pairs'][number]): string =>
    aloneFit > 0 ? signed(fit / aloneFit - 1, percent) : '-';
  return {
    title: 'Multiple events',
    note: `Neighbours go by the ${neighbours}. A pair's FIT is as if every strike on either gate hit both. Where it is below that of single strikes, the pulses quench each other.`,
    figures: [
      count('Pairs of neighbours', pairCount),
      { label: 'Simulated', value: String(pairs.length), unit: '' },
    ],
    plots: [
      {
        title: 'The worst pairs',
        x: { label: 'FIT' },
        bars: pairs.slice(0, MAX_BARS).map(({ gates, fit }) => ({
          label: gates.map((gate) => shortName(gate, 10)).join(' + '),
          value: fit,
          note: significant(fit),
        })),
      },
    ],
    tables: [
      {
        title: 'Pairs',
        headings: ['Gate', 'With', 'FIT', '±', 'Single', 'Change'],
        alignment: 'llrrrr',
        rows: pairs.map((pair) => [
          ...pair.gates,
          significant(pair.fit),
          percent(pair.interval[1] / (pair.fit || 1) - Number(pair.fit > 0)),
          significant(pair.aloneFit),
          change(pair),
        ]),
      },
    ],
  };
}

function flipFlopsSheet({
  cycles,
  precision,
  injections,
  injected,
  matrix,
  flipFlops,
  cells,
}: FlipFlopStudy): Sheet {
  const total = (key: 'rawFit' | 'fit' | 'failureFit'): string =>
    significant(flipFlops.reduce((all, row) => all + row[key], 0));
  const byCycle = (name: string, y: number[], style?: Series['style']): Series => ({
    name,
    x: y.map((_, i) => i + 1),
    y,
    style,
  });
  const plot = (title: string, series: Series[]): XyPlot => ({
    title,
    x: { label: 'Cycle' },
    y: { label: 'Probability of a wrong output' },
    series,
  });
  const sites = cells.flatMap(({ name, sites: own }) =>
    own.filter(({ criticalFc }) => criticalFc !== null).map((site) => ({ name, ...site })),
  );
  return {
    title: 'Flip-flops',
    note: `From ${counted(injections, 'injected upset')}; each probability is within ±${precision} at 95%. The matrix method adds paths that are not disjoint, and so leans high.`,
    figures: [
      { label: 'Upsets', value: total('rawFit'), unit: 'FIT' },
      { label: 'Captured at the next edge', value: total('fit'), unit: 'FIT' },
      { label: `At an output by cycle ${cycles}`, value: total('failureFit'), unit: 'FIT' },
    ],
    plots: [
      plot('Failure against cycle, mean of all', [
        byCycle('Injection', injected),
        byCycle('Matrix', matrix, 'dashed'),
      ]),
      plot(
        'Failure against cycle, the worst',
        flipFlops.flatMap(({ name, curve }) => (curve ? [byCycle(shortName(name, 16), curve)] : [])),
      ),
    ],
    tables: [
      {
        title: 'Ranking',
        headings: [
          'Flip-flop',
          'Cell',
          'Raw FIT',
          'Timing',
          'Logic',
          'FIT',
          `By cycle ${cycles}`,
          'Matrix',
          'Failure FIT',
        ],
        alignment: 'llrrrrrrr',
        rows: flipFlops.map((row) => [
          row.name,
          row.cell,
          significant(row.rawFit),
          row.timing.toFixed(3),
          row.logic.toFixed(3),
          significant(row.fit),
          row.injected.toFixed(3),
          row.matrix.toFixed(3),
          significant(row.failureFit),
        ]),
      },
      {
        title: 'Cells',
        headings: ['Cell', 'Raw FIT', 'Setup (ps)', 'Hold (ps)', 'Delay (ps)', 'Narrowest pulse (ps)'],
        alignment: 'lrrrrr',
        rows: cells.map(({ name, rawFit, setupPs, holdPs, delayPs, narrowestPs }) => [
          name,
          ...[rawFit, setupPs, holdPs, delayPs, narrowestPs].map(significant),
        ]),
      },
      {
        title: 'Critical charges',
        headings: ['Cell', 'Node', 'Junction', 'Stored', 'Clock', 'Data', 'Charge (fC)'],
        alignment: 'lllrrrr',
        rows: sites
          .sort((a, b) => (a.criticalFc ?? 0) - (b.criticalFc ?? 0))
          .map((site) => [
            site.name,
            site.node,
            site.junction,
            ...[site.stored, site.clock, site.data].map(String),
            significant(site.criticalFc ?? 0),
          ]),
      },
    ],
  };
}

/** CREME96's table: ascending LET, and square micrometres with the whole design as one bit. */
export const cremeTable = ({ heavyIons }: Environments): string =>
  heavyIons.map((point) => `${point.let} ${point.sectionUm2.toExponential(4)}\n`).join('');

function environmentsSheet({
  options,
  groundFit,
  neutrons,
  avionics,
  byAltitude,
  alpha,
  heavyIons,
  weibull,
}: Environments): Sheet {
  const lets = Array.from(
    { length: CURVE_POINTS + 1 },
    (_, i) => (i * heavyIons[heavyIons.length - 1].let) / CURVE_POINTS,
  );
  const places = [
    ['Neutrons, New York at sea level', '1.00', groundFit],
    [
      `Neutrons at ${options.altitudeM} m and ${options.rigidityGv} GV`,
      significant(neutrons.factor),
      neutrons.fit,
    ],
    [`Avionics, ${options.avionicsPerCm2H} n/cm²/h`, significant(avionics.factor), avionics.fit],
    [`Alpha particles, ${options.alphasPerCm2H} α/cm²/h`, '-', alpha.fit],
  ] as const;
  const fitted =
    weibull &&
    [weibull.saturationUm2, weibull.thresholdLet, weibull.widthLet, weibull.shape]
      .map(significant)
      .concat(percent(weibull.error));
  return {
    title: 'Environments',
    note: `Logic and flip-flops together. The constants are from secondary sources, not from the standards themselves. Alpha particles and ions are collected over ${options.depthUm} µm, on the junctions' own area.`,
    figures: [
      figure(`Neutrons at ${options.altitudeM} m`, neutrons.fit, 'FIT'),
      figure('Avionics', avionics.fit, 'FIT'),
      figure('Alpha particles', alpha.fit, 'FIT'),
    ],
    plots: [
      {
        title: 'FIT against altitude',
        x: { label: 'Altitude (m)' },
        y: { label: 'FIT', log: groundFit > 0 },
        series: [
          {
            name: 'Neutrons',
            style: 'points',
            x: byAltitude.map(({ altitudeM }) => altitudeM),
            y: byAltitude.map(({ fit }) => fit),
          },
        ],
      },
      {
        title: 'Cross-section against LET',
        x: { label: 'LET (MeV cm²/mg)' },
        y: { label: 'µm²' },
        series: [
          {
            name: 'Simulated',
            style: 'points',
            x: heavyIons.map((point) => point.let),
            y: heavyIons.map(({ sectionUm2 }) => sectionUm2),
          },
          ...(weibull
            ? [
                {
                  name: 'Weibull fit',
                  style: 'dashed' as const,
                  x: lets,
                  y: lets.map((each) => crossSectionUm2(weibull, each)),
                },
              ]
            : []),
        ],
      },
    ],
    tables: [
      {
        title: 'Rates',
        headings: ['Environment', 'Flux factor', 'FIT'],
        alignment: 'lrr',
        rows: places.map(([name, factor, fit]) => [name, factor, significant(fit)]),
      },
      {
        title: 'Heavy ions',
        headings: ['LET (MeV cm²/mg)', 'Charge (fC)', 'Cross-section (µm²)'],
        alignment: 'rrr',
        rows: heavyIons.map((point) => [
          String(point.let),
          significant(point.chargeFc),
          significant(point.sectionUm2),
        ]),
      },
      ...(fitted
        ? [
            {
              title: 'Weibull fit',
              headings: ['Saturation (µm²)', 'Threshold', 'Width', 'Shape', 'Error'],
              alignment: 'rrrrr',
              rows: [fitted],
            },
          ]
        : []),
    ],
  };
}

export const studySheets = ({ pairs, mepp, flipFlops, environments }: Studies = {}): Sheet[] =>
  [
    pairs && pairsSheet(pairs),
    mepp && pairFailuresSheet(mepp),
    flipFlops && flipFlopsSheet(flipFlops),
    environments && environmentsSheet(environments),
  ].filter((sheet) => sheet !== undefined);
