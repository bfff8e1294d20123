/** A design's timing constraints, whichever file they came from. */

/** The keys of the maps and of the set are the names of port bits. */
export interface Constraints {
  /** The shortest period. */
  clockPs?: number;
  uncertaintyPs: number;
  clockPorts: Set<string>;
  loadFf: Map<string, number>;
  inputDelayPs: Map<string, number>;
  outputDelayPs: Map<string, number>;
  transitionPs: Map<string, number>;
  /** The constant value that case analysis gives an input. */
  heldAt: Map<string, number>;
  warnings: string[];
}

export const noConstraints = (): Constraints => ({
  uncertaintyPs: 0,
  clockPorts: new Set(),
  loadFf: new Map(),
  inputDelayPs: new Map(),
  outputDelayPs: new Map(),
  transitionPs: new Map(),
  heldAt: new Map(),
  warnings: [],
});
