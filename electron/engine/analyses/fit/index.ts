/** What the other analyses may use of this one. */
export type { AnalysisOptions } from './analysis.ts';
export { analyze } from './analyze.ts';
