/** What an analysis is given: a design with its library, its settings and its other files. */
import type { Settings } from '../../api/settings.ts';
import type { Design } from '../model/circuit/circuit.ts';
import type { Constraints } from '../model/constraints.ts';
import type { Parasitics, Placement } from '../model/layout/layout.ts';
import type { Library } from '../model/library/library.ts';
import type { Workload } from '../model/workload.ts';
import type { Characterizer } from './characterizer.ts';

/** A design with all that is needed to characterize and simulate it. */
export interface DesignContext {
  design: Design;
  library: Library;
  settings: Settings;
  characterizer: Characterizer;
  constraints: Constraints;
  placement?: Placement;
  parasitics?: Parasitics;
  /** It is worked out when first asked for. */
  workload(): Workload;
  /** Of the design and all its files but the workload's. */
  warnings: string[];
}
