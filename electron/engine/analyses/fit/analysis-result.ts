/** The result that users see, in the file's own names. Its outline is plain data, so that a shard can carry it. */
import type { AnalyzeResult, Box } from '../../../api/analysis.ts';
import { range, sum } from '../../base/arrays.ts';
import type { DesignContext } from '../../characterize/design-context.ts';
import { cellOf, type Circuit } from '../../model/circuit/circuit.ts';
import { leftOutOf } from '../../model/circuit/left-out.ts';
import type { Analysis, AnalysisOptions, LogicAnalysis } from './analysis.ts';
import { fitByModule } from './module-fit.ts';
import { maskingShares } from './waterfall.ts';

/** One of the file's gates. It has the rate of its `gates` in the circuit, over the number that share those. */
interface OutlinedInstance {
  name: string;
  cell: string;
  gates: number[];
  sharers: number;
  rawFit: number;
  boxUm?: Box;
}

/** All of a result that does not follow from the logic's FIT. */
export interface Outline extends Pick<
  AnalyzeResult,
  | 'name'
  | 'library'
  | 'libraryHash'
  | 'method'
  | 'seed'
  | 'settings'
  | 'flipFlops'
  | 'leftOut'
  | 'workload'
  | 'wires'
  | 'dieUm'
  | 'studies'
  | 'warnings'
> {
  instances: OutlinedInstance[];
  endpointNames: string[];
  moduleTypes: [path: string, module: string][];
}

/** An outline whose instances are made as they are asked for, since a million of them would take 200 MB. */
type LazyOutline = Omit<Outline, 'instances'> & {
  instanceCount: number;
  instanceAt: (place: number) => OutlinedInstance;
};

/** Each kind once, the one that drives the output first. */
function describeCells(circuit: Circuit, gates: number[]): string {
  if (gates.length === 1) return cellOf(circuit, gates[0]).name;
  return [...new Set(gates.map((gate) => cellOf(circuit, gate).name).reverse())].join('+') || 'constant';
}

function rateOf(gates: number[], sharers: number, rates: ArrayLike<number>): number {
  let total = 0;
  for (const gate of gates) total += rates[gate];
  return total / sharers;
}

export function outlineOf(...given: Parameters<typeof lazyOutlineOf>): Outline {
  const { instanceCount, instanceAt, ...rest } = lazyOutlineOf(...given);
  return { ...rest, instances: range(instanceCount).map(instanceAt) };
}

export function lazyOutlineOf(
  context: DesignContext,
  { method, seed }: AnalysisOptions,
  { gateRawFit, flipFlops, flipFlopWarnings }: Omit<Analysis, keyof LogicAnalysis>,
  studies: AnalyzeResult['studies'],
): LazyOutline {
  const { design, library, settings, placement } = context;
  return {
    name: design.name,
    library: library.name,
    libraryHash: library.hash(),
    method,
    seed,
    settings,
    flipFlops,
    studies,
    leftOut: leftOutOf(design, library),
    workload: context.workload().summary,
    wires: context.parasitics ? 'spef' : placement ? 'placement' : 'pins',
    dieUm: placement?.dieUm,
    warnings: [...context.warnings, ...context.workload().warnings, ...flipFlopWarnings],
    instanceCount: design.instances.length,
    instanceAt: (place): OutlinedInstance => {
      const { name, gates, cell = describeCells(design.circuit, gates), bus } = design.instances.get(place);
      const sharers = bus?.count ?? 1;
      const rawFit = rateOf(gates, sharers, gateRawFit);
      return { name, cell, gates, sharers, rawFit, boxUm: placement?.boxesUm.get(name) };
    },
    endpointNames: design.endpoints.map(({ name }) => name),
    moduleTypes: [...design.moduleTypes],
  };
}

export function analysisResult(
  outline: Outline | LazyOutline,
  logic: LogicAnalysis,
  bySupply: AnalyzeResult['bySupply'],
): AnalyzeResult {
  const { name, library, libraryHash, method, seed, settings, flipFlops } = outline;
  const { leftOut, workload, wires, dieUm, studies } = outline;
  const { fit, interval, waterfall, susceptibility, bdd, widths, byClock } = logic;
  const highestFirst = (a: { fit: number }, b: { fit: number }): number => b.fit - a.fit;
  const { instanceCount, instanceAt } =
    'instances' in outline
      ? {
          instanceCount: outline.instances.length,
          instanceAt: (place: number): OutlinedInstance => outline.instances[place],
        }
      : outline;
  const gates = new Array<AnalyzeResult['gates'][number]>(instanceCount);
  const fits = new Float64Array(instanceCount);
  const rawFits = new Float64Array(instanceCount);
  for (let place = 0; place < instanceCount; place++) {
    const { name: own, cell, gates: parts, sharers, rawFit, boxUm } = instanceAt(place);
    fits[place] = rateOf(parts, sharers, logic.gateFit);
    rawFits[place] = rawFit;
    gates[place] = boxUm
      ? { name: own, cell, fit: fits[place], boxUm }
      : { name: own, cell, fit: fits[place] };
  }
  function* withRawFit(): Generator<{ name: string; fit: number; rawFit: number }> {
    for (let place = 0; place < instanceCount; place++)
      yield { name: gates[place].name, fit: fits[place], rawFit: rawFits[place] };
  }
  const flipFlopFit = sum(flipFlops.map((each) => each.fit));
  return {
    flipFlopFit,
    totalFit: fit + flipFlopFit,
    flipFlops: flipFlops.toSorted(highestFirst),
    name,
    library,
    libraryHash,
    method,
    seed,
    settings,
    fit,
    interval,
    susceptibility,
    bdd,
    gates: range(instanceCount)
      .sort((a, b) => fits[b] - fits[a])
      .map((place) => gates[place]),
    modules: fitByModule(withRawFit(), flipFlops, { name, moduleTypes: new Map(outline.moduleTypes) }),
    leftOut,
    workload,
    wires,
    dieUm,
    endpoints: outline.endpointNames
      .map((endpoint, i) => ({ name: endpoint, fit: logic.endpointFit[i] }))
      .sort(highestFirst),
    waterfall,
    masking: maskingShares(waterfall),
    widths,
    byClock,
    bySupply,
    studies,
    sampledStrikes: logic.strikeCount,
    statistics: logic.statistics,
    warnings: [...outline.warnings, ...logic.warnings],
  };
}
