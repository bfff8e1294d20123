/** This call sends pulses into one cell, with a struck inverter driving each of its inputs. */
import { z } from 'zod';
import { engine } from './analysis.ts';
import { strike } from './events.ts';
import { curve } from './inspection.ts';
import { xyPlot } from './plots.ts';
import { settingsSchema } from './settings.ts';

const pulse = z.object({
  pin: z.string(),
  chargeFc: strike.shape.chargeFc,
  /** When its strike comes. Only the differences matter. */
  skewPs: z.number().min(-1e4).max(1e4),
});

const trace = z.object({ name: z.string(), volts: curve, widthPs: z.number() });

export const CONVERGENCE_CALLS = {
  converge: {
    request: z.object({
      library: z.string(),
      cell: z.string(),
      settings: settingsSchema.partial().optional(),
      /** The inputs at rest, with input i in bit i. By default a state in which the pulsed pins matter. */
      state: z.int().min(0).optional(),
      /** By default the first pins in order, a little apart, each well above its critical charge. */
      pulses: z.array(pulse.partial()).min(2).max(3).optional(),
      engine: engine.optional(),
    }),
    result: z.object({
      vdd: z.number(),
      endPs: z.number(),
      state: z.int(),
      pulses: z.array(pulse.extend({ criticalFc: z.number() })),
      inputs: z.array(trace),
      /** The output, then the inner nodes. */
      nodes: z.array(trace),
      /** The output if only the widest input pulse is passed on, under that pin's name. */
      widest: trace,
      /** The output's width as the second pulse is moved; always from the table engine. */
      bySkew: xyPlot,
    }),
  },
};

export type ConvergingPulse = z.infer<typeof pulse>;
