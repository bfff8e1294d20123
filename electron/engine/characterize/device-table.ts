/**
 * Measures a transistor in ngspice as a table of its terminal currents and charges. Table-driven transistors follow
 * Watkins (2016), but we tabulate charge rather than capacitance, so that the solver conserves it at any step length.
 * The bulk stays on its rail, and the table knows of no delay inside the channel.
 *
 * A table is indexed [source][gate][drain] by the knots of one voltage axis, and has a single source plane if the
 * source is on a rail. Each entry has eight floats: the currents in mA into drain, gate and source, a zero, their
 * charges in fC, a zero.
 */
import { defineTask, intervalOf, positionOn, range, valueAt } from '../base/index.ts';
import type { Device } from '../model/library/cell.ts';
import { bulkRailOf, type Conditions, Deck } from '../simulate/spice/deck.ts';
import { runNgspice, type SpiceResult } from '../simulate/spice/ngspice.ts';
import type { VoltageAxis } from '../simulate/transient/kernel.ts';

export const ENTRY_SIZE = 8;
export const CHARGE_OFFSET = 4;

export interface TableSpec {
  device: Device;
  source: 'ground' | 'supply' | 'free';
  /** The table's drain is the device's source. Model cards are not symmetric. */
  reversed: boolean;
}

const STEPS_PER_VDD = 28;
const MARGIN_STEPS = 2;
/** A struck node goes beyond its rail until a junction conducts, which takes up to about a volt. */
const OUTER_COUNT = 10;
const OUTER_STEP_V = 0.11;
/** The outer steps in which a card may have a kink: from about 0.55 V of forward bias. */
const BRIDGE_STEPS = 6;
const RAMP_V_PER_PS = 0.2;
/** A ramp on which ngspice stalls is tried again more slowly, down to this. */
const SLOWEST_RAMP_V_PER_PS = 0.01;
/** Some models have ideal junctions, whose kiloamperes would drown the charges. At a strike's mA this drops a few mV. */
const BULK_OHMS = 2;
const DEVICES_PER_DECK = 81;

export function voltageAxis(vdd: number): VoltageAxis {
  const inner = STEPS_PER_VDD + 2 * MARGIN_STEPS;
  const knotsV = Float64Array.from(range(inner + 1 + 2 * OUTER_COUNT), (knot) => {
    const inside = Math.min(Math.max(knot - OUTER_COUNT, 0), inner);
    return ((inside - MARGIN_STEPS) * vdd) / STEPS_PER_VDD + (knot - OUTER_COUNT - inside) * OUTER_STEP_V;
  });
  return { knotsV, outerCount: OUTER_COUNT };
}

/** The order is drain, gate and source. */
type Terminals<T> = [T, T, T];

export async function measureDeviceTable(spec: TableSpec, conditions: Conditions): Promise<Float32Array> {
  const bench = new DeviceBench(spec, conditions);
  const knots = range(bench.knotsV.length);
  const railKnots = {
    ground: OUTER_COUNT + MARGIN_STEPS,
    supply: OUTER_COUNT + MARGIN_STEPS + STEPS_PER_VDD,
  };
  const sourceKnots = spec.source === 'free' ? knots : [railKnots[spec.source]];
  const currents = await bench.currents(sourceKnots);

  // Charge is smoother than current, so where there are three dimensions every second drain and source knot does.
  const stride = spec.source === 'free' ? 2 : 1;
  const [drains, sources] = [knots, sourceKnots].map((all) => all.filter((_, i) => i % stride === 0));
  // Charge is known up to a constant. It is summed along a path from all terminals on the bulk's rail.
  const rail = railKnots[spec.device.model.polarity === 'n' ? 'ground' : 'supply'];
  const [bySource] = await bench.charges(2, [[rail, rail, rail]]);
  const byDrain = await bench.charges(
    0,
    sources.map((source) => [rail, rail, source]),
  );
  const byGate = await bench.charges(
    1,
    sources.flatMap((source) => drains.map((drain): Terminals<number> => [drain, rail, source])),
  );

  const table = new Float32Array(sourceKnots.length * knots.length ** 2 * ENTRY_SIZE);
  let entry = 0;
  for (const plane of sourceKnots.keys()) {
    for (const gate of knots) {
      for (const drain of knots) {
        for (let terminal = 0; terminal < 3; terminal++) {
          let chargeFc = 0;
          for (let corner = 0; corner < 4; corner++) {
            const s = corner & 1 ? Math.ceil(plane / stride) : Math.floor(plane / stride);
            const d = corner & 2 ? Math.ceil(drain / stride) : Math.floor(drain / stride);
            chargeFc += bySource[terminal][sources[s]] + byDrain[s][terminal][drains[d]];
            chargeFc += byGate[s * drains.length + d][terminal][gate];
          }
          table[entry + terminal] = -1e3 * currents[plane][terminal][gate * knots.length + drain];
          table[entry + CHARGE_OFFSET + terminal] = chargeFc / 4;
        }
        entry += ENTRY_SIZE;
      }
    }
  }
  bridgeKinks(table, knots.length, 0);
  if (spec.source === 'free') bridgeKinks(table, knots.length, 2);
  return table;
}

/**
 * BSIM's charges can jump where a junction's forward bias reaches the surface potential. The negative capacitance
 * beside the jump has no stable solution, so a table that has one gets a straight line across that end of the axis.
 * The junction conducts there, and its charge hardly matters.
 */
export function bridgeKinks(table: Float32Array, knotCount: number, terminal: 0 | 2): void {
  const stride = ENTRY_SIZE * knotCount ** terminal;
  const lines = range(table.length / ENTRY_SIZE)
    .filter((entry) => Math.floor(entry / knotCount ** terminal) % knotCount === 0)
    .map((entry) => entry * ENTRY_SIZE + CHARGE_OFFSET);
  for (const first of [0, knotCount - 1 - BRIDGE_STEPS]) {
    const starts = lines.map((line) => line + first * stride);
    const offsets = range(BRIDGE_STEPS).map((step) => step * stride);
    const falls = (at: number): boolean => table[at + terminal + stride] <= table[at + terminal];
    if (!starts.some((start) => offsets.some((offset) => falls(start + offset)))) continue;
    for (const start of starts.flatMap((at) => [at, at + 1, at + 2])) {
      const stepFc = (table[start + BRIDGE_STEPS * stride] - table[start]) / BRIDGE_STEPS;
      for (const [step, offset] of offsets.entries()) table[start + offset] = table[start] + step * stepFc;
    }
  }
}

/** Copies of one transistor, each terminal behind an ammeter. */
class DeviceBench {
  readonly knotsV: Float64Array;
  private readonly spec: TableSpec;
  private readonly conditions: Conditions;

  constructor(spec: TableSpec, conditions: Conditions) {
    this.spec = spec;
    this.conditions = conditions;
    this.knotsV = voltageAxis(conditions.vdd).knotsV;
  }

  /** For each source knot and terminal, the amperes out of it over gate and drain knots. */
  async currents(sourceKnots: number[]): Promise<number[][][]> {
    const { knotsV } = this;
    const last = knotsV.length - 1;
    const deck = this.deckOf(sourceKnots.map((knot) => ['drain 0', 'gate 0', `0 ${knotsV[knot]}`]));
    // A sweep must be even, so it counts knots and a behavioural source turns the count into volts.
    for (const node of ['drain', 'gate']) {
      const inside = `min(max(v(${node}knot),${OUTER_COUNT}),${last - OUTER_COUNT})`;
      const inner = `(${inside}-${OUTER_COUNT + MARGIN_STEPS})*${this.conditions.vdd / STEPS_PER_VDD}`;
      deck.add(
        `v${node} ${node}knot 0 0`,
        `b${node} ${node} 0 v=${inner}+(v(${node}knot)-${inside})*${OUTER_STEP_V}`,
      );
    }
    deck.add('.options reltol=1e-4 abstol=1e-10', `.dc vdrain 0 ${last} 1 vgate 0 ${last} 1`);
    const result = await runNgspice(deck.lines());
    return sourceKnots.map((_, copy) => range(3).map((terminal) => result(`i(v${terminal}x${copy})`)));
  }

  /** For each bias and terminal, the fC gained as `swept` moves from its own knot in the bias to each knot. */
  async charges(swept: number, biases: Terminals<number>[]): Promise<number[][][]> {
    const gains: number[][][] = [];
    for (let first = 0; first < biases.length; first += DEVICES_PER_DECK) {
      const chunk = biases.slice(first, first + DEVICES_PER_DECK);
      gains.push(...(await this.ramp(swept, chunk, RAMP_V_PER_PS)));
    }
    return gains;
  }

  /** Ramps up and back down: the difference between the two passes leaves out the steady current. */
  private async ramp(swept: number, biases: Terminals<number>[], voltsPerPs: number): Promise<number[][][]> {
    const { knotsV } = this;
    const lowV = knotsV[0] - OUTER_STEP_V;
    const highV = knotsV[knotsV.length - 1] + OUTER_STEP_V;
    const stepPs = this.conditions.vdd / STEPS_PER_VDD / voltsPerPs;
    // ngspice's first steps are so short that a card with a body network may not converge if anything moves.
    const startPs = 3 * stepPs;
    const topPs = startPs + (highV - lowV) / voltsPerPs;
    const endPs = 2 * topPs - startPs;
    const deck = this.deckOf(
      biases.map((bias) =>
        bias.map((knot, terminal) => (terminal === swept ? 'ramp 0' : `0 ${knotsV[knot]}`)),
      ),
    );
    deck.add(`vramp ramp 0 pwl(0 ${lowV} ${startPs}p ${lowV} ${topPs}p ${highV} ${endPs}p ${lowV})`);
    // The step is short and fixed, so ngspice's own control of it, which can stall on such currents, is relaxed.
    deck.add('.options abstol=1e-8 chgtol=1e-12', `.tran ${stepPs}p ${endPs}p 0 ${stepPs}p`);
    let result: SpiceResult;
    try {
      result = await runNgspice(deck.lines());
    } catch (error) {
      if (!String(error).includes('Timestep too small') || voltsPerPs < SLOWEST_RAMP_V_PER_PS) throw error;
      return this.ramp(swept, biases, voltsPerPs / 4);
    }
    const timesPs = result('time').map((seconds) => seconds * 1e12);
    const up = Array.from(knotsV, (volts) => startPs + (volts - lowV) / voltsPerPs);
    return biases.map((bias, copy) =>
      range(3).map((terminal) => {
        const deliveredBy = integral(timesPs, result(`i(v${terminal}x${copy})`));
        const chargesFc = up.map(
          (timePs) => (-1e3 * (deliveredBy(timePs) + deliveredBy(2 * topPs - timePs))) / 2,
        );
        return chargesFc.map((chargeFc) => chargeFc - chargesFc[bias[swept]]);
      }),
    );
  }

  /** Each terminal of each copy is given as a node and the volts above it. */
  private deckOf(copies: string[][]): Deck {
    const deck = new Deck(this.conditions);
    for (const [copy, feeds] of copies.entries()) {
      const [drain, gate, source] = feeds.map((feed, terminal) => {
        const name = `${terminal}x${copy}`;
        deck.add(`v${name} n${name} ${feed}`, `.save i(v${name})`);
        return `n${name}`;
      });
      const { device, reversed } = this.spec;
      deck.add(`r${copy} bulk${copy} ${bulkRailOf(device)} ${BULK_OHMS}`);
      deck.addTransistor(device, [
        ...(reversed ? [source, gate, drain] : [drain, gate, source]),
        `bulk${copy}`,
      ]);
    }
    return deck;
  }
}

/** The running integral of a sampled function. */
export function integral(times: number[], values: number[]): (time: number) => number {
  const totals = [0];
  for (let i = 1; i < times.length; i++)
    totals.push(totals[i - 1] + ((times[i] - times[i - 1]) * (values[i] + values[i - 1])) / 2);
  return (time) => {
    const i = intervalOf(times, time);
    return totals[i] + ((time - times[i]) * (values[i] + valueAt(values, positionOn(times, time)))) / 2;
  };
}

/** One of an entry's floats at any voltages within the axis. */
export function lookUp(
  table: Float32Array,
  { knotsV }: VoltageAxis,
  volts: number[],
  offset: number,
): number {
  const size = knotsV.length;
  const dimensions = table.length > size * size * ENTRY_SIZE ? 3 : 2;
  const along = (dimension: number, start: number): number => {
    if (dimension === dimensions) return table[start * ENTRY_SIZE + offset];
    const knot = intervalOf(knotsV, volts[dimension]);
    const fraction = (volts[dimension] - knotsV[knot]) / (knotsV[knot + 1] - knotsV[knot]);
    const at = (next: number): number => along(dimension + 1, start + next * size ** dimension);
    return (1 - fraction) * at(knot) + fraction * at(knot + 1);
  };
  return along(0, 0);
}

export const deviceTableTask = defineTask(
  'deviceTable',
  async ({ spec, conditions }: { spec: TableSpec; conditions: Conditions }) => ({
    table: await measureDeviceTable(spec, conditions),
  }),
);
