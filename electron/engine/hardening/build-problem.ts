/** Gathers what the optimiser needs of a design: which parts are free, and the measurements of their options. */
import type { FlipFlopFit } from '../../api/analysis.ts';
import type { Filter } from '../../api/changes.ts';
import type { Move, Objective } from '../../api/hardening.ts';
import { InputError, type Job, pastLimit, sum } from '../base/index.ts';
import type { DesignContext } from '../characterize/design-context.ts';
import { fixedLoadsFf } from '../characterize/transient-model.ts';
import { gateCount } from '../model/circuit/circuit.ts';
import type { LogicCell } from '../model/library/cell.ts';
import { referenceInverter } from '../model/library/library.ts';
import { stateStatistics } from '../simulate/logic/state-statistics.ts';
import { type CellTiming, delayAt, libertyTiming } from '../simulate/timing/delay-table.ts';
import { pathEnds } from '../simulate/timing/path-ends.ts';
import type { TimingTables } from '../simulate/timing/timer.ts';
import { areaOf } from './area.ts';
import { filterableNets, freeGates, type IsKept } from './free-parts.ts';
import type { Problem } from './problem.ts';
import { registerDecisions } from './register-decisions.ts';
import { otherSizes, wiringsOf } from './variants.ts';

interface ProblemOptions {
  moves: Move[];
  objective: Objective;
  seed: number;
  isKept: IsKept;
  /** These take the place of the filters of Rao et al. (2006). */
  filters?: Filter[];
  /** For each bit; one with a probability of 0 or 1 is constant for timing. */
  probabilities: Float32Array;
  /** The flip-flops' rates before any triplication. It is empty unless registers are a move. */
  flipFlops: FlipFlopFit[];
  /** The registers that may change, which the design has triplicated. */
  tripled: string[];
}

/** The optimiser takes about 8 kB for each gate. */
const MAX_GATES = 250_000;
/** Table 1 of Rao et al. (2006): the width that each flip-flop filters and the delay that it adds, in their FO4 delays. */
const PUBLISHED_FILTERS = [
  [100, 62.4],
  [130, 92.4],
  [160, 122.5],
  [210, 153.4],
].map((times) => times.map((ps) => ps / 40.1));

/** Scales them by the library's FO4 delay, taken at the end of a chain of its smallest inverters, where the slew has settled. */
async function publishedFilters({ library, characterizer, settings }: DesignContext): Promise<Filter[]> {
  const [inverter] = await characterizer.delays([referenceInverter(library)]);
  let slewPs = 0;
  let delaysPs = [0, 0];
  for (let stage = 0; stage < 8; stage++) {
    const through = delayAt(
      inverter,
      inverter.arcs[stage % 2],
      4 * (inverter.pinFf[0] + settings.wireCapFf),
      slewPs,
    );
    slewPs = through.slewPs;
    delaysPs = [delaysPs[1], through.delayPs];
  }
  const inPs = (fo4s: number): number => Math.ceil((fo4s * sum(delaysPs)) / 2);
  return PUBLISHED_FILTERS.map(([width, delay]) => ({ widthPs: inPs(width), delayPs: inPs(delay) }));
}

/** A placed design is also timed without its layout, since a sign-off tool may be run either way. */
async function signOffTimings(
  context: DesignContext,
  cells: CellTiming[],
  fixedFf: Float32Array,
): Promise<TimingTables[]> {
  const tables = { cells, keepsWorstSlew: true };
  if (!context.placement && !context.parasitics) return [tables];
  const earlyFf = await fixedLoadsFf({ ...context, placement: undefined, parasitics: undefined });
  return [tables, { ...tables, moreFf: earlyFf.map((loadFf, net) => loadFf - fixedFf[net]) }];
}

export async function buildProblem(
  job: Job,
  context: DesignContext,
  options: ProblemOptions,
): Promise<Problem> {
  const { design, library, characterizer, settings } = context;
  const { circuit } = design;
  const { moves, isKept, objective } = options;
  if (gateCount(circuit) > MAX_GATES)
    throw new InputError(pastLimit('a design to harden has', MAX_GATES, 'gates'), { file: design.file });
  const { rule, area } = areaOf(context);
  const isFree = freeGates(context, isKept);
  const resized = new Set(moves.includes('size') ? circuit.gateCell.filter((_, gate) => isFree[gate]) : []);
  const sizes = circuit.cells.map((cell, i): LogicCell[] => [
    cell,
    ...(resized.has(i) && !cell.released
      ? otherSizes(cell, library).filter(({ name }) => rule.of(name) > 0)
      : []),
  ]);
  const cells = [...new Set([...circuit.cells, ...sizes.flat()])];
  const variants = sizes.map((own) =>
    own.flatMap((cell) =>
      wiringsOf(own[0], cell, moves.includes('pins') && !cell.released).map((wiring) => ({
        cell: cells.indexOf(cell),
        area: rule.of(cell.name) || 0,
        ...wiring,
      })),
    ),
  );
  const pulses = await characterizer.pulses(cells);
  const simulated = await characterizer.delays(cells);
  const stated = cells.map((cell) => libertyTiming(cell, library));
  const fixedFf = await fixedLoadsFf(context);
  const signOff = stated.some(Boolean)
    ? await signOffTimings(
        context,
        stated.map((each, i) => each ?? simulated[i]),
        fixedFf,
      )
    : [];
  const registers = await registerDecisions(context, options, rule);
  const hasFilters = moves.includes('filters');
  const filters = hasFilters ? (options.filters ?? (await publishedFilters(context))) : [];
  const tripled = new Set(options.tripled);
  return {
    circuit,
    settings,
    objective,
    cells,
    pulses,
    variants,
    isFree,
    registers,
    statistics: await stateStatistics(job, circuit, options.seed, context.workload().vectors),
    widthsPs: (await characterizer.shapes()).widthsPs,
    filters: filters.toSorted((a, b) => a.widthPs - b.widthPs),
    filterNets: hasFilters ? filterableNets(context, isKept) : [],
    timings: [{ cells: simulated, keepsWorstSlew: false }, ...signOff],
    fixedFf,
    ends: pathEnds(context, options.probabilities),
    otherArea:
      area -
      sum(Array.from(circuit.gateCell, (cell) => variants[cell][0].area)) -
      sum(registers.map(({ options: [plain] }) => 3 * plain.area)),
    otherFit: sum(options.flipFlops.map(({ name, fit }) => (tripled.has(name) ? 0 : fit))),
  };
}
