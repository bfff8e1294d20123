/**
 * Characterizes a flip-flop or a latch: the critical charge of each site in each state that holds a bit, and the
 * setup time, hold time and delay. All are found by bisection on the cell's bench, which is our own design. They hold
 * for one load and one input slew, and strikes while the clock moves are not simulated.
 */
import type { Settings } from '../../../api/settings.ts';
import { defineTask, range, sum } from '../../base/index.ts';
import type { Polarity, SequentialCell } from '../../model/library/cell.ts';
import { junctionAreaUm2, MAX_CELL_INPUTS } from '../../model/library/logic-cell.ts';
import { nextStateTable } from '../../model/library/sequential-cell.ts';
import { settle } from '../../model/library/switch-level.ts';
import { meanChargeFc, strikeFit } from '../../model/strike.ts';
import { wrongIntervals } from '../../simulate/transient/waveform.ts';
import {
  EDGE_PS,
  type Holding,
  SequentialBench,
  type SequentialInput,
  type SequentialPins,
} from './sequential-bench.ts';

export type SequentialTables = {
  /** Rows of `SITE_COLUMNS` numbers; `sequentialSites` reads them. */
  sites: Float32Array;
  /** The four times that `latchWindowPs` gives. */
  timesPs: Float32Array;
};

export interface SequentialSite {
  /** The value that was clocked in, and the levels of the two inputs. */
  stored: number;
  clock: number;
  data: number;
  /** The state's share of the time while that value is stored. */
  share: number;
  node: number;
  junction: Polarity;
  areaUm2: number;
  criticalFc: number;
}

const SITE_COLUMNS = 8;
const RESOLUTION_PS = 0.1;
/** Where the latch window lies within a pulse, from its start to its end. */
const PULSE_PLACES = [0.1, 0.3, 0.5, 0.7, 0.9];

/**
 * Finds the first data pin whose value the cell simply takes, under the lowest levels of the other pins. The result is
 * undefined for a cell that cannot be simulated on the bench.
 */
export function sequentialPins(cell: SequentialCell): SequentialPins | undefined {
  const { inputs, dataInputs, transistors } = cell;
  if (inputs.length > MAX_CELL_INPUTS || transistors.length === 0 || cell.isClockGate) return undefined;
  const next = nextStateTable(cell);
  const clock = inputs.indexOf(cell.clockInput);
  for (const others of range(1 << inputs.length))
    for (const data of dataInputs.map((pin) => inputs.indexOf(pin))) {
      const stored = range(4)
        .map((both) => next[others | ((both & 1) << data) | ((both >> 1) << inputs.length)])
        .join('');
      const isFree = !(others & ((1 << data) | (1 << clock)));
      if (isFree && (stored === '0101' || stored === '1010') && settle(cell, others)[0] !== 'floating')
        return { data, clock, others };
    }
  return undefined;
}

function measureSequential(input: SequentialInput): SequentialTables {
  const bench = new SequentialBench(input);
  const rows = bench.holdings.flatMap((holding) => {
    const { stored, clock, data } = holding;
    const share =
      0.5 / bench.holdings.filter((other) => other.stored === stored && other.clock === clock).length;
    return bench.drivenIn(holding, holding.volts).flatMap((level, node) => {
      const junction = level === 1 ? 'n' : 'p';
      const areaUm2 = level === undefined ? 0 : junctionAreaUm2(input.cell, node, junction);
      return areaUm2 > 0
        ? [
            stored,
            clock,
            data,
            share,
            node,
            level ?? 0,
            areaUm2,
            bench.criticalChargeFc(holding, [{ node, junction }]),
          ]
        : [];
    });
  });
  return { sites: Float32Array.from(rows), timesPs: Float32Array.from(latchWindowPs(bench)) };
}

/**
 * Each time lies between the middles of two edges, and is the mean of rising and falling data. Setup and hold are where the cell
 * fails, each with the other ample: a wide pulse is then captured for exactly its width less the two.
 */
export function latchWindowPs(
  bench: SequentialBench,
): [setupPs: number, holdPs: number, delayPs: number, narrowestPs: number] {
  const spanPs = bench.settlingPs / 4;
  /** The least time for which `works`, which is taken to hold at `spanPs`. */
  const leastPs = (works: (timePs: number) => boolean, fromPs = -spanPs): number => {
    let low = fromPs;
    let high = spanPs;
    while (high - low > RESOLUTION_PS) {
      const middle = (low + high) / 2;
      if (works(middle)) high = middle;
      else low = middle;
    }
    return high;
  };
  const times = [0, 1].map((stored) => {
    const phases = bench.holdings.filter((each) => each.stored === stored && each.data === stored);
    const outputAfter = (from: Holding, dataLagPs: number): number =>
      bench.outputOf(bench.after(from, { clock: Math.max(0, -dataLagPs), data: Math.max(0, dataLagPs) }));
    // The edge that captures is the one before which new data counts, and after which it does not.
    const before =
      phases.find((from) => outputAfter(from, -spanPs) !== outputAfter(from, spanPs)) ?? phases[0];
    const changed = bench.after(before, { data: 0 });
    const taken = 1 - bench.outputOf(before);
    const isLatch = bench.outputOf(changed) === taken;
    const [output] = isLatch ? bench.drive(before, { data: 0 }) : bench.drive(changed, { clock: 0 });
    const setupPs = leastPs((timePs) => outputAfter(before, -timePs) === taken);
    const holdPs = leastPs((timePs) => outputAfter(changed, timePs) === taken);
    const isLatched = (widthPs: number): boolean =>
      PULSE_PLACES.some((place) => {
        const leadPs = setupPs + place * (widthPs - setupPs - holdPs);
        const data = Math.max(0, -leadPs);
        return (
          bench.outputOf(bench.after(before, { data, dataBack: data + widthPs, clock: data + leadPs })) ===
          taken
        );
      });
    return [
      setupPs,
      holdPs,
      (wrongIntervals(output, bench.input.vdd).at(0)?.[0] ?? EDGE_PS / 2) - EDGE_PS / 2,
      leastPs(isLatched, 0),
    ];
  });
  const mean = (column: number): number => (times[0][column] + times[1][column]) / 2;
  return [mean(0), mean(1), mean(2), mean(3)];
}

export const sequentialSites = ({ sites }: SequentialTables): SequentialSite[] =>
  range(sites.length / SITE_COLUMNS).map((row) => {
    const [stored, clock, data, share, node, level, areaUm2, criticalFc] = sites.subarray(row * SITE_COLUMNS);
    return { stored, clock, data, share, node, junction: level ? 'n' : 'p', areaUm2, criticalFc };
  });

/** The rate of upsets while the cell has that value, with the clock high half of the time. */
export function rawFit(tables: SequentialTables, stored: number, settings: Settings): number {
  const fits = sequentialSites(tables)
    .filter((site) => site.stored === stored)
    .map(({ share, areaUm2, junction, criticalFc }) => {
      const flipping =
        settings.chargeFc === undefined
          ? Math.exp(-criticalFc / meanChargeFc(settings, junction))
          : Number(settings.chargeFc >= criticalFc);
      return share * strikeFit(settings, areaUm2) * flipping;
    });
  return sum(fits);
}

export const sequentialTask = defineTask('storage', measureSequential);
