/** These calls count the parts of a netlist and write it as Verilog. */
import { z } from 'zod';
import { designRequest, exported, leftOut, warnings } from './analysis.ts';
import { settingsSchema } from './settings.ts';

export const NETLIST_CALLS = {
  info: {
    request: designRequest,
    result: z.object({
      name: z.string(),
      library: z.string(),
      inputs: z.int(),
      outputs: z.int(),
      gates: z.int(),
      flipFlops: z.int(),
      /** Set for RTL. */
      synthesised: z.boolean().optional(),
      leftOut: leftOut.optional(),
      /** What the design's own files set, such as the clock period. */
      settings: settingsSchema.partial(),
      warnings,
    }),
  },
  exportVerilog: {
    request: designRequest,
    result: exported.extend({ warnings }),
  },
};
