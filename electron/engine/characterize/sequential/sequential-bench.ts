/**
 * Simulates a cell that holds a bit, alone on ideal inputs, with table-driven transistors. The cell is clocked into
 * each state, so floating nodes have their true charge. This is our own design. Only the clock and one data pin move;
 * scan, set and reset stay at rest.
 */
import { range } from '../../base/index.ts';
import { bitSources, buildCircuit } from '../../model/circuit/circuit.ts';
import type { LogicCell, Polarity, TransistorNetwork } from '../../model/library/cell.ts';
import { drivenLevels } from '../../model/library/switch-level.ts';
import type { Strike, StrikePulse } from '../../model/strike.ts';
import type { Conditions } from '../../simulate/spice/deck.ts';
import type { Experiment } from '../../simulate/transient/kernel.ts';
import { pulseOf } from '../../simulate/transient/strike-current.ts';
import { MAX_FC_PER_TAU_PS, StrikeSimulator } from '../../simulate/transient/strike-simulator.ts';
import { type Waveform, waveformsOf } from '../../simulate/transient/waveform.ts';
import { tabledTransistors } from '../cell-model.ts';
import { voltageAxis } from '../device-table.ts';

/** The pins are given by their places among the cell's inputs. The output is the cell's node 0. */
export interface SequentialPins {
  data: number;
  clock: number;
  clockBar?: number;
  /** The levels of all the other inputs, with input i in bit i. */
  others: number;
}

export interface SequentialInput extends Conditions, StrikePulse {
  cell: TransistorNetwork;
  pins: SequentialPins;
  tables: Float32Array[];
}

/** The cell at rest, after `stored` was clocked in. */
export interface Holding {
  stored: number;
  clock: number;
  data: number;
  volts: Float32Array;
}

/** When, after the start, the data changes and changes back, and the clock changes. */
type Edges = Partial<Record<'data' | 'dataBack' | 'clock', number>>;

export interface StruckJunction {
  node: number;
  junction: Polarity;
}

/** The output's load, and the time that an input takes from rail to rail. */
export const LOAD_FF = 1;
export const EDGE_PS = 30;
/** The time that the cell is given to settle. The second is for a corner that is too slow for the first. */
const SETTLING_PS = [2000, 50_000];
const SAMPLES_PER_EDGE = 60;
const TOLERANCE = 0.005;

export class SequentialBench {
  readonly input: SequentialInput;
  /** Every state that keeps its bit. In its transparent phase a latch has only those whose data agrees. */
  readonly holdings: Holding[];
  settlingPs = SETTLING_PS[0];
  private readonly simulator: StrikeSimulator;

  constructor(input: SequentialInput) {
    const { cell, tables, vdd } = input;
    const stateCount = 1 << cell.inputs.length;
    const asGate = { ...cell, truth: range(stateCount).fill(0) } as LogicCell;
    const model = {
      transistors: tabledTransistors(cell, tables),
      isStageOutput: new Int32Array(cell.nodes.length).fill(1),
      restV: new Float32Array(stateCount * cell.nodes.length),
      pinFf: new Float32Array(cell.inputs.length),
      holdMs: new Float32Array(stateCount),
      outputFf: new Float32Array(stateCount),
    };
    const circuit = buildCircuit(
      bitSources(cell.inputs.length),
      [{ cell: asGate, inputs: range(cell.inputs.length) }],
      [],
    );
    const fixedFf = new Float32Array(cell.inputs.length + 1).fill(LOAD_FF);
    this.input = input;
    this.simulator = new StrikeSimulator({
      circuit,
      cells: [model],
      axis: voltageAxis(vdd),
      fixedFf,
      vdd,
      ...pulseOf(input),
      tolerance: TOLERANCE,
    });
    // Lane i then has the inputs in state i.
    this.simulator.block.simulateCounting(0);
    this.holdings = [];
    for (const settlingPs of SETTLING_PS) {
      this.settlingPs = settlingPs;
      this.holdings = this.findHoldings();
      if (this.holdings.length > 0) return;
    }
    throw new Error('its clock and data pins did not converge on a stored bit');
  }

  levelsOf(volts: ArrayLike<number>): number[] {
    return Array.from(volts, (each) => Number(each > this.input.vdd / 2));
  }

  stateOf(clock: number, data: number): number {
    const { pins } = this.input;
    return (
      pins.others |
      (data << pins.data) |
      (clock << pins.clock) |
      (pins.clockBar === undefined ? 0 : (1 - clock) << pins.clockBar)
    );
  }

  /** For each own node, the level that conducting transistors tie it to; undefined where it floats. */
  drivenIn({ clock, data }: Holding, volts: ArrayLike<number>): (number | undefined)[] {
    return drivenLevels(this.input.cell, this.stateOf(clock, data), this.levelsOf(volts));
  }

  /** The output's level in a holding state. */
  outputOf({ volts }: Pick<Holding, 'volts'>): number {
    return this.levelsOf(volts)[0];
  }

  /** Returns every own node's waveform. */
  drive(from: Holding, edgesPs: Edges): Waveform[] {
    const { pins, vdd } = this.input;
    const state = this.stateOf(from.clock, from.data);
    const edges = [
      [pins.data, edgesPs.data, edgesPs.dataBack],
      [pins.clock, edgesPs.clock],
      [pins.clockBar, edgesPs.clock],
    ];
    const stimuli = edges.flatMap(([net, startPs, backPs]) => {
      if (net === undefined || startPs === undefined) return [];
      const stepPs = EDGE_PS / SAMPLES_PER_EDGE;
      const volts = new Float32Array(Math.ceil(((backPs ?? startPs) + EDGE_PS) / stepPs) + 2).map((_, i) => {
        const moved = Math.min(
          1,
          (i * stepPs - startPs) / EDGE_PS,
          1 - (i * stepPs - (backPs ?? Infinity)) / EDGE_PS,
        );
        return vdd * Math.abs(((state >> net) & 1) - Math.max(0, moved));
      });
      return [{ net, stepPs, volts }];
    });
    return this.run(
      from,
      { strikes: [], stimuli },
      Math.max(edgesPs.dataBack ?? edgesPs.data ?? 0, edgesPs.clock ?? 0),
    );
  }

  /** The state that the cell comes to. */
  after(from: Holding, edgesPs: Edges): Holding {
    const clock = from.clock ^ Number(edgesPs.clock !== undefined);
    const data = from.data ^ Number(edgesPs.data !== undefined && edgesPs.dataBack === undefined);
    return { stored: from.stored, clock, data, volts: lastVolts(this.drive(from, edgesPs)) };
  }

  strike(from: Holding, hits: StruckJunction[], chargeFc: number): Waveform[] {
    return this.run(
      from,
      { strikes: hits.map((hit): Strike => ({ ...hit, gate: 0, chargeFc })) },
      10 * this.input.tauPs,
    );
  }

  /** The least charge, on each of the nodes at once, that leaves the output flipped; Infinity if none up to `mostFc` does. */
  criticalChargeFc(
    from: Holding,
    hits: StruckJunction[],
    mostFc: number = (MAX_FC_PER_TAU_PS / 10) * this.input.tauPs,
  ): number {
    const flips = (chargeFc: number): boolean =>
      this.outputOf({ volts: lastVolts(this.strike(from, hits, chargeFc)) }) !== this.outputOf(from);
    let high = mostFc / 256;
    for (; !flips(high); high *= 2) if (high >= mostFc) return Infinity;
    let low = high > mostFc / 256 ? high / 2 : high / 64;
    while (high > 1.003 * low) {
      const middle = Math.sqrt(low * high);
      if (flips(middle)) high = middle;
      else low = middle;
    }
    return high;
  }

  private run(
    { clock, data, volts }: Holding,
    experiment: Pick<Experiment, 'strikes' | 'stimuli'>,
    busyPs: number,
  ): Waveform[] {
    const { cell } = this.input;
    const probes = cell.nodes.map((_, node) => ({ net: cell.inputs.length, node }));
    const held = { startV: volts, stopPs: busyPs + this.settlingPs };
    return waveformsOf(
      this.simulator.run({ ...experiment, lane: this.stateOf(clock, data), held, probes }),
      probes,
    );
  }

  private findHoldings(): Holding[] {
    const written = [0, 1].flatMap((stored) => {
      let now: Holding = this.after(
        { stored, clock: 0, data: stored, volts: new Float32Array(this.input.cell.nodes.length) },
        {},
      );
      return range(4)
        .map(() => (now = this.after(now, { clock: 0 })))
        .slice(2);
    });
    const outputs = written.map((each) => this.outputOf(each)).join('');
    if (outputs !== '0011' && outputs !== '1100') return [];
    const opposed = written
      .map((each) => this.after(each, { data: 0 }))
      .filter((each, i) => this.outputOf(each) === this.outputOf(written[i]));
    return opposed.length >= 2 ? [...written, ...opposed] : [];
  }
}

export const lastVolts = (waveforms: Waveform[]): Float32Array =>
  Float32Array.from(waveforms, ({ volts }) => volts[volts.length - 1]);
