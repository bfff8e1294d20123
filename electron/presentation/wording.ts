/** This module has the words and number formats that the window and the command line share. */
import type { LeftOut, WorkloadSummary } from '../api/analysis.ts';
import type { Trace } from '../api/inspection.ts';
import type { Corner } from '../api/libraries.ts';
import type { SettingName } from '../api/settings.ts';
import type { StoreContents } from '../api/store.ts';
import { counted } from '../engine/base/plural.ts';

export { counted } from '../engine/base/plural.ts';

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
  wireCapFfPerUm: {
    label: 'Wire per length',
    unit: 'fF/µm',
    help: 'wire capacitance, where a placement gives its length',
  },
  outputLoadFf: { label: 'Output load', unit: 'fF', help: 'load on each primary output' },
  tauPs: { label: 'Strike τ', unit: 'ps', help: 'time constant of the strike current' },
  strikeShape: { label: 'Strike shape', unit: '', help: 'shape of the strike current' },
  risePs: { label: 'Strike rise', unit: 'ps', help: 'rising time constant of the double exponential' },
  qsNmosFc: { label: 'Qs, NMOS', unit: 'fC', help: 'mean charge collected by an n junction' },
  qsPmosFc: { label: 'Qs, PMOS', unit: 'fC', help: 'mean charge collected by a p junction' },
  chargeFc: {
    label: 'Single charge',
    unit: 'fC',
    help: 'one charge for every strike, in place of the spectrum',
  },
  fluxPerM2S: { label: 'Flux', unit: '/m²s', help: 'neutron flux; scale it for a place' },
  multipleShare: {
    label: 'Multiple events',
    unit: '',
    help: 'share of strikes that hit several cells, from 0 to 1',
  },
  multipleCells: { label: 'Cells struck', unit: '', help: 'cells that a multiple event hits' },
  chargeSharing: {
    label: 'Charge sharing',
    unit: '',
    help: "each further cell's charge, over the first one's",
  },
  neighbourUm: {
    label: 'Neighbour gap',
    unit: 'µm',
    help: 'widest gap between placed cells that one particle hits',
  },
  k: { label: 'K', unit: '', help: 'strikes for each particle that crosses a junction' },
};

/** These settings are choices, not numbers. The default comes first. */
export const SETTING_CHOICES: Partial<Record<SettingName, Record<string, string>>> = {
  captureRule: { cover: 'covers the window', overlap: 'overlaps it' },
  strikeShape: {
    default: 'square root',
    doubleExponential: 'double exponential',
    biasDependent: 'bias-dependent',
  },
};

export const SETTING_NAMES = Object.keys(SETTING_LABELS) as SettingName[];

export const CERTAINTY_NOTE =
  'The interval covers sampling only. K and Qs are calibration constants of a process, so a ratio between two ' +
  'designs is far more certain than an absolute FIT.';

export const METHOD_HELP = {
  auto: 'Descriptors steer transistor-level strikes. Accurate, with an interval.',
  descriptor: 'Weibull pulses by table, in linear time. Fastest; gives no interval.',
  transient: 'Transistor-level strikes, sampled without the descriptors.',
  bdd: 'Transistor-model pulses under every vector at once, by BDDs. For small circuits; gives no interval.',
  mepp: 'Square pulses as four-valued probabilities. Rough where paths reconverge; gives no interval.',
};

/** Three significant digits, with an exponent only where plain digits would be hard to read. */
export function significant(value: number): string {
  if (value === 0) return '0';
  const rounded = Number(value.toPrecision(3));
  const size = Math.abs(rounded);
  if (size < 0.01 || size >= 1e5) return value.toExponential(2).replace('e+', 'e');
  return size >= 100 ? String(rounded) : value.toPrecision(3);
}

export const percent = (fraction: number): string =>
  fraction > 0 && fraction < 0.0001 ? '<0.01%' : `${significant(100 * fraction)}%`;

/** In a large design every gate has under 0.01%. */
export const gateShare = (fraction: number): string => `${significant(100 * fraction)}%`;

/** A round number on an axis, with no idle zeros. */
export const tickText = (value: number): string =>
  significant(value)
    .replace(/(\.\d*?)0*(?=e|$)/, '$1')
    .replace(/\.(?=e|$)/, '');

/** The end of a hierarchical name says the most. */
export const shortName = (name: string, length: number): string =>
  name.length > length ? `…${name.slice(1 - length)}` : name;

export const signed = (value: number, format: (size: number) => string = significant): string =>
  `${value > 0 ? '+' : value < 0 ? '-' : ''}${format(Math.abs(value))}`;

export const cornerName = ({ vdd, temperatureC, tauPs }: Corner): string =>
  `${vdd} V, ${temperatureC} °C, τ ${tauPs} ps`;

export const OUTCOMES = {
  belowCritical: "Electrically masked: too little charge to flip the gate's output.",
  logicallyMasked: 'Logically masked: under this vector no path to an endpoint is open.',
  attenuated: 'Electrically masked: the pulse dies before it reaches an endpoint.',
  missesWindow: 'An endpoint goes wrong, but too briefly to fill its latch window.',
};

export const FILE_STATES = {
  changed: 'The netlist, or a file beside it, has changed on disk. The next run takes it in.',
  missing: "The netlist cannot be read from disk, so the project's own copy is used.",
  unlinked: 'The project is linked to no file, and uses its own copy of the netlist.',
};

export function widthText({ widthPs, returns }: Trace): string {
  if (!returns) return 'is slow to return';
  return widthPs > 0 ? `${significant(widthPs)} ps wide` : 'stays right';
}

export const FLOW_FILES = {
  verilog: { label: 'More Verilog', help: "more files with the netlist's modules" },
  sdc: { label: 'SDC', help: 'clock period, port loads and delays, held inputs' },
  def: { label: 'DEF', help: 'placement, for wire lengths and the map of the die' },
  lef: { label: 'LEF', help: "the placed cells' sizes" },
  spef: { label: 'SPEF', help: 'extracted capacitance of the nets' },
  saif: { label: 'SAIF', help: 'how often each input and flip-flop is 1' },
  vcd: { label: 'VCD', help: 'a simulation, whose cycles are the vectors' },
};

export const WIRE_SOURCES = {
  spef: 'extracted (SPEF)',
  placement: 'by length (DEF)',
  pins: 'by number of pins',
};

export function workloadText({ source, scope, cycles, resets, statedCount }: WorkloadSummary): string {
  const reset =
    resets.length > 0
      ? `reset (${resets.map(({ name, level }) => `${name}=${level}`).join(', ')})`
      : 'the initial state';
  const simulated = `${counted(cycles ?? 0, 'cycle')} simulated from ${reset}`;
  const text = {
    independent: statedCount > 0 ? 'independent vectors' : 'uniform vectors',
    reset: simulated,
    saif: `SAIF of ${scope ?? ''}${cycles ? `, and ${simulated}` : ''}`,
    vcd: `${counted(cycles ?? 0, 'VCD cycle')} of ${scope ?? ''}`,
  }[source];
  return statedCount > 0 ? `${text}, with ${counted(statedCount, 'signal')} set` : text;
}

export function leftOutText({ instances, share, areaShare, cells }: LeftOut): string {
  const kinds = cells.slice(0, 5).map(({ cell, count }) => `${count} × ${cell}`);
  const shares = `${percent(share)} of all${areaShare === undefined ? '' : `, ${percent(areaShare)} of the area`}`;
  return `the FIT leaves out ${counted(instances, 'instance')} (${shares}) as black boxes: ${kinds.join(', ')}${cells.length > 5 ? ', …' : ''}`;
}

/** Lists what the database holds. */
export const contentsText = ({
  libraries,
  projects,
  runs,
  views,
  characterizations,
}: StoreContents): string =>
  [
    `${libraries} imported ${libraries === 1 ? 'library' : 'libraries'}`,
    counted(projects, 'project'),
    counted(runs, 'run'),
    `${counted(views, 'view')} and ${counted(characterizations, 'cached measurement')}`,
  ].join(', ');
