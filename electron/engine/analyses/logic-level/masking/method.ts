/** What every masking method takes and gives. */
import type { MethodOptions, SignalMethod } from '../../../../api/logic.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';

export interface MaskingInput {
  model: LogicModel;
  options: MethodOptions;
  /** Each net's probability of being 1, for a method that names `signals`. */
  signals: Float64Array;
  /** The gates whose delay differs from that of the options. */
  delaysPs: Map<number, number>;
  /** Of the work: this is share `share` of `shareCount`. */
  share: number;
  shareCount: number;
}

/** Both have an entry for each site. The shares' results add up to the whole. */
export interface Masked {
  probabilities: Float64Array;
  captured?: Float64Array;
}

export interface MaskingMethod {
  /** The signal probabilities that it uses by default. */
  signals?: SignalMethod;
  isShared: boolean;
  /** It may throw `PastBudget`. */
  run(input: MaskingInput): Masked;
}

/** For the sites of this share; the others get 0. */
export const forOwnSites = (
  { model, share, shareCount }: MaskingInput,
  valueOf: (gate: number) => number,
): Float64Array =>
  Float64Array.from(model.sites, (gate, i) => (i % shareCount === share ? valueOf(gate) : 0));
