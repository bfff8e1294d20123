/**
 * What a library keeps of its Liberty file. These schemas also check a library that is read from an export. Their
 * keys are hashed and stored, and must not change.
 */
import { z } from 'zod';
import { parseFunction } from './liberty-function.ts';

const axis = z.array(z.number()).min(2);
const level = z.int().min(0).max(1);

/** `from` and `to` are the values that the edges leave. Both tables are [load][slew]. */
export const libertyDelays = z
  .object({
    loadsFf: axis,
    slewsPs: axis,
    arcs: z
      .array(z.object({ pin: z.string(), from: level, to: level, delaysPs: axis, slewsPs: axis }))
      .max(64),
  })
  .refine(({ loadsFf, slewsPs, arcs }) =>
    arcs.every((arc) =>
      [arc.delaysPs, arc.slewsPs].every(({ length }) => length === loadsFf.length * slewsPs.length),
    ),
  );

const expression = z.string().refine(parseFunction).optional();

const libertyCell = z.object({
  name: z.string(),
  areaUm2: z.number().optional(),
  pins: z.array(
    z.object({
      name: z.string(),
      isInput: z.boolean(),
      isClock: z.boolean(),
      capacitanceFf: z.number().min(0),
      function: expression,
      threeState: expression,
    }),
  ),
  /** Liberty's `ff` or `latch` group. `variables` name the state bit and its inverse. */
  storage: z
    .object({
      kind: z.enum(['flipFlop', 'latch', 'clockGate']),
      variables: z.array(z.string()),
      next: expression,
      clock: expression,
      clear: expression,
      preset: expression,
    })
    .optional(),
  /** Both are taken at the sharpest edges of their tables, as the mean of rising and falling data. */
  setupPs: z.number().optional(),
  holdPs: z.number().optional(),
  /** It is taken at the sharpest clock edge, for the slower of a rising and a falling output. */
  clockToOutput: z.object({ loadsFf: z.array(z.number()).min(2), delaysPs: z.array(z.number()) }).optional(),
  delays: libertyDelays.optional(),
});

export const libertyData = z.object({
  timeUnitPs: z.number().positive(),
  capacitanceUnitFf: z.number().positive(),
  nominalVdd: z.number().optional(),
  cells: z.array(libertyCell),
});

export type LibertyCell = z.infer<typeof libertyCell>;
export type LibertyData = z.infer<typeof libertyData>;
