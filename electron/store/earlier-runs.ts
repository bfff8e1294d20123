/** A run that an earlier release stored or exported lacks the keys that came later. They are added as it is read. */
import type { AnalyzeResult } from '../api/analysis.ts';

/** At these values, none of them changes a result. */
const LATER_SETTINGS = {
  strikeShape: 'default',
  risePs: 5,
  wireCapFfPerUm: 0.18,
  multipleShare: 0,
  multipleCells: 2,
  chargeSharing: 0.5,
  neighbourUm: 1,
};

const LOGIC_ONLY = 'this run is from before flip-flops and modules were rated; run again to have them';

export function withLaterSettings<T extends { settings?: object }>(run: T): T {
  const { settings = {} } = run;
  const missing = Object.entries(LATER_SETTINGS).filter(([name]) => !Object.hasOwn(settings, name));
  return { ...run, settings: { ...settings, ...Object.fromEntries(missing) } };
}

/** The caller checks the outcome, if the run came from a file. */
export function completedResult(stored: Partial<AnalyzeResult>): Partial<AnalyzeResult> {
  const result = withLaterSettings(stored);
  if (result.flipFlops !== undefined || result.totalFit !== undefined) return result;
  return {
    workload: { source: 'independent', resets: [], statedCount: 0 },
    wires: 'pins',
    ...result,
    flipFlopFit: 0,
    totalFit: result.fit,
    flipFlops: [],
    modules: [],
    warnings: [...(result.warnings ?? []), LOGIC_ONLY],
  };
}
