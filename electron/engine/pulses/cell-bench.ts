/** A chain of copies of one cell with ideal inputs and a capacitor on each output, for characterization. */
import { range } from '../arrays.ts';
import type { LogicCell, Site } from '../cells/cell.ts';
import { voltageAxis } from '../cells/device-table.ts';
import { buildCircuit } from '../circuit/circuit.ts';
import type { CellModel, Experiment, Probe } from '../kernels.ts';
import {
  DEFAULT_TOLERANCE,
  StrikeSimulator,
  type Waveform,
  waveformsOf,
} from '../transient/strike-simulator.ts';

export interface BenchInput {
  cell: LogicCell;
  model: CellModel;
  vdd: number;
  tauPs: number;
}

/** A peak of about 100 mA. No junction collects so much, and it would carry a node off its tables. */
const MAX_FC_PER_TAU_PS = 200;

export class CellBench {
  private readonly simulator: StrikeSimulator;
  private readonly fixedFf: Float32Array;
  private readonly probes: Probe[];
  private readonly maxChargeFc: number;

  /** Each copy after the first has the one before it on all its pins. */
  constructor({ cell, model, vdd, tauPs }: BenchInput, length = 1) {
    const pins = range(cell.inputs.length);
    const gates = range(length).map((i) => ({
      cell,
      inputs: pins.map((pin) => (i === 0 ? pin : pins.length + i - 1)),
    }));
    const circuit = buildCircuit(
      pins.map((digit) => ({ digit, inverted: false })),
      gates,
      [],
    );
    this.fixedFf = new Float32Array(pins.length + length);
    this.probes = range(length).map((i) => ({ net: pins.length + i, node: 0 }));
    this.maxChargeFc = MAX_FC_PER_TAU_PS * tauPs;
    const { fixedFf } = this;
    const axis = voltageAxis(vdd);
    this.simulator = new StrikeSimulator({
      circuit,
      cells: [model],
      axis,
      fixedFf,
      vdd,
      tauPs,
      tolerance: DEFAULT_TOLERANCE,
    });
    this.simulator.block.simulateCounting(0);
  }

  setLoad(loadFf: number): void {
    this.fixedFf.fill(loadFf);
  }

  /** The waveform on each copy's output. */
  strike(state: number, { node, junction }: Site, chargeFc: number): Waveform[] {
    const strike = { gate: 0, node, junction, chargeFc: Math.min(chargeFc, this.maxChargeFc) };
    return this.run({ lane: state, strikes: [strike] });
  }

  drive(state: number, pin: number, stepPs: number, volts: Float32Array): Waveform[] {
    return this.run({ lane: state, strikes: [], stimulus: { net: pin, stepPs, volts } });
  }

  /** The least charge that takes the first output across VDD / 2, to a part in a thousand; Infinity if none does. */
  criticalChargeFc(state: number, { node, junction }: Site): number {
    const flips = (chargeFc: number): boolean =>
      this.simulator.run({ lane: state, strikes: [{ gate: 0, node, junction, chargeFc }] }).crossings.length >
      0;
    let high = 1 / 16;
    for (; !flips(high); high *= 2) if (2 * high > this.maxChargeFc) return Infinity;
    let low = high / 2;
    while (high > 1.001 * low) {
      const middle = Math.sqrt(low * high);
      if (flips(middle)) high = middle;
      else low = middle;
    }
    return high;
  }

  private run(experiment: Omit<Experiment, 'values'>): Waveform[] {
    return waveformsOf(this.simulator.run({ ...experiment, probes: this.probes }), this.probes);
  }
}
