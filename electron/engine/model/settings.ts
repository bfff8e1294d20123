/**
 * The default settings for a library, the source of each, and the checks that span several settings. Published
 * values come from Rao et al. (2007), Rezaei et al. (2014) and Watkins (2016). Their scaling to other gate lengths
 * is our own estimate, and is not calibrated against any process.
 */
import type { SettingName, Settings } from '../../api/settings.ts';
import { InputError, withDefaults } from '../base/index.ts';
import { type Library, plainFlipFlop, referenceInverter } from './library/library.ts';

const RAO = 'Rao et al. 2007';
const WATKINS = 'Watkins 2016';
const ESTIMATE = 'our estimate';

/** The power law through two (gate length in nm, value) points. */
const through =
  ([x0, y0]: [number, number], [x1, y1]: [number, number]) =>
  (lengthNm: number): number =>
    Number((y0 * (y1 / y0) ** (Math.log(lengthNm / x0) / Math.log(x1 / x0))).toPrecision(4));

/** Returns Liberty's setup and hold for the library's smallest plain flip-flop. */
export function libertyWindow(library: Library): Pick<Settings, 'setupPs' | 'holdPs'> | undefined {
  const { setupPs, holdPs } =
    library.libertyCells.get(plainFlipFlop(library)?.name.toLowerCase() ?? '') ?? {};
  return setupPs === undefined || holdPs === undefined
    ? undefined
    : { setupPs: Number(setupPs.toFixed(1)), holdPs: Number(holdPs.toFixed(1)) };
}

/** Published values hold at their own gate length, and are scaled from there. */
export function defaultSettings(library: Library): {
  settings: Settings;
  sources: Partial<Record<SettingName, string>>;
} {
  const nm = Math.round(
    1000 * Math.min(...referenceInverter(library).transistors.map(({ device }) => device.lengthUm)),
  );
  const qsNmosFc = through([130, 17.3], [45, 10.48])(nm);
  const rounded = (value: number): number => Number(value.toPrecision(2));
  const flipFlop = plainFlipFlop(library);
  const window = libertyWindow(library) ?? {};
  const settings: Settings = {
    vdd: library.vdd,
    temperatureC: 27,
    tauPs: Number(through([130, 35], [32, 32])(nm).toPrecision(3)),
    strikeShape: 'default',
    risePs: 5,
    qsNmosFc,
    qsPmosFc: rounded((qsNmosFc * 6.5) / 17.3),
    fluxPerM2S: 56.5,
    k: 2.2e-5,
    multipleShare: 0,
    multipleCells: 2,
    chargeSharing: 0.5,
    neighbourUm: 1,
    clockPs: 1000,
    setupPs: rounded(22 * Math.sqrt(nm / 32)),
    holdPs: -Math.round(7 * Math.sqrt(nm / 32)),
    captureRule: 'cover',
    wireCapFf: rounded((0.3 * nm) / 45),
    outputLoadFf: rounded((1.5 * nm) / 45),
    wireCapFfPerUm: 0.18,
    ...window,
  };
  const published: Record<number, Partial<Record<SettingName, string>>> = {
    130: { qsNmosFc: RAO, qsPmosFc: RAO, tauPs: RAO },
    45: { qsNmosFc: 'Rezaei et al. 2014' },
    32: { tauPs: WATKINS, setupPs: WATKINS, holdPs: WATKINS },
  };
  const estimated = Object.fromEntries(Object.keys(settings).map((name) => [name, ESTIMATE]));
  return {
    settings,
    sources: {
      ...estimated,
      vdd: 'the library',
      fluxPerM2S: RAO,
      k: RAO,
      ...published[nm],
      ...Object.fromEntries(Object.keys(window).map((name) => [name, `Liberty, ${flipFlop?.name ?? ''}`])),
    },
  };
}

/** The user's settings come first, then the clock of the constraints, then the library's defaults. */
export function resolveSettings(
  library: Library,
  given: Partial<Settings> = {},
  sdc: { clockPs?: number; file?: string } = {},
): Settings {
  const constrained = withDefaults(defaultSettings(library).settings, { clockPs: sdc.clockPs });
  const settings = withDefaults(constrained, given);
  const { clockPs, setupPs, holdPs } = settings;
  if (clockPs < setupPs + holdPs) {
    const window = `${setupPs + holdPs} ps (setup ${setupPs} ps, hold ${holdPs} ps)`;
    const atFault = (['clockPs', 'setupPs', 'holdPs'] as const).find((name) => given[name] !== undefined);
    const reason = `the clock period of ${clockPs} ps is shorter than the latch window of ${window}`;
    throw new InputError(
      reason,
      atFault || !sdc.file ? { key: ['settings', atFault ?? 'clockPs'] } : { file: sdc.file },
    );
  }
  if (settings.strikeShape === 'doubleExponential' && settings.risePs > 0.9 * settings.tauPs)
    throw new InputError(
      `a rise of ${settings.risePs} ps must be well below the fall of ${settings.tauPs} ps`,
      { key: ['settings', given.risePs === undefined ? 'tauPs' : 'risePs'] },
    );
  return settings;
}
