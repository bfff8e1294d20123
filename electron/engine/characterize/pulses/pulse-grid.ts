/**
 * The Weibull pulses that descriptors are made of (Rao et al., 2007). A pulse's kind fixes its parameter a. The kind
 * is made of the value that the net rests at, and of a category: at the struck stage, one stage on, or further.
 * Within a kind, we put pulses on a grid of heights c and of widths at VDD / 2, which stand for b. Cells are driven
 * with a simulated pulse for each height. A pulse wider than the grid counts as its widest.
 */
import { clamped, mix, positionOn, range, sum, valueAt } from '../../base/index.ts';
import { type Waveform, wrongIntervals } from '../../simulate/transient/waveform.ts';
import { scaleOf, unitCrossings } from './weibull.ts';

export const CATEGORY_COUNT = 3;
export const KIND_COUNT = 2 * CATEGORY_COUNT;
/** The heights are c over VDD. The tall ones, once cut off, are trapezoids with ever steeper edges. */
export const HEIGHTS = [0.56, 0.7, 0.95, 1.4, 3, 15, 500];
const HEIGHT_COUNT = HEIGHTS.length;
/** The first width is 0, for a pulse that has died. */
export const WIDTH_COUNT = 21;
export const PULSES_PER_KIND = HEIGHTS.length * WIDTH_COUNT;
export const PULSES_PER_NET = KIND_COUNT * PULSES_PER_KIND;

export const kindOf = (restValue: number, category: number): number =>
  restValue * CATEGORY_COUNT + Math.min(category, CATEGORY_COUNT - 1);

/** What a library's smallest inverter says about all its pulses. */
export type PulseShapes = {
  /** The Weibull parameter a of each kind. */
  shapes: Float32Array;
  widthsPs: Float32Array;
  /** The inverter's input capacitance for each mS of its drive. */
  loadPerDrive: Float32Array;
  /** [kind][height][sample]: the waveform that stands for the pulses of that height, stretched to each width. */
  candidates: Float32Array;
};

/** Fractional indices on the grid. */
export interface GridPlace {
  width: number;
  height: number;
}

export const SAMPLES_PER_PULSE = 400;

export const widthOf = (waveform: Waveform, vdd: number): number =>
  sum(wrongIntervals(waveform, vdd).map(([a, b]) => b - a));

/** The logarithm of width over blur. It rises with a Weibull's height, and stays as it is when time is stretched. */
export const sharpnessOf = (waveform: Waveform, vdd: number): number =>
  Math.log(widthOf(waveform, vdd) / blurPs(waveform, vdd));

/** The time spent between the rails, weighted most at half way. */
function blurPs({ timesPs, volts }: Waveform, vdd: number): number {
  let total = 0;
  for (let i = 1; i < volts.length; i++) {
    const before = clamped(volts[i - 1] / vdd);
    const after = clamped(volts[i] / vdd);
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
  private readonly sharpness: number[][];

  constructor(measured: PulseShapes, vdd: number) {
    this.measured = measured;
    this.vdd = vdd;
    const timesPs = range(SAMPLES_PER_PULSE);
    const waveforms = range(KIND_COUNT).map((kind) =>
      HEIGHTS.map((_, height) => {
        const first = (kind * HEIGHTS.length + height) * SAMPLES_PER_PULSE;
        return { timesPs, volts: measured.candidates.subarray(first, first + SAMPLES_PER_PULSE) };
      }),
    );
    this.unitPulses = waveforms.map((ofKind) =>
      ofKind.map((waveform) => {
        const stepPs = 1 / widthOf(waveform, vdd);
        return { stepPs, volts: waveform.volts, risePs: stepPs * wrongIntervals(waveform, vdd)[0][0] };
      }),
    );
    this.sharpness = waveforms.map((ofKind) => ofKind.map((waveform) => sharpnessOf(waveform, vdd)));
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
    const widthPs = widthOf(waveform, this.vdd);
    if (widthPs === 0) return { width: 0, height: 0 };
    const height = positionOn(this.sharpness[kind], sharpnessOf(waveform, this.vdd));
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

/**
 * An array of errors has two floats for each pulse of a net, in the order [kind][height][width]: the probability that
 * an endpoint captures the pulse, and the probability that the pulse makes an endpoint wrong.
 */
export const CAPTURED = 0;
export const WRONG = 1;

/** Interpolates one of the two errors between the four pulses around a place. */
export function valueOn(
  errors: Float32Array,
  error: number,
  kind: number,
  width: number,
  height: number,
): number {
  const column = Math.min(width | 0, WIDTH_COUNT - 2);
  const row = Math.min(height | 0, HEIGHT_COUNT - 2);
  const at = 2 * (kind * PULSES_PER_KIND + row * WIDTH_COUNT + column) + error;
  const above = at + 2 * WIDTH_COUNT;
  const lower = mix(errors[at], errors[at + 2], width - column);
  return mix(lower, mix(errors[above], errors[above + 2], width - column), height - row);
}

/** Shares a rate among the four pulses around a place, with the weights of `valueOn`. */
export function scatter(
  rates: Float32Array,
  kind: number,
  width: number,
  height: number,
  rate: number,
): void {
  const column = Math.min(width | 0, WIDTH_COUNT - 2);
  const row = Math.min(height | 0, HEIGHT_COUNT - 2);
  const at = kind * PULSES_PER_KIND + row * WIDTH_COUNT + column;
  const upper = rate * (height - row);
  rates[at] += (rate - upper) * (1 + column - width);
  rates[at + 1] += (rate - upper) * (width - column);
  rates[at + WIDTH_COUNT] += upper * (1 + column - width);
  rates[at + WIDTH_COUNT + 1] += upper * (width - column);
}
