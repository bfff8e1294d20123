/**
 * Computes the rate of the flip-flops' own upsets that an endpoint captures at the next clock edge. As in Yoshida et
 * al. (2016), a cell's raw rate is derated by timing and by logic. We find the logic's factor by injecting upsets
 * under sampled vectors. Errors that first show in a later cycle are left to over-cycles.ts.
 */
import type { FlipFlopFit } from '../../../../api/analysis.ts';
import type { Settings } from '../../../../api/settings.ts';
import { type Job, LANES, quoted, range, reporting, slicesOf } from '../../../base/index.ts';
import type { DesignContext } from '../../../characterize/design-context.ts';
import { registerCells, sequentialTablesByCell } from '../../../characterize/sequential/register-cells.ts';
import {
  rawFit,
  sequentialPins,
  type SequentialTables,
} from '../../../characterize/sequential/sequential-tables.ts';
import { netCount } from '../../../model/circuit/circuit.ts';
import type { SequentialCell } from '../../../model/library/cell.ts';
import { nextStateTable } from '../../../model/library/sequential-cell.ts';
import {
  countUpsetsTask,
  type InjectionTarget,
  injectionTarget,
} from '../../../simulate/logic/upset-injection.ts';

const MAX_BLOCKS = 16;
/** The work is limited to this many registers times blocks. Many registers get fewer vectors each, and their errors average out in the total. */
const WORK = 1 << 16;
const MAX_THREADS = 4;
/** Each thread takes 160 bytes for each net, so a large design gets fewer threads. */
const MAX_NETS_ON_THREADS = 2e6;
/** The share of the errors that arrive inside the latch window and are captured. */
const CAPTURED_IN_WINDOW = 0.5;

/** The probability that an upset comes in time for the next edge. One whose clock is stopped stays until it is. */
export function timingDerating(
  { clockPs, setupPs, holdPs }: Pick<Settings, 'clockPs' | 'setupPs' | 'holdPs'>,
  delayPs: number,
  tickProbability = 1,
): number {
  const inTime = (clockPs - setupPs - delayPs + CAPTURED_IN_WINDOW * (setupPs + holdPs)) / clockPs;
  return tickProbability * Math.min(1, Math.max(0, inTime)) + 1 - tickProbability;
}

/** For each register, the probabilities that it is 1, that its clock ticks, and that its upset reaches an endpoint. */
async function upsetProbabilities(
  job: Job,
  target: InjectionTarget,
): Promise<Record<'ones' | 'ticks' | 'reaching', number[]>> {
  const count = target.registerBits.length;
  const blockCount = Math.min(MAX_BLOCKS, Math.ceil(WORK / count));
  const threads = Math.min(
    MAX_THREADS,
    job.threadCount,
    Math.floor(MAX_NETS_ON_THREADS / netCount(target.graph)) || 1,
  );
  const shares = slicesOf(range(count), Math.ceil(count / threads)).map((share) =>
    job.run(countUpsetsTask, { ...target, registers: Int32Array.from(share), blockCount }),
  );
  const counted = await reporting(job, 'Derating flip-flops', shares);
  const [ones, ticks, reaching] = (['ones', 'ticks', 'reaching'] as const).map((key) =>
    counted.flatMap((share) => Array.from(share[key], (lanes) => lanes / (blockCount * LANES))),
  );
  return { ones, ticks, reaching };
}

/** `onwardPs` is, for each source, the mean delay of the paths that carry its flips. The rows are in the order of the registers. */
export async function rateFlipFlops(
  job: Job,
  context: DesignContext,
  onwardPs: Float32Array,
  seed: number,
): Promise<{ flipFlops: FlipFlopFit[]; warnings: string[] }> {
  const { design, settings } = context;
  const { registers } = design;
  if (registers.length === 0) return { flipFlops: [], warnings: [] };
  const cells = registerCells(context);
  const byCell = await sequentialTablesByCell(context);
  const target = injectionTarget(design, context.workload().vectors, seed);
  const { ones, ticks, reaching } = await upsetProbabilities(job, target);
  const rates = new Map(
    Array.from(byCell, ([cell, tables]) => [cell, cell && tables && rawFitsByValue(cell, tables, settings)]),
  );
  const flipFlops = registers.map(({ name, outputs }, i): FlipFlopFit => {
    const [whenLow, whenHigh] = rates.get(cells[i]) ?? [0, 0];
    const raw = whenLow + ones[i] * (whenHigh - whenLow);
    const delayPs =
      (byCell.get(cells[i])?.timesPs[2] ?? 0) + Math.max(...outputs.map((net) => onwardPs[net]));
    const timing = timingDerating(settings, delayPs, ticks[i]);
    const logic = reaching[i];
    return { name, cell: cells[i]?.name ?? 'none', rawFit: raw, timing, logic, fit: raw * timing * logic };
  });
  const warnings = [...byCell]
    .filter(([, tables]) => !tables)
    .map(
      ([cell]) =>
        `upsets of the flip-flops are not counted ${cell ? `for ${quoted(cell.name)}, which cannot be simulated` : 'where they are generic, as the library has no plain one'}`,
    );
  return { flipFlops, warnings };
}

/** By the value of the register's bit, which a cell may store inverted. */
function rawFitsByValue(cell: SequentialCell, tables: SequentialTables, settings: Settings): number[] {
  const inverts = nextStateTable(cell)[sequentialPins(cell)?.others ?? 0];
  return [0, 1].map((value) => rawFit(tables, value ^ inverts, settings));
}
