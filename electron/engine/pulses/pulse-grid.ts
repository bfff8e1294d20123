/**
 * The Weibull pulses that descriptors are made of. A pulse has a kind, which fixes a: the value that its net rests
 * at, and its category (at the struck stage, one stage on, or further). Within a kind, pulses lie on a grid of
 * heights c and of widths at VDD / 2, which stand for b.
 */
import { positionOn, range, sum, valueAt } from '../arrays.ts';
import { type Waveform, wrongIntervals } from '../transient/strike-simulator.ts';
import { type BenchInput, CellBench } from './cell-bench.ts';
import { fitWeibull, scaleOf, unitCrossings, unitWeibull } from './weibull.ts';

export const CATEGORY_COUNT = 3;
export const KIND_COUNT = 2 * CATEGORY_COUNT;
/** c over VDD. The tall ones, once cut off, are trapezoids with ever steeper edges. */
export const HEIGHTS = [0.56, 0.7, 0.95, 1.4, 3, 15, 500];
/** The first width is 0, for a pulse that has died. */
export const WIDTH_COUNT = 21;
export const PULSES_PER_KIND = HEIGHTS.length * WIDTH_COUNT;

export const kindOf = (restValue: number, category: number): number =>
  restValue * CATEGORY_COUNT + Math.min(category, CATEGORY_COUNT - 1);

/** What a library's smallest inverter says about all its pulses. */
export type PulseShapes = {
  /** a, for each kind. */
  shapes: Float32Array;
  widthsPs: Float32Array;
  /** The inverter's input capacitance for each mS of its drive. */
  loadPerDrive: Float32Array;
};

/** Fractional indices on the grid. */
export interface GridPlace {
  width: number;
  height: number;
}

const SAMPLES_PER_PULSE = 400;
const TAIL = 0.002;

export const meanDriveMs = ({ model }: BenchInput): number => sum(model.holdMs) / model.holdMs.length;

export function measurePulseShapes(inverter: BenchInput): PulseShapes {
  const { cell, model, vdd, tauPs } = inverter;
  const chain = new CellBench(inverter, CATEGORY_COUNT + 1);
  // With the next stage's own pin, a fan-out of three.
  chain.setLoad(2 * model.pinFf[0]);
  const fitted = range(KIND_COUNT).map((): number[] => []);
  const delaysPs: number[] = [];
  for (const [state, [site]] of cell.sites.entries()) {
    const criticalFc = chain.criticalChargeFc(state, site);
    for (const ratio of [1.5, 2, 3, 5]) {
      const waveforms = chain.strike(state, site, ratio * criticalFc);
      for (const category of range(CATEGORY_COUNT)) {
        const fit = fitWeibull(waveforms[category], vdd);
        if (fit) fitted[kindOf(cell.truth[state] ^ (category & 1), category)].push(fit.a);
      }
      const [first, , third] = waveforms.map((waveform) => wrongIntervals(waveform, vdd).at(0));
      if (first && third) delaysPs.push((third[0] - first[0]) / 2);
    }
  }
  // Where no pulse gets that far, a symmetric curve and the inverter's RC product stand in.
  const shapes = Float32Array.from(fitted, (values) => median(values) ?? 3.5);
  const delayPs = median(delaysPs) ?? (3 * model.pinFf[0]) / meanDriveMs(inverter);
  const widthsPs = wideningSteps(delayPs / 5, 40 * delayPs + 10 * tauPs);
  return { shapes, widthsPs, loadPerDrive: Float32Array.of(model.pinFf[0] / meanDriveMs(inverter)) };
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

/** The time spent between the rails, weighted most at half way. With the width, it tells a pulse's height. */
function blurPs({ timesPs, volts }: Waveform, vdd: number): number {
  let total = 0;
  for (let i = 1; i < volts.length; i++) {
    const before = Math.min(1, Math.max(0, volts[i - 1] / vdd));
    const after = Math.min(1, Math.max(0, volts[i] / vdd));
    const meanSquare = (before * before + before * after + after * after) / 3;
    total += 4 * ((before + after) / 2 - meanSquare) * (timesPs[i] - timesPs[i - 1]);
  }
  return total;
}

export class PulseGrid {
  private readonly measured: PulseShapes;
  private readonly vdd: number;
  /** For each kind and height: the pulse of width 1 ps. */
  private readonly unitPulses: { stepPs: number; volts: Float32Array; risePs: number }[][];
  /** For each kind and height: the logarithm of width over blur, which rises with the height. */
  private readonly sharpness: number[][];

  constructor(measured: PulseShapes, vdd: number) {
    this.measured = measured;
    this.vdd = vdd;
    this.unitPulses = Array.from(measured.shapes, (a, kind) =>
      HEIGHTS.map((height) => {
        const [rise, fall] = unitCrossings(a, 0.5 / height);
        const step = unitCrossings(a, TAIL / height)[1] / (SAMPLES_PER_PULSE - 1);
        const volts = Float32Array.from(range(SAMPLES_PER_PULSE), (i) => {
          const away = i === SAMPLES_PER_PULSE - 1 ? 0 : Math.min(1, height * unitWeibull(a, i * step));
          return vdd * (kind < CATEGORY_COUNT ? away : 1 - away);
        });
        return { stepPs: step / (fall - rise), volts, risePs: rise / (fall - rise) };
      }),
    );
    this.sharpness = this.unitPulses.map((pulses) =>
      pulses.map(
        ({ stepPs, volts }) => -Math.log(blurPs({ timesPs: volts.map((_, i) => i * stepPs), volts }, vdd)),
      ),
    );
  }

  /** A pulse of the grid in even samples, and when it first crosses VDD / 2. */
  sampled(
    kind: number,
    height: number,
    width: number,
  ): { stepPs: number; volts: Float32Array; risePs: number } {
    const { stepPs, volts, risePs } = this.unitPulses[kind][height];
    const widthPs = this.measured.widthsPs[width];
    return { stepPs: stepPs * widthPs, volts, risePs: risePs * widthPs };
  }

  /**
   * The Weibull pulse with the waveform's width and blur. A least-squares fit would move the crossings of VDD / 2,
   * and those errors add up along a path.
   */
  placeOf(kind: number, waveform: Waveform): GridPlace {
    const widthPs = sum(wrongIntervals(waveform, this.vdd).map(([a, b]) => b - a));
    if (widthPs === 0) return { width: 0, height: 0 };
    const height = positionOn(this.sharpness[kind], Math.log(widthPs / blurPs(waveform, this.vdd)));
    return { width: positionOn(this.measured.widthsPs, widthPs), height };
  }

  /** The curve's parameters at a place of the grid. */
  parametersOf(
    kind: number,
    { width, height }: GridPlace,
  ): { a: number; b: number; c: number; widthPs: number } {
    const a = this.measured.shapes[kind];
    const overVdd = Math.exp(valueAt(HEIGHTS.map(Math.log), height));
    const [rise, fall] = unitCrossings(a, 0.5 / overVdd);
    const widthPs = valueAt(this.measured.widthsPs, width);
    return { a, b: scaleOf(a, widthPs / (fall - rise)), c: overVdd * this.vdd, widthPs };
  }
}
