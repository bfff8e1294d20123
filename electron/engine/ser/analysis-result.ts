/** The result that users see, in the file's own names. Its outline is plain data, so that a shard can carry it. */
import type { AnalyzeResult, Box } from '../../api/analysis.ts';
import { sum } from '../arrays.ts';
import { cellOf } from '../circuit/circuit.ts';
import { leftOutOf } from '../circuit/left-out.ts';
import type { Subject } from '../transient/transient-model.ts';
import type { Analysis, AnalysisOptions, LogicAnalysis } from './analyze.ts';
import { fitByModule } from './module-fit.ts';
import { maskingShares } from './strike-rate.ts';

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

/** Each kind once, the one that drives the output first. */
const describeCells = (names: string[]): string => [...new Set(names.toReversed())].join('+') || 'constant';

export function outlineOf(
  subject: Subject,
  { method, seed }: AnalysisOptions,
  { gateRawFit, flipFlops, flipFlopWarnings }: Omit<Analysis, keyof LogicAnalysis>,
  studies: AnalyzeResult['studies'],
): Outline {
  const { design, library, settings, placement } = subject;
  return {
    ...{ name: design.name, library: library.name, libraryHash: library.hash() },
    ...{ method, seed, settings, flipFlops, studies },
    leftOut: leftOutOf(design, library),
    workload: subject.workload().summary,
    wires: subject.parasitics ? 'spef' : placement ? 'placement' : 'pins',
    dieUm: placement?.dieUm,
    warnings: [...subject.warnings, ...subject.workload().warnings, ...flipFlopWarnings],
    instances: design.instances.map(({ name, gates, cell, bus }) => ({
      name,
      cell: cell ?? describeCells(gates.map((gate) => cellOf(design.circuit, gate).name)),
      gates,
      sharers: bus?.count ?? 1,
      rawFit: sum(gates.map((gate) => gateRawFit[gate])) / (bus?.count ?? 1),
      boxUm: placement?.boxesUm.get(name),
    })),
    endpointNames: design.endpointNames,
    moduleTypes: [...design.moduleTypes],
  };
}

export function analysisResult(
  outline: Outline,
  logic: LogicAnalysis,
  bySupply: AnalyzeResult['bySupply'],
): AnalyzeResult {
  const { name, library, libraryHash, method, seed, settings, flipFlops } = outline;
  const { leftOut, workload, wires, dieUm, studies } = outline;
  const { fit, interval, waterfall, susceptibility, bdd, widths, byClock } = logic;
  const highestFirst = (a: { fit: number }, b: { fit: number }): number => b.fit - a.fit;
  const gates = outline.instances.map((instance) => ({
    name: instance.name,
    cell: instance.cell,
    fit: sum(instance.gates.map((gate) => logic.gateFit[gate])) / instance.sharers,
    boxUm: instance.boxUm,
  }));
  const withRawFit = gates.map((gate, i) => ({ ...gate, rawFit: outline.instances[i].rawFit }));
  const flipFlopFit = sum(flipFlops.map((each) => each.fit));
  return {
    ...{ flipFlopFit, totalFit: fit + flipFlopFit, flipFlops: flipFlops.toSorted(highestFirst) },
    ...{ name, library, libraryHash, method, seed, settings, fit, interval, susceptibility, bdd },
    gates: gates.sort(highestFirst),
    modules: fitByModule(withRawFit, flipFlops, { name, moduleTypes: new Map(outline.moduleTypes) }),
    ...{ leftOut, workload, wires, dieUm },
    endpoints: outline.endpointNames
      .map((endpoint, i) => ({ name: endpoint, fit: logic.endpointFit[i] }))
      .sort(highestFirst),
    ...{ waterfall, masking: maskingShares(waterfall), widths, byClock, bySupply, studies },
    sampledStrikes: logic.strikeCount,
    warnings: [...outline.warnings, ...logic.warnings],
  };
}
