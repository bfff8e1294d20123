/** This module lays out each logic-level result as a sheet. */
import type { Result } from '../../api/contract.ts';
import type { Series, XyPlot } from '../../api/plots.ts';
import { counted, shortName, significant } from '../wording.ts';
import { count, decimals, figure, type Sheet, type SheetTable, tableOf } from './sheet.ts';

type Comparison = Result<'compareMethods'>;

const QUANTITIES: Record<Comparison['of'], string> = {
  masking: "Probability that a gate's flip reaches an endpoint",
  signals: "Probability that a gate's output is 1",
  reliability: 'Shift of an output',
};
const RELIABILITY_NOTE =
  'The shift is how far the errors move the probability of a 1 at an output; flips both ways cancel, so it is no error rate. The mismatch is the probability that some output is wrong.';
const MAX_DOTS = 1500;
const MAX_MATRIX = 10;
const MAX_HEADING = 7;

/** A large design is thinned evenly. */
function scatterPlot(
  title: string,
  reference: string,
  pairs: [x: number, y: number][],
  colour: number,
): XyPlot {
  const shown = pairs.filter((_, i) => i % Math.ceil(pairs.length / MAX_DOTS) === 0);
  const ends = [0, shown.reduce((most, pair) => Math.max(most, ...pair), 0)];
  const [x, y] = [0, 1].map((side) => shown.map((pair) => pair[side]));
  return {
    title,
    x: { label: reference },
    y: { label: title },
    series: [
      { name: title, x, y, style: 'dots', colour },
      { name: 'Equal', x: ends, y: ends, style: 'dashed', colour: 6 },
    ],
    hasLegend: false,
  };
}

function cyclePlots(methods: { method: string; byCycle?: Result<'reliability'>['byCycle'] }[]): XyPlot[] {
  return (['shift', 'mismatch'] as const)
    .map((key) => ({
      title: `${key === 'shift' ? 'Shift' : 'Mismatch'} against cycle`,
      x: { label: 'Cycle' },
      y: { label: key === 'shift' ? 'Mean shift' : 'Mismatch' },
      series: methods.flatMap(({ method, byCycle = [] }, colour): Series[] =>
        byCycle.length > 1 && byCycle[0][key] !== null
          ? [
              {
                name: method,
                colour,
                x: byCycle.map((_, i) => i + 1),
                y: byCycle.map((each) => each[key] ?? 0),
              },
            ]
          : [],
      ),
      hasLegend: true,
    }))
    .filter(({ series }) => series.length > 0);
}

export function signalsSheet({ name, method, nets, seconds }: Result<'signals'>): Sheet {
  return {
    title: `Signal probabilities of ${name}, by ${method}`,
    figures: [figure('Time', seconds, 's')],
    plots: [],
    note: method === 'romc' ? 'This method holds for the endpoints alone.' : '',
    tables: [
      tableOf(
        'Nets',
        ['Net', 'Probability of 1'],
        1,
        nets.map((net) => [net.name, decimals(net.one)]),
      ),
    ],
  };
}

export function maskingSheet({ name, method, signals, gates, mean, seconds }: Result<'masking'>): Sheet {
  const hasInterval = gates.at(0)?.interval !== undefined;
  const hasCaptured = gates.at(0)?.captured !== undefined;
  const rows = gates
    .toSorted((a, b) => b.probability - a.probability)
    .map(({ probability, interval, captured, ...gate }) => [
      gate.name,
      decimals(probability),
      ...(interval ? [interval.map(decimals).join(' to ')] : []),
      ...(captured === undefined ? [] : [decimals(captured)]),
    ]);
  const headings = [
    'Gate',
    'Reaches',
    ...(hasInterval ? ['95% interval'] : []),
    ...(hasCaptured ? ['Captured'] : []),
  ];
  return {
    title: `Logical masking of ${name}, by ${method}`,
    note: `The probability that a flip of a gate's output reaches an endpoint.${signals ? ` The signal probabilities are by ${signals}.` : ''}`,
    figures: [figure('Mean', mean), figure('Time', seconds, 's')],
    plots: [],
    tables: [tableOf('Gates', headings, 1, rows)],
  };
}

export function outputErrorsSheet({ name, endpoints, cep, sampled }: Result<'outputErrors'>): Sheet {
  const ranked = [...endpoints.keys()].sort((a, b) => cep.wrong[b] - cep.wrong[a]);
  const shown = ranked.slice(0, MAX_MATRIX).sort((a, b) => a - b);
  const matrixOf = (title: string, values: number[][]): SheetTable => ({
    ...tableOf(
      title,
      ['Endpoint', ...shown.map((i) => shortName(endpoints[i], MAX_HEADING))],
      1,
      shown.map((i) => [endpoints[i], ...shown.map((j) => values[i][j].toFixed(2))]),
    ),
    shades: shown.map((i) => [0, ...shown.map((j) => values[i][j])]),
  });
  return {
    title: `Errors at the endpoints, from flips in ${name}`,
    note:
      endpoints.length > MAX_MATRIX
        ? `The matrices have the ${MAX_MATRIX} endpoints that are wrong most often.`
        : '',
    figures: [figure('Any wrong, by cep', cep.any), figure('Sampled', sampled.any)],
    plots: [],
    tables: [
      matrixOf('Correlation of errors, by cep', cep.pearson),
      matrixOf('Correlation of errors, sampled', sampled.pearson),
      matrixOf("The column's probability of being wrong where the row is, by cep", cep.conditional),
      tableOf(
        'Wrong endpoints',
        ['Endpoint', 'By cep', 'Sampled'],
        1,
        ranked.map((i) => [endpoints[i], ...[cep, sampled].map(({ wrong }) => decimals(wrong[i]))]),
      ),
    ],
  };
}

export function reliabilitySheet(result: Result<'reliability'>): Sheet {
  const { name, method, error, shift, mismatch, vulnerability, outputs, byCycle } = result;
  const rows = outputs.map(({ one, oneWithErrors, ...output }) => [
    output.name,
    decimals(one),
    decimals(oneWithErrors),
    significant(Math.abs(oneWithErrors - one)),
  ]);
  return {
    title: `Reliability of ${name}, by ${method}`,
    note: `Each gate flips with the probability ${error}; the figures are of cycle ${byCycle.length}. ${RELIABILITY_NOTE} The vulnerability is the probability that one flip of one gate reaches an endpoint.`,
    figures: [
      figure('Shift', shift),
      ...(mismatch === null ? [] : [figure('Mismatch', mismatch)]),
      figure('Vulnerability', vulnerability),
    ],
    plots: cyclePlots([result]),
    tables: [tableOf('Outputs', ['Output', 'Probability of 1', 'With errors', 'Shift'], 1, rows)],
  };
}

export const byFailure = ({ gates }: Result<'defects'>): typeof gates =>
  gates.toSorted((a, b) => b.failure - a.failure);

export function defectsSheet(result: Result<'defects'>): Sheet {
  const { name, library, mean, simulatedMean, gates } = result;
  const rows = byFailure(result).map((gate) => [
    gate.name,
    gate.cell,
    String(gate.defects),
    ...[gate.zeroToOne, gate.oneToZero, gate.failure, gate.simulated].map(decimals),
  ]);
  return {
    title: `Defect tolerance of ${name} on ${library}`,
    note: 'The probability that an endpoint is wrong, given one open or shorted transistor in the gate. The failure vectors, from switch-level simulation, are our own design, and so is the treatment of reconvergence.',
    figures: [figure('Mean failure', mean), figure('With simulated logic', simulatedMean)],
    plots: [
      scatterPlot(
        'Failure matrices',
        'simulated',
        gates.map(({ simulated, failure }) => [simulated, failure]),
        0,
      ),
    ],
    tables: [
      tableOf('Gates', ['Gate', 'Cell', 'Defects', '0 to 1', '1 to 0', 'Failure', 'Simulated'], 2, rows),
    ],
  };
}

export function reconvergenceSheet({ name, sites, pairCount }: Result<'reconvergence'>): Sheet {
  return {
    title: `Reconvergence in ${name}`,
    note: 'A site is a gate at which two branches of a stem meet, over paths with no gate in common.',
    figures: [count('Sites', sites.length), count('Pairs of branches', pairCount)],
    plots: [],
    tables: [
      tableOf(
        'Sites',
        ['Gate', 'Stems', 'Pairs'],
        1,
        sites.map((site) => [site.name, String(site.stems), String(site.pairs)]),
      ),
    ],
  };
}

export function meetingsSheet({ site, stems }: Result<'meetingsAt'>): Sheet {
  const rows = stems.map(({ name, pairs, meets }) => [
    name,
    pairs.map((pair) => pair.join(' + ')).join(', '),
    meets === undefined ? '' : decimals(meets),
  ]);
  return {
    title: `Branches that meet at ${site}`,
    figures: [],
    plots: [],
    note: 'A branch is named by the gate that it enters. "Meets" is how often a flip of the stem arrives on two or more inputs.',
    tables: [tableOf(`Stems that meet at ${site}`, ['Stem', 'Pairs of branches', 'Meets'], 2, rows)],
  };
}

export function comparisonSheet({ name, of, reference, names, methods }: Comparison): Sheet {
  const [truth, ...others] = methods.filter(({ refusal }) => refusal === undefined);
  const hasMismatch = of === 'reliability';
  const rows = methods.map(({ method, meanError, worstError, seconds, byCycle }) => [
    method,
    ...[meanError, worstError].map((error) =>
      error === undefined ? 'stopped' : method === reference ? 'reference' : significant(error),
    ),
    ...(hasMismatch ? [byCycle?.at(-1)?.shift, byCycle?.at(-1)?.mismatch] : []).map((value) =>
      typeof value === 'number' ? significant(value) : '-',
    ),
    seconds.toFixed(2),
  ]);
  const refusals = methods.flatMap(({ refusal }) =>
    refusal ? `${refusal[0].toUpperCase()}${refusal.slice(1)}.` : [],
  );
  const scatters = others.map(({ method, values }, i) =>
    scatterPlot(
      method,
      reference,
      values.flatMap((value, at): [number, number][] =>
        value === null ? [] : [[truth.values[at] ?? 0, value]],
      ),
      (i + 1) % 6,
    ),
  );
  return {
    title: `Methods on ${name}`,
    note: [
      `${QUANTITIES[of]}, on ${counted(names.length, hasMismatch ? 'output' : 'gate')}.`,
      ...(hasMismatch ? [RELIABILITY_NOTE] : []),
      ...refusals,
    ].join(' '),
    figures: [],
    plots: [...cyclePlots([truth, ...others]), ...scatters],
    tables: [
      tableOf(
        `Against ${reference}`,
        ['Method', 'Mean error', 'Worst error', ...(hasMismatch ? ['Shift', 'Mismatch'] : []), 'Time (s)'],
        1,
        rows,
      ),
    ],
  };
}
