/**
 * Finds the probability that a flip-flop's upset has made an output wrong by each later cycle, in two ways. Fault
 * injection simulates the logic cycle by cycle. The matrix of Asadi and Tahoori (2005b) simulates one cycle, and
 * takes the later ones as independent of it. Neither knows of timing within a cycle.
 */
import type { FlipFlopStudy } from '../../../../api/studies.ts';
import { blocksFor, type Job, LANES, range, slicesOf, sum, Z_95 } from '../../../base/index.ts';
import type { DesignContext } from '../../../characterize/design-context.ts';
import { sequentialTablesByCell } from '../../../characterize/sequential/register-cells.ts';
import { rawFit, sequentialSites } from '../../../characterize/sequential/sequential-tables.ts';
import {
  type Injected,
  type InjectionTarget,
  injectionTarget,
  injectUpsetsTask,
} from '../../../simulate/logic/upset-injection.ts';
import { rateByDescriptors } from '../descriptor/rated-design.ts';
import { rateFlipFlops } from './flip-flop-fit.ts';

const BLOCKS_PER_ROUND = 2;
const PLOTTED_FLIP_FLOPS = 5;

/** Row i of the matrix has, for each register that an upset of i can reach in one cycle, the probability that it does. */
export function byMatrix(rows: Map<number, number>[], toOutput: number[], cycles: number): number[][] {
  const curves = rows.map((): number[] => []);
  let atCycle = toOutput;
  for (let cycle = 0; cycle < cycles; cycle++) {
    for (const [i, curve] of curves.entries()) curve.push(1 - (1 - (curve.at(-1) ?? 0)) * (1 - atCycle[i]));
    const before = atCycle;
    // The method adds events that are not disjoint, so the sum is capped.
    atCycle = rows.map((row) =>
      Math.min(1, sum(Array.from(row, ([j, probability]) => probability * before[j]))),
    );
  }
  return curves;
}

/** Each register gets blocks until its 95% interval, by Agresti and Coull (1998), is within `precision` at every cycle. */
export async function byInjection(
  job: Job,
  target: InjectionTarget,
  cycles: number,
  precision: number,
): Promise<{ curves: number[][]; matrix: number[][]; injections: number }> {
  const tallies = Array.from(target.registerBits, () => ({
    count: 0,
    failed: new Float64Array(cycles),
    reached: new Map<number, number>(),
  }));
  const add = (registers: Int32Array, { counts, changes }: Injected): void => {
    for (const [fault, register] of registers.entries()) {
      tallies[register].count += LANES;
      for (let cycle = 0; cycle < cycles; cycle++)
        tallies[register].failed[cycle] += counts[2 * (cycle * registers.length + fault)];
    }
    for (let at = 0; at < changes.length; at += 3) {
      const { reached } = tallies[registers[changes[at]]];
      reached.set(changes[at + 1], (reached.get(changes[at + 1]) ?? 0) + changes[at + 2]);
    }
  };
  const needsMore = (register: number): boolean => {
    const { count, failed } = tallies[register];
    const total = count + Z_95 * Z_95;
    return failed.some(
      (each) =>
        (Z_95 * Z_95 * (each + (Z_95 * Z_95) / 2) * (total - each - (Z_95 * Z_95) / 2)) / total ** 3 >
        precision ** 2,
    );
  };
  const mostBlocks = blocksFor(precision);
  let registers = Int32Array.from(tallies.keys());
  for (let done = 0; registers.length > 0; registers = registers.filter(needsMore)) {
    job.report({ stage: 'Injecting upsets', fraction: Math.min(1, done / mostBlocks) });
    const blocks = range(
      Math.min(Math.max(BLOCKS_PER_ROUND, Math.min(done, 8)), Math.max(1, mostBlocks - done)),
    ).map((block) => done + block);
    const shares = slicesOf(blocks, Math.ceil(blocks.length / job.threadCount)).map((share) =>
      job.run(injectUpsetsTask, { ...target, registers, cycles, blocks: share }),
    );
    for (const injected of (await Promise.all(shares)).flat()) add(registers, injected);
    done += blocks.length;
  }
  const curves = tallies.map(({ count, failed }) => Array.from(failed, (each) => each / count));
  const rows = tallies.map(
    ({ count, reached }) => new Map(Array.from(reached, ([register, lanes]) => [register, lanes / count])),
  );
  return {
    curves,
    matrix: byMatrix(
      rows,
      curves.map(([first]) => first),
      cycles,
    ),
    injections: sum(tallies.map(({ count }) => count)),
  };
}

export async function studyFlipFlops(
  job: Job,
  context: DesignContext,
  { seed, cycles, precision }: Record<'seed' | 'cycles' | 'precision', number>,
): Promise<FlipFlopStudy> {
  const { design, settings } = context;
  const { ratings, vectors } = await rateByDescriptors(job, context, seed);
  const { flipFlops } = await rateFlipFlops(job, context, ratings.sourceDelayPs, seed);
  const { curves, matrix, injections } = await byInjection(
    job,
    injectionTarget(design, vectors, seed),
    cycles,
    precision,
  );
  const ranked = flipFlops
    .map((row, i) => ({
      ...row,
      injected: curves[i][cycles - 1],
      matrix: matrix[i][cycles - 1],
      failureFit: row.rawFit * row.timing * curves[i][cycles - 1],
      curve: curves[i],
    }))
    .sort((a, b) => b.failureFit - a.failureFit || b.injected - a.injected);
  const meanCurve = (all: number[][]): number[] =>
    range(cycles).map((cycle) => sum(all.map((curve) => curve[cycle])) / (all.length || 1));
  const cells = [...(await sequentialTablesByCell(context))].flatMap(([cell, tables]) => {
    if (!cell || !tables) return [];
    const [setupPs, holdPs, delayPs, narrowestPs] = tables.timesPs;
    const sites = sequentialSites(tables).map(
      ({ stored, clock, data, node, junction, areaUm2, criticalFc }) => ({
        stored,
        clock,
        data,
        node: cell.nodes[node],
        junction,
        areaUm2,
        criticalFc: criticalFc === Infinity ? null : criticalFc,
      }),
    );
    return [
      {
        name: cell.name,
        setupPs,
        holdPs,
        delayPs,
        narrowestPs,
        rawFit: (rawFit(tables, 0, settings) + rawFit(tables, 1, settings)) / 2,
        sites,
      },
    ];
  });
  return {
    cycles,
    precision,
    injections,
    cells,
    injected: meanCurve(curves),
    matrix: meanCurve(matrix),
    flipFlops: ranked.map((row, rank) => ({
      ...row,
      curve: rank < PLOTTED_FLIP_FLOPS ? row.curve : undefined,
    })),
  };
}
