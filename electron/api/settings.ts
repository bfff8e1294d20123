/** The physical settings of an analysis. The settings file, the command line and the window all derive from this. */
import { z } from 'zod';

export const settingsSchema = z.strictObject({
  vdd: z.number().min(0.2).max(6),
  temperatureC: z.number().min(-100).max(300),
  tauPs: z.number().min(0.5).max(2000),
  qsNmosFc: z.number().positive().max(1000),
  qsPmosFc: z.number().positive().max(1000),
  /** One charge in place of the spectrum. */
  chargeFc: z.number().positive().max(10000).optional(),
  fluxPerM2S: z.number().positive(),
  k: z.number().positive(),
  clockPs: z.number().positive(),
  setupPs: z.number(),
  holdPs: z.number(),
  /** Whether a wrong interval must cover the whole latch window, or only overlap it. */
  captureRule: z.enum(['cover', 'overlap']),
  wireCapFf: z.number().min(0).max(1e5),
  outputLoadFf: z.number().min(0).max(1e5),
});

export type Settings = z.infer<typeof settingsSchema>;
export type SettingName = keyof Settings;

export const SETTING_LABELS: Record<SettingName, { label: string; unit: string; help: string }> = {
  clockPs: { label: 'Clock period', unit: 'ps', help: 'clock period' },
  setupPs: { label: 'Setup', unit: 'ps', help: 'start of the latch window, before the clock edge' },
  holdPs: {
    label: 'Hold',
    unit: 'ps',
    help: 'end of the latch window, after the clock edge; may be negative',
  },
  captureRule: {
    label: 'Capture',
    unit: '',
    help: 'a pulse must cover the latch window, or only overlap it',
  },
  vdd: { label: 'Supply', unit: 'V', help: 'supply voltage' },
  temperatureC: { label: 'Temperature', unit: '°C', help: 'junction temperature' },
  wireCapFf: { label: 'Wire per pin', unit: 'fF', help: 'wire capacitance for each pin that a gate drives' },
  outputLoadFf: { label: 'Output load', unit: 'fF', help: 'load on each primary output' },
  tauPs: { label: 'Strike τ', unit: 'ps', help: 'time constant of the strike current' },
  qsNmosFc: { label: 'Qs, NMOS', unit: 'fC', help: 'mean charge collected by an n junction' },
  qsPmosFc: { label: 'Qs, PMOS', unit: 'fC', help: 'mean charge collected by a p junction' },
  chargeFc: {
    label: 'Single charge',
    unit: 'fC',
    help: 'one charge for every strike, in place of the spectrum',
  },
  fluxPerM2S: { label: 'Flux', unit: '/m²s', help: 'neutron flux; scale it for a place' },
  k: { label: 'K', unit: '', help: 'strikes for each particle that crosses a junction' },
};

export const SETTING_NAMES = Object.keys(SETTING_LABELS) as SettingName[];

export const CERTAINTY_NOTE =
  'The interval covers sampling only. K and Qs are calibration constants of a process, so a ratio between two ' +
  'designs is far more certain than an absolute FIT.';
