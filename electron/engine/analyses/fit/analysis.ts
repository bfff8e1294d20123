/** What every method for the FIT takes and gives. */
import type { AnalyzeResult, BddOptions, FlipFlopFit, Method } from '../../../api/analysis.ts';
import type { SamplingGoal } from './sampling/sampled-estimate.ts';
import type { Waterfall } from './waterfall.ts';

export interface AnalysisOptions extends BddOptions, SamplingGoal {
  method: Method;
  seed: number;
  /** With this, `descriptor` and `mepp` add up paths and endpoints as Rao et al. (2007) and Fazeli et al. (2011) do. */
  plainPaths?: boolean;
}

export interface Analysis extends Pick<AnalyzeResult, 'susceptibility' | 'bdd' | 'statistics'> {
  fit: number;
  /** The 95% interval of the sampling alone. It is null where nothing was sampled. */
  interval: [number, number] | null;
  /** The FIT of each gate of the circuit. These add up to `fit`. */
  gateFit: Float64Array;
  /** For each gate, the rate of the single strikes that flip its output. */
  gateRawFit: Float64Array;
  endpointFit: Float64Array;
  /** These are in the order of the registers. */
  flipFlops: FlipFlopFit[];
  waterfall: Waterfall;
  widths: { binPs: number; fit: number[] };
  byClock: { clockPs: number; fit: number }[];
  strikeCount: number;
  /** These are about the logic alone. */
  warnings: string[];
  flipFlopWarnings: string[];
}

export type LogicAnalysis = Omit<Analysis, 'gateRawFit' | 'flipFlops' | 'flipFlopWarnings'>;
