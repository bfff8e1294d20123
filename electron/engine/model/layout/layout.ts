/** Where a design's cells lie on the die, and what capacitance its wires have. */
import type { Box } from '../../../api/analysis.ts';

export interface Placement {
  dieUm: Box;
  /** By instance name. Without LEF a cell has no size. */
  boxesUm: Map<string, Box>;
  /** For each net; NaN where one of its cells is not placed. */
  lengthsUm: Float32Array;
  warnings: string[];
}

export interface Parasitics {
  /** For each net; NaN where the file has none. */
  wiresFf: Float32Array;
  warnings: string[];
}
