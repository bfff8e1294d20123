/**
 * Makes the result that users see, in the names of their own file. All that does not follow from the logic's FIT is
 * gathered first as an outline, which a shard can carry to a machine that does not have the design.
 */
import type { AnalyzeResult, Box } from '../../../api/analysis.ts';
import { range, sum } from '../../base/index.ts';
import type { DesignContext } from '../../characterize/design-context.ts';
import { cellOf, type Circuit } from '../../model/circuit/circuit.ts';
import { leftOutOf } from '../../model/circuit/left-out.ts';
import type { Analysis, AnalysisOptions, LogicAnalysis } from './analysis.ts';
import { fitByModule } from './module-fit.ts';
import { maskingShares } from './waterfall.ts';

/** One of the file's gates. Its rate is that of its `gates` in the circuit, divided among the `sharers` of those. */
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
  /** They may be made as they are read, and can then be read only once. A million of them would take 200 MB. */
  instances: Iterable<OutlinedInstance>;
  endpointNames: string[];
  moduleTypes: [path: string, module: string][];
}

/** Names each kind of cell once, and first the one that drives the output. */
function describeCells(circuit: Circuit, gates: number[]): string {
  if (gates.length === 1) return cellOf(circuit, gates[0]).name;
  return [...new Set(gates.map((gate) => cellOf(circuit, gate).name).reverse())].join('+') || 'constant';
}

function rateOf(gates: number[], sharers: number, rates: ArrayLike<number>): number {
  let total = 0;
  for (const gate of gates) total += rates[gate];
  return total / sharers;
}

function* instancesOf(
  { design, placement }: DesignContext,
  gateRawFit: Float64Array,
): Generator<OutlinedInstance> {
  for (let place = 0; place < design.instances.length; place++) {
    const { name, gates, cell = describeCells(design.circuit, gates), bus } = design.instances.get(place);
    const sharers = bus?.count ?? 1;
    yield {
      name,
      cell,
      gates,
      sharers,
      rawFit: rateOf(gates, sharers, gateRawFit),
      boxUm: placement?.boxesUm.get(name),
    };
  }
}

export function outlineOf(
  context: DesignContext,
  { method, seed }: AnalysisOptions,
  { gateRawFit, flipFlops, flipFlopWarnings }: Omit<Analysis, keyof LogicAnalysis>,
  studies: AnalyzeResult['studies'],
): Outline {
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
    endpointNames: design.endpoints.map(({ name }) => name),
    moduleTypes: [...design.moduleTypes],
    instances: instancesOf(context, gateRawFit),
  };
}

export function analysisResult(
  outline: Outline,
  logic: LogicAnalysis,
  bySupply: AnalyzeResult['bySupply'],
): AnalyzeResult {
  const {
    name,
    library,
    libraryHash,
    method,
    seed,
    settings,
    flipFlops,
    leftOut,
    workload,
    wires,
    dieUm,
    studies,
  } = outline;
  const { fit, interval, waterfall, susceptibility, bdd, widths, byClock } = logic;
  const highestFirst = (a: { fit: number }, b: { fit: number }): number => b.fit - a.fit;
  const gates: AnalyzeResult['gates'] = [];
  const fits: number[] = [];
  const rawFits: number[] = [];
  for (const { name: own, cell, gates: parts, sharers, rawFit, boxUm } of outline.instances) {
    const ownFit = rateOf(parts, sharers, logic.gateFit);
    gates.push(boxUm ? { name: own, cell, fit: ownFit, boxUm } : { name: own, cell, fit: ownFit });
    fits.push(ownFit);
    rawFits.push(rawFit);
  }
  function* withRawFit(): Generator<{ name: string; fit: number; rawFit: number }> {
    for (const [place, gate] of gates.entries())
      yield { name: gate.name, fit: gate.fit, rawFit: rawFits[place] };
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
    gates: range(gates.length)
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
