/** A chain of copies of one cell with ideal inputs and a capacitor on each output, for characterization. */
import { range } from '../base/index.ts';
import { bitSources, buildCircuit } from '../model/circuit/circuit.ts';
import type { LogicCell, Site } from '../model/library/cell.ts';
import type { StrikePulse } from '../model/strike.ts';
import type { CellModel, Experiment, Probe } from '../simulate/transient/kernel.ts';
import {
  DEFAULT_TOLERANCE,
  MAX_FC_PER_TAU_PS,
  StrikeSimulator,
} from '../simulate/transient/strike-simulator.ts';
import { type Waveform, waveformsOf } from '../simulate/transient/waveform.ts';
import { voltageAxis } from './device-table.ts';

export interface BenchInput extends StrikePulse {
  cell: LogicCell;
  model: CellModel;
  vdd: number;
}

export class CellBench {
  private readonly simulator: StrikeSimulator;
  private readonly fixedFf: Float32Array;
  private readonly probes: Probe[];
  private readonly maxChargeFc: number;

  /** Each copy after the first has the one before it on all its pins. */
  constructor({ cell, model, vdd, ...pulse }: BenchInput, length = 1) {
    const pins = range(cell.inputs.length);
    const gates = range(length).map((i) => ({
      cell,
      inputs: pins.map((pin) => (i === 0 ? pin : pins.length + i - 1)),
    }));
    const circuit = buildCircuit(bitSources(pins.length), gates, []);
    this.fixedFf = new Float32Array(pins.length + length);
    this.probes = range(length).map((i) => ({ net: pins.length + i, node: 0 }));
    this.maxChargeFc = MAX_FC_PER_TAU_PS * pulse.tauPs;
    this.simulator = new StrikeSimulator({
      circuit,
      cells: [model],
      axis: voltageAxis(vdd),
      fixedFf: this.fixedFf,
      vdd,
      ...pulse,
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
    return this.run({ lane: state, strikes: [], stimuli: [{ net: pin, stepPs, volts }] });
  }

  criticalChargeFc(state: number, { node, junction }: Site): number {
    return this.simulator.criticalChargeFc(state, { gate: 0, node, junction });
  }

  /** Source net i is pin i, and the lane is the state. */
  run(experiment: Omit<Experiment, 'values'>): Waveform[] {
    return waveformsOf(this.simulator.run({ ...experiment, probes: this.probes }), this.probes);
  }
}
