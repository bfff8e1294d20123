/**
 * This schema has the physical settings of an analysis. The settings file, the command line and the window
 * all derive from it.
 */
import { z } from 'zod';

export const settingsSchema = z.strictObject({
  vdd: z.number().min(0.2).max(6),
  temperatureC: z.number().min(-100).max(300),
  tauPs: z.number().min(0.5).max(2000),
  strikeShape: z.enum(['default', 'doubleExponential', 'biasDependent']),
  /** This is the rising time constant of the double exponential. */
  risePs: z.number().min(0.05).max(1000),
  qsNmosFc: z.number().positive().max(1000),
  qsPmosFc: z.number().positive().max(1000),
  /** One charge in place of the spectrum. */
  chargeFc: z.number().positive().max(10000).optional(),
  fluxPerM2S: z.number().positive(),
  k: z.number().positive(),
  /** The share of strikes that hit several cells, how many those hit, and what each further one gets of the charge. */
  multipleShare: z.number().min(0).max(1),
  multipleCells: z.int().min(2).max(8),
  chargeSharing: z.number().min(0.01).max(1),
  neighbourUm: z.number().min(0).max(20),
  clockPs: z.number().positive(),
  setupPs: z.number(),
  holdPs: z.number(),
  /** Whether a wrong interval must cover the whole latch window, or only overlap it. */
  captureRule: z.enum(['cover', 'overlap']),
  wireCapFf: z.number().min(0).max(1e5),
  wireCapFfPerUm: z.number().min(0).max(100),
  outputLoadFf: z.number().min(0).max(1e5),
});

export type Settings = z.infer<typeof settingsSchema>;
export type SettingName = keyof Settings;
