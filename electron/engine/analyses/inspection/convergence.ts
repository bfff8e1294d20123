/**
 * Simulates pulses that meet at the inputs of one cell, as in the convergent-pulse experiments of Watkins (2016).
 * Each input is driven by an inverter, and the strikes fall on those inverters. The result has the waveforms, and
 * the output's width against the skew between two pulses, beside what the widest pulse alone would give.
 */
import type { Result } from '../../../api/contract.ts';
import type { ConvergingPulse } from '../../../api/convergence.ts';
import type { Settings } from '../../../api/settings.ts';
import { InputError, quoted, range } from '../../base/index.ts';
import { voltageAxis } from '../../characterize/device-table.ts';
import { widthOf } from '../../characterize/pulses/pulse-grid.ts';
import { buildCircuit } from '../../model/circuit/circuit.ts';
import { type LogicCell, mostSensitiveState } from '../../model/library/cell.ts';
import type { Strike } from '../../model/strike.ts';
import type { SpiceStrike } from '../../simulate/spice/strike-deck.ts';
import type { CellModel, Probe, TransientModel } from '../../simulate/transient/kernel.ts';
import { pulseOf } from '../../simulate/transient/strike-current.ts';
import { DEFAULT_TOLERANCE, StrikeSimulator } from '../../simulate/transient/strike-simulator.ts';
import { curveUntil, lastMovePs, type Waveform, waveformsOf } from '../../simulate/transient/waveform.ts';

type Convergence = Result<'converge'>;

const DEFAULT_OVER_CRITICAL = 2;
const SKEW_POINTS = 61;
/** In time constants of the strike: how long the drivers are followed after the last one. */
const FOLLOWED_TAUS = 10;

export class ConvergenceBench {
  private readonly cell: LogicCell;
  private readonly settings: Settings;
  private readonly model: TransientModel;
  private readonly simulator: StrikeSimulator;
  private readonly outputNet: number;

  /** `modelOf` gives those of the cell and of the inverter. */
  constructor(
    cell: LogicCell,
    inverter: LogicCell,
    modelOf: (cell: LogicCell) => CellModel,
    settings: Settings,
  ) {
    const pins = range(cell.inputs.length);
    const circuit = buildCircuit(
      pins.map((bit) => ({ bit, inverted: true })),
      [
        ...pins.map((pin) => ({ cell: inverter, inputs: [pin] })),
        { cell, inputs: pins.map((pin) => pins.length + pin) },
      ],
      [],
    );
    this.cell = cell;
    this.settings = settings;
    this.outputNet = 2 * pins.length;
    const fixedFf = new Float32Array(this.outputNet + 1)
      .fill(settings.wireCapFf)
      .fill(settings.outputLoadFf, -1);
    const { vdd } = settings;
    const cells = circuit.cells.map(modelOf);
    this.model = {
      circuit,
      cells,
      axis: voltageAxis(vdd),
      fixedFf,
      vdd,
      ...pulseOf(settings),
      tolerance: DEFAULT_TOLERANCE,
    };
    this.simulator = new StrikeSimulator(this.model);
    // Lane i then has the cell in state i.
    this.simulator.block.simulateCounting(0);
  }

  /** Fills in what the user left open. */
  resolve(given: Partial<ConvergingPulse>[], givenState?: number): Pick<Convergence, 'state' | 'pulses'> {
    const { name, inputs, truth } = this.cell;
    if (given.length > inputs.length)
      throw new InputError(`${quoted(name)} has fewer than ${given.length} inputs`);
    const free = inputs.filter((input) => !given.some(({ pin }) => pin === input));
    const pins = given.map(({ pin = free.shift() ?? '' }) => {
      if (inputs.includes(pin)) return inputs.indexOf(pin);
      throw new InputError(`${quoted(name)} has no input ${quoted(pin)}; it has ${inputs.join(', ')}`);
    });
    if (new Set(pins).size < pins.length) throw new InputError('each pulse needs a pin of its own');
    const state = givenState ?? mostSensitiveState(this.cell, pins);
    if (state >= truth.length)
      throw new InputError(`${quoted(name)} has ${truth.length} states`, { key: ['state'] });
    const pulses = pins.map((pin, i) => {
      const criticalFc = this.simulator.criticalChargeFc(state, siteOn(pin, state));
      const {
        chargeFc = Number((DEFAULT_OVER_CRITICAL * criticalFc).toPrecision(3)),
        skewPs = Math.round(1.5 * i * this.settings.tauPs),
      } = given[i];
      return { pin: inputs[pin], chargeFc, skewPs, criticalFc };
    });
    return { state, pulses };
  }

  /** With `inSpice`, the waveforms are that simulator's. */
  async run(
    { state, pulses }: Pick<Convergence, 'state' | 'pulses'>,
    inSpice?: (strike: SpiceStrike) => Promise<{ waveforms: Waveform[] }>,
  ): Promise<Convergence> {
    const { cell, settings, outputNet } = this;
    const { vdd } = settings;
    const strikes = this.strikesOf(state, pulses);
    const inputProbes = strikes.map(({ gate }) => ({ net: cell.inputs.length + gate, node: 0 }));
    const probes = [...inputProbes, ...cell.nodes.map((_, node) => ({ net: outputNet, node }))];
    const byTable = this.simulate(state, strikes, probes);
    const endPs =
      1.1 *
      Math.max(
        3 * settings.tauPs,
        ...byTable.slice(0, strikes.length + 1).map((each) => lastMovePs(each, vdd)),
      );
    const vector = cell.inputs.map((_, pin) => (state >> pin) & 1).join('');
    const { circuit, fixedFf } = this.model;
    const deck = {
      circuit,
      fixedFf,
      conditions: settings,
      event: { vector, strikes },
      probes,
      wholeCircuit: true,
    };
    const waveforms = inSpice ? (await inSpice({ ...deck, stopPs: Math.ceil(endPs) })).waveforms : byTable;
    const traceOf = (name: string, waveform: Waveform): Convergence['widest'] => ({
      name,
      widthPs: widthOf(waveform, vdd),
      volts: curveUntil(waveform, endPs),
    });
    const widthsPs = byTable.slice(0, strikes.length).map((waveform) => widthOf(waveform, vdd));
    const widestAt = widthsPs.indexOf(Math.max(...widthsPs));
    const widest = traceOf(pulses[widestAt].pin, this.output(state, [strikes[widestAt]]));

    const reachPs = Math.max(
      2 * settings.tauPs,
      1.6 * widthsPs[widestAt],
      1.1 * Math.abs(pulses[1].skewPs - pulses[0].skewPs),
    );
    const x = range(SKEW_POINTS).map((i) => reachPs * ((2 * i) / (SKEW_POINTS - 1) - 1));
    const y = x.map((skewPs) => {
      const moved = pulses.with(1, { ...pulses[1], skewPs: pulses[0].skewPs + skewPs });
      return widthOf(this.output(state, this.strikesOf(state, moved)), vdd);
    });
    return {
      vdd,
      endPs,
      state,
      pulses,
      widest,
      inputs: pulses.map(({ pin }, i) => traceOf(pin, waveforms[i])),
      nodes: cell.nodes.map((name, node) => traceOf(name, waveforms[pulses.length + node])),
      bySkew: {
        title: 'Output width against skew',
        x: { label: `${pulses[1].pin} after ${pulses[0].pin} (ps)` },
        y: { label: 'Time wrong (ps)' },
        series: [
          { name: 'Transistor model', x, y, colour: 1 },
          { name: 'Widest pulse only', x, y: x.map(() => widest.widthPs), colour: 0, style: 'dashed' },
        ],
      },
    };
  }

  private strikesOf(state: number, pulses: ConvergingPulse[]): Strike[] {
    const firstPs = Math.min(...pulses.map(({ skewPs }) => skewPs));
    return pulses.map(({ pin, chargeFc, skewPs }) => ({
      ...siteOn(this.cell.inputs.indexOf(pin), state),
      chargeFc,
      startPs: skewPs - firstPs,
    }));
  }

  private output(state: number, strikes: Strike[]): Waveform {
    return this.simulate(state, strikes, [{ net: this.outputNet, node: 0 }])[0];
  }

  private simulate(state: number, strikes: Strike[], probes: Probe[]): Waveform[] {
    const awakeUntilPs =
      Math.max(...strikes.map(({ startPs = 0 }) => startPs)) + FOLLOWED_TAUS * this.settings.tauPs;
    return waveformsOf(this.simulator.run({ lane: state, strikes, probes, awakeUntilPs }), probes);
  }
}

/** The reverse-biased junction of a pin's driver. */
const siteOn = (pin: number, state: number): Omit<Strike, 'chargeFc'> => ({
  gate: pin,
  node: 0,
  junction: (state >> pin) & 1 ? 'n' : 'p',
});
