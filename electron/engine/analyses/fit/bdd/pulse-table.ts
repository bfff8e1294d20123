/**
 * Numbers the waveforms that nets carry, and finds what a cell's transistors make of them, by transient simulation of
 * that one cell (Watkins and Tragoudas, 2017). Numbers 0 and 1 are a net at rest. Waveforms that are nearly alike
 * share the first one's number, so that each is simulated once; that rounding is our own design. A cell sees its load
 * as a plain capacitance.
 */
import { getOrInsert, type Interval, range } from '../../../base/index.ts';
import { CellBench } from '../../../characterize/cell-bench.ts';
import { gateLoadsFf } from '../../../characterize/transient-model.ts';
import type { Site } from '../../../model/library/cell.ts';
import type { TransientModel } from '../../../simulate/transient/kernel.ts';
import { type Waveform, wrongIntervals } from '../../../simulate/transient/waveform.ts';

export type CellStrike = Pick<Site, 'node' | 'junction'> & { chargeFc: number };

/** Times count from a shape's anchor: its first crossing of VDD / 2, or else its peak. */
interface Shape {
  restValue: number;
  volts: Float32Array;
  /** The samples before the anchor. */
  leadCount: number;
  wrongPs: Interval[];
  /** The number of this shape at each tick. */
  pulses: Map<number, number>;
}

interface PlacedShape {
  shape: Shape;
  tick: number;
}

export const FIRST_PULSE = 2;

const SAMPLES_PER_TAU = 32;
const SAMPLES_PER_TICK = 2;
/** These are shares of VDD. A lower pulse has died, and a waveform ends where it stays nearer its rail. */
const LEAST_PEAK = 0.4;
const AT_REST = 0.02;
/** How finely waveforms and loads are told apart. Times beyond a few dozen samples go by their ratio. */
const TIME_RATIO = 0.02;
const BLUR_RATIO = 0.2;
const LOAD_RATIO = 0.02;
const PEAK_STEP = 0.04;

export class PulseTable {
  readonly tickPs: number;
  /** The simulations whose responses are remembered. */
  simulationCount = 0;
  private readonly model: TransientModel;
  private readonly samplePs: number;
  private readonly loadSteps: Float32Array;
  private readonly benches: CellBench[];
  private readonly shapes = new Map<string, Shape>();
  private placed = new Map<number, PlacedShape>();
  private nextNumber = FIRST_PULSE;
  /** The responses by the cell and its load, and then by what it is given. A response's tick counts from its inputs' first. */
  private readonly responses = new Map<number, Map<number | string, PlacedShape | undefined>>();

  constructor(model: TransientModel) {
    const { circuit, cells, vdd, tauPs, strikeShape, risePs } = model;
    this.model = model;
    this.samplePs = tauPs / SAMPLES_PER_TAU;
    this.tickPs = SAMPLES_PER_TICK * this.samplePs;
    this.loadSteps = gateLoadsFf(model).map((loadFf) => Math.round(Math.log1p(loadFf) / LOAD_RATIO));
    this.benches = circuit.cells.map(
      (cell, i) => new CellBench({ cell, model: cells[i], vdd, tauPs, strikeShape, risePs }),
    );
  }

  restValueOf(pulse: number): number {
    return pulse < FIRST_PULSE ? pulse : this.placeOf(pulse).shape.restValue;
  }

  tickOf(pulse: number): number {
    return pulse < FIRST_PULSE ? Infinity : this.placeOf(pulse).tick;
  }

  wrongPsOf(pulse: number): Interval[] {
    if (pulse < FIRST_PULSE) return [];
    const { shape, tick } = this.placeOf(pulse);
    return shape.wrongPs.map(([a, b]) => [a + tick * this.tickPs, b + tick * this.tickPs]);
  }

  delayed(pulse: number, ticks: number): number {
    if (pulse < FIRST_PULSE || ticks === 0) return pulse;
    const { shape, tick } = this.placeOf(pulse);
    return this.numberOf(shape, tick + ticks);
  }

  /** What comes out of a gate that has these on its pins, and is perhaps struck at time 0. */
  through(gate: number, inputs: number[], strike?: CellStrike): number {
    const { gateCell, cells } = this.model.circuit;
    let state = 0;
    let firstTick = strike ? 0 : Infinity;
    let movingCount = 0;
    let moving = 0;
    for (let pin = 0; pin < inputs.length; pin++) {
      state |= this.restValueOf(inputs[pin]) << pin;
      if (inputs[pin] < FIRST_PULSE) continue;
      if (!strike) firstTick = Math.min(firstTick, this.tickOf(inputs[pin]));
      movingCount++;
      moving = pin;
    }
    const restValue = cells[gateCell[gate]].truth[state];
    if (movingCount === 0 && !strike) return restValue;

    const loaded = this.loadSteps[gate] * cells.length + gateCell[gate];
    const known = getOrInsert(this.responses, loaded, () => new Map());
    const early = inputs.map((pulse) => this.delayed(pulse, -firstTick));
    const key = strike
      ? `${early.join()} ${strike.node}${strike.junction}${strike.chargeFc}`
      : movingCount === 1
        ? (early[moving] * 8 + moving) * 64 + state
        : early.join();
    if (!known.has(key)) known.set(key, this.simulate(gate, state, early, strike));
    const response = known.get(key);
    return response ? this.numberOf(response.shape, response.tick + firstTick) : restValue;
  }

  /** Forgets all that was simulated. Only these pulses keep their numbers. */
  keepOnly(pulses: number[]): void {
    const kept = pulses.map((pulse) => [pulse, this.placeOf(pulse)] as const);
    for (const [, { shape }] of kept) shape.pulses.clear();
    for (const [pulse, { shape, tick }] of kept) shape.pulses.set(tick, pulse);
    this.placed = new Map(kept);
    this.shapes.clear();
    this.responses.clear();
    this.simulationCount = 0;
  }

  private placeOf(pulse: number): PlacedShape {
    const placed = this.placed.get(pulse);
    if (!placed) throw new Error(`pulse ${pulse} has been forgotten`);
    return placed;
  }

  private numberOf(shape: Shape, tick: number): number {
    return getOrInsert(shape.pulses, tick, () => {
      this.placed.set(this.nextNumber, { shape, tick });
      return this.nextNumber++;
    });
  }

  private simulate(
    gate: number,
    state: number,
    inputs: number[],
    strike?: CellStrike,
  ): PlacedShape | undefined {
    const { circuit, vdd } = this.model;
    const moving = range(inputs.length)
      .filter((pin) => inputs[pin] >= FIRST_PULSE)
      .map((pin) => {
        const { shape, tick } = this.placeOf(inputs[pin]);
        return { pin, shape, firstSample: tick * SAMPLES_PER_TICK - shape.leadCount };
      });
    const origin = Math.min(strike ? 0 : Infinity, ...moving.map(({ firstSample }) => firstSample));
    const stimuli = moving.map(({ pin, shape, firstSample }) => {
      const volts = new Float32Array(firstSample - origin + shape.volts.length).fill(shape.restValue * vdd);
      volts.set(shape.volts, firstSample - origin);
      return { net: pin, stepPs: this.samplePs, volts };
    });
    const bench = this.benches[circuit.gateCell[gate]];
    bench.setLoad(Math.expm1(this.loadSteps[gate] * LOAD_RATIO));
    const strikes = strike ? [{ ...strike, gate: 0, startPs: -origin * this.samplePs }] : [];
    const [output] = bench.run({ lane: state, strikes, stimuli });
    this.simulationCount++;
    const found = this.shapeOf(output, circuit.cells[circuit.gateCell[gate]].truth[state]);
    return (
      found && {
        shape: found.shape,
        tick: Math.round((found.anchorPs + origin * this.samplePs) / this.tickPs),
      }
    );
  }

  private shapeOf(waveform: Waveform, restValue: number): { shape: Shape; anchorPs: number } | undefined {
    const { samplePs } = this;
    const { vdd } = this.model;
    const { timesPs, volts } = waveform;
    let peak = 0;
    let peakAt = 0;
    let first = Infinity;
    let last = 0;
    let blurPs = 0;
    for (let i = 1; i < volts.length; i++) {
      const height = (restValue ? vdd - volts[i] : volts[i]) / vdd;
      if (height > peak) {
        peak = height;
        peakAt = i;
      }
      if (height > AT_REST) {
        first = Math.min(first, i - 1);
        last = Math.min(i + 1, volts.length - 1);
      }
      blurPs +=
        2 *
        Math.max(0, height * (1 - height)) *
        (timesPs[Math.min(i + 1, volts.length - 1)] - timesPs[i - 1]);
    }
    if (peak < LEAST_PEAK) return undefined;

    const absolutePs = wrongIntervals(waveform, vdd);
    const anchorPs = absolutePs.at(0)?.[0] ?? timesPs[peakAt];
    const wrongPs = absolutePs.map(([a, b]): Interval => [a - anchorPs, b - anchorPs]);
    const key = [
      restValue,
      Math.round(Math.min(1, peak) / PEAK_STEP),
      Math.round(Math.log(blurPs) / BLUR_RATIO),
      ...wrongPs.flat().map((ps) => Math.round(Math.log1p((TIME_RATIO * ps) / samplePs) / TIME_RATIO)),
    ].join();
    const shape = getOrInsert(this.shapes, key, () => {
      const leadCount = Math.ceil((anchorPs - timesPs[first]) / samplePs);
      const samples = new Float32Array(leadCount + Math.ceil((timesPs[last] - anchorPs) / samplePs) + 2);
      samples.fill(restValue * vdd);
      for (let sample = 1, i = first; sample < samples.length - 1; sample++) {
        const timePs = Math.min(timesPs[last], anchorPs + (sample - leadCount) * samplePs);
        while (timesPs[i + 1] < timePs) i++;
        samples[sample] =
          volts[i] + ((volts[i + 1] - volts[i]) * (timePs - timesPs[i])) / (timesPs[i + 1] - timesPs[i]);
      }
      return { restValue, volts: samples, leadCount, wrongPs, pulses: new Map() };
    });
    return { shape, anchorPs };
  }
}
