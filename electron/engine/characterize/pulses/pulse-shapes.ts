/**
 * Finds the shapes of a library's pulses by striking a chain of its smallest inverter: the Weibull parameter a of
 * each kind of pulse, as in Rao et al. (2007), the widths of the grid, and a waveform for each height. All the
 * library's cells are taken to make pulses of these shapes.
 */
import { defineTask, positionOn, range, sum, valueAt } from '../../base/index.ts';
import { type Waveform, wrongIntervals } from '../../simulate/transient/waveform.ts';
import { type BenchInput, CellBench } from '../cell-bench.ts';
import {
  CATEGORY_COUNT,
  HEIGHTS,
  KIND_COUNT,
  kindOf,
  type PulseShapes,
  SAMPLES_PER_PULSE,
  sharpnessOf,
  WIDTH_COUNT,
  widthOf,
} from './pulse-grid.ts';
import { fitWeibull, unitCrossings, unitWeibull } from './weibull.ts';

/** Both are charges over the critical one. The first serve to fit a, and the fine sweep to find a pulse of every height. */
const FIT_RATIOS = [1.5, 2, 3, 5];
const SWEEP_RATIOS = range(200).map((i) => 1 + 0.001 * 1.06 ** i);
/** How far from a height of the grid, in its steps, a simulated pulse may be and still stand for it. */
const HEIGHT_TOLERANCE = 0.25;
/** A pulse is taken to begin and end at this share of VDD. */
const TAIL = 0.003;

export const meanDriveMs = ({ model }: BenchInput): number => sum(model.holdMs) / model.holdMs.length;

function measurePulseShapes(inverter: BenchInput): PulseShapes {
  const { cell, model, vdd, tauPs } = inverter;
  const chain = new CellBench(inverter, CATEGORY_COUNT + 1);
  /** For each kind, its waveforms at those charges. The fan-out includes the next stage's own pin. */
  const strikes = (fanOut: number, ratios: number[]): Waveform[][] => {
    chain.setLoad((fanOut - 1) * model.pinFf[0]);
    const byKind = range(KIND_COUNT).map((): Waveform[] => []);
    for (const [state, [site]] of cell.sites.entries()) {
      const criticalFc = chain.criticalChargeFc(state, site);
      for (const waveforms of ratios.map((ratio) => chain.strike(state, site, ratio * criticalFc)))
        for (const category of range(CATEGORY_COUNT))
          byKind[kindOf(cell.truth[state] ^ (category & 1), category)].push(waveforms[category]);
    }
    return byKind;
  };

  const typical = strikes(3, FIT_RATIOS);
  // Where no pulse gets that far, a symmetric curve and the inverter's RC product stand in.
  const shapes = Float32Array.from(
    typical,
    (waveforms) => median(waveforms.flatMap((waveform) => fitWeibull(waveform, vdd)?.a ?? [])) ?? 3.5,
  );
  const startPs = (category: number): number =>
    wrongIntervals(typical[kindOf(1, category)][1], vdd).at(0)?.[0] ?? NaN;
  const delayPs = (startPs(2) - startPs(0)) / 2 || (3 * model.pinFf[0]) / meanDriveMs(inverter);

  const sweeps = [3, 1].map((fanOut) => strikes(fanOut, SWEEP_RATIOS));
  const candidates = range(KIND_COUNT).flatMap((kind) =>
    candidatesOf(
      kind,
      shapes[kind],
      sweeps.map((byKind) => byKind[kind]),
      vdd,
    ),
  );
  return {
    shapes,
    widthsPs: wideningSteps(delayPs / 5, 40 * delayPs + 10 * tauPs),
    loadPerDrive: Float32Array.of(model.pinFf[0] / meanDriveMs(inverter)),
    candidates: Float32Array.from(candidates.flatMap((waveform) => evenSamples(waveform, vdd))),
  };
}

/**
 * For each height, a simulated pulse as sharp as that Weibull curve; the curve itself only where there is none.
 * A cut-off Weibull ends more slowly than it begins, and driving cells with it would widen a pulse by a picosecond
 * at every gate.
 */
function candidatesOf(kind: number, a: number, sweeps: Waveform[][], vdd: number): Waveform[] {
  const curves = HEIGHTS.map((height): Waveform => {
    const end = unitCrossings(a, TAIL / height)[1];
    const timesPs = range(SAMPLES_PER_PULSE).map((i) => (i * end) / (SAMPLES_PER_PULSE - 1));
    const away = timesPs.map((x) => vdd * Math.min(1, height * unitWeibull(a, x)));
    return { timesPs, volts: kind < CATEGORY_COUNT ? away : away.map((volts) => vdd - volts) };
  });
  const axis = curves.map((curve) => sharpnessOf(curve, vdd));
  const measured = sweeps.map((waveforms) =>
    waveforms
      .filter((waveform) => widthOf(waveform, vdd) > 0)
      .map((waveform) => ({ waveform, sharpness: sharpnessOf(waveform, vdd) })),
  );
  return curves.map((curve, height) => {
    const distance = ({ sharpness }: { sharpness: number }): number => Math.abs(sharpness - axis[height]);
    const step = Math.min(
      ...axis.filter((_, other) => other !== height).map((sharpness) => distance({ sharpness })),
    );
    const nearest = measured.flatMap((sweep) =>
      sweep.toSorted((x, y) => distance(x) - distance(y)).slice(0, 1),
    );
    return nearest.find((pulse) => distance(pulse) < HEIGHT_TOLERANCE * step)?.waveform ?? curve;
  });
}

/** Samples a pulse evenly from rest to rest, without the quiet time on either side. */
function evenSamples({ timesPs, volts }: Waveform, vdd: number): number[] {
  const restV = volts[0] > vdd / 2 ? vdd : 0;
  const isAway = Array.from(volts, (v) => Math.abs(v - volts[0]) > TAIL * vdd);
  const fromPs = timesPs[isAway.indexOf(true) - 1];
  const toPs = timesPs[Math.min(isAway.lastIndexOf(true) + 1, isAway.length - 1)];
  const last = SAMPLES_PER_PULSE - 1;
  return range(SAMPLES_PER_PULSE).map((i) =>
    i % last === 0 ? restV : valueAt(volts, positionOn(timesPs, fromPs + ((toPs - fromPs) * i) / last)),
  );
}

const median = (values: number[]): number | undefined =>
  values.toSorted((a, b) => a - b).at(values.length >> 1);

/** Knots from 0 to about `last`, whose steps start at `firstStep` and grow by one factor. */
function wideningSteps(firstStep: number, last: number): Float32Array {
  const knot = (i: number, growth: number): number => (firstStep * (growth ** i - 1)) / (growth - 1);
  let growth = 1.05;
  while (knot(WIDTH_COUNT - 1, growth) < last) growth += 0.005;
  return Float32Array.from(range(WIDTH_COUNT), (i) => knot(i, growth));
}

export const pulseShapesTask = defineTask('pulseShapes', measurePulseShapes);
