/** These calls list the examples and the folders from which a netlist is opened. */
import { z } from 'zod';

export const FILE_CALLS = {
  listExamples: {
    request: z.object({}),
    result: z.object({
      examples: z.array(z.object({ title: z.string(), about: z.string(), netlist: z.string() })),
    }),
    isLookUp: true,
  },
  listFolder: {
    request: z.object({ path: z.string().optional() }),
    /** For the file chooser in a browser, which cannot see the server's disk. */
    result: z.object({
      path: z.string(),
      parent: z.string(),
      entries: z.array(z.object({ name: z.string(), path: z.string(), isFolder: z.boolean() })),
    }),
    isLookUp: true,
  },
};
