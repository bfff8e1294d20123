/** What every masking method takes and gives. */
import type { MethodOptions, SignalMethod } from '../../../../api/logic.ts';
import type { Statistic } from '../../../../api/statistics.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';

export interface MaskingInput {
  model: LogicModel;
  options: MethodOptions;
  /** Each net's probability of being 1, for a method that names `signals`. */
  signals: Float64Array;
  /** The gates whose delay differs from that of the options. */
  delaysPs: Map<number, number>;
  /** The work is divided among threads, and this is share `share` of `shareCount`. */
  share: number;
  shareCount: number;
}

/** The shares' results add up to the whole. */
export interface MaskingResult {
  /** For each site, the probability that its flip reaches an endpoint. */
  probabilities: Float64Array;
  /** For each site, the probability that its pulse is also captured. */
  captured?: Float64Array;
  statistics?: Statistic[];
}

export interface MaskingMethod {
  /** The signal probabilities that it uses by default. */
  signals?: SignalMethod;
  /** Whether its work can be divided into shares. */
  isShared: boolean;
  /** It may throw `OverBudget`. */
  run(input: MaskingInput): MaskingResult;
}

/** Rates the sites of this share. The others get 0. */
export const forOwnSites = (
  { model, share, shareCount }: MaskingInput,
  valueOf: (gate: number) => number,
): Float64Array =>
  Float64Array.from(model.sites, (gate, i) => (i % shareCount === share ? valueOf(gate) : 0));
