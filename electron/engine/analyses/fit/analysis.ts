/** What every method for the FIT takes and gives. */
import type { AnalyzeResult, BddOptions, FlipFlopFit, Method } from '../../../api/analysis.ts';
import type { SamplingGoal } from './sampling/sampled-estimate.ts';
import type { Waterfall } from './waterfall.ts';

export interface AnalysisOptions extends BddOptions, SamplingGoal {
  method: Method;
  seed: number;
  /** For `descriptor` and `mepp`: the paper's own form. */
  plainPaths?: boolean;
}

export interface Analysis extends Pick<AnalyzeResult, 'susceptibility' | 'bdd' | 'statistics'> {
  fit: number;
  /** At 95%, of the sampling alone. Null where nothing was sampled. */
  interval: [number, number] | null;
  /** For each gate of the circuit; they add up to `fit`. */
  gateFit: Float64Array;
  /** For each gate, the single strikes that flip its output. */
  gateRawFit: Float64Array;
  endpointFit: Float64Array;
  /** In the order of the registers. */
  flipFlops: FlipFlopFit[];
  waterfall: Waterfall;
  widths: { binPs: number; fit: number[] };
  byClock: { clockPs: number; fit: number }[];
  strikeCount: number;
  /** About the logic, and about the flip-flops. */
  warnings: string[];
  flipFlopWarnings: string[];
}

export type LogicAnalysis = Omit<Analysis, 'gateRawFit' | 'flipFlops' | 'flipFlopWarnings'>;
