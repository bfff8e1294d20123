/**
 * Static timing for setup, on one ideal clock. Each net keeps its latest rising and falling edge, each with its own
 * slew. Constants are propagated; false paths are not found, and a latch counts as a flip-flop.
 */
import type { Timing } from '../../api/timing.ts';
import { describeState } from '../cells/cell.ts';
import { plainFlipFlop } from '../cells/library.ts';
import { cellOf, gateCount, inputsOf, netCount } from '../circuit/circuit.ts';
import { InputError, quoted } from '../input-error.ts';
import { arcsOf } from '../pulses/cell-pulses.ts';
import { netLoadsFf, type Subject, transientModel } from '../transient/transient-model.ts';
import { along, type CellDelays, delayAt } from './cell-delays.ts';

/** Of an input for which SDC gives none, and of an unloaded flip-flop. */
const SOURCE_SLEW_PS = 10;
/** How much slower a flip-flop's edge gets for each ps of delay that its load adds, as in any resistor and capacitor. */
const SLEW_PER_DELAY = 1.5;

/** `chances` say which digits are held at 0 or 1. The path is that to `endpoint`, by default the one with the least slack. */
export async function staticTiming(
  subject: Subject,
  chances: Float32Array,
  endpoint?: string,
): Promise<Timing> {
  const { design, settings, constraints, characterizer, library } = subject;
  const { circuit } = design;
  const loadsFf = netLoadsFf(await transientModel(subject));
  const edges = new Edges(subject, loadsFf);
  edges.launch(chances);
  edges.propagate(await characterizer.delays(circuit.cells));

  const endpoints = design.endpointNames.map((name, i) => {
    const arrivalPs = edges.arrivalPs[edges.latestOn(circuit.endpointNet[i])];
    const marginPs = i < design.outputCount ? (constraints.outputDelayPs.get(name) ?? 0) : settings.setupPs;
    const requiredPs = settings.clockPs - constraints.uncertaintyPs - marginPs;
    return arrivalPs > -Infinity
      ? { name, arrivalPs, requiredPs, slackPs: requiredPs - arrivalPs }
      : { name, arrivalPs: null, requiredPs, slackPs: null };
  });
  endpoints.sort((a, b) => (a.slackPs ?? Number.MAX_VALUE) - (b.slackPs ?? Number.MAX_VALUE));
  const end = endpoint ?? endpoints.at(0)?.name;
  const place = design.endpointNames.indexOf(end ?? '');
  if (endpoint !== undefined && place < 0)
    throw new InputError(`there is no endpoint ${quoted(endpoint)}`, { file: design.file });
  return {
    ...{ name: design.name, library: library.name, clockPs: settings.clockPs, endpoints, endpoint: end },
    delayPs: endpoints.reduce((latest, { arrivalPs }) => Math.max(latest, arrivalPs ?? 0), 0),
    slackPs: endpoints.at(0)?.slackPs ?? null,
    path: place < 0 ? [] : edges.pathTo(circuit.endpointNet[place]),
    warnings: subject.warnings,
  };
}

/** Edge `2 * net + value` is the one that leaves the net at that value. */
class Edges {
  readonly arrivalPs: Float64Array;
  private readonly slewPs: Float32Array;
  /** The arc of the net's gate that the edge came through. */
  private readonly arc: Int32Array;
  /** For each net, 0 or 1 if it never changes, else -1. */
  private readonly constant: Int8Array;
  private readonly subject: Subject;
  private readonly loadsFf: Float32Array;

  constructor(subject: Subject, loadsFf: Float32Array) {
    const count = netCount(subject.design.circuit);
    this.subject = subject;
    this.loadsFf = loadsFf;
    this.arrivalPs = new Float64Array(2 * count).fill(-Infinity);
    this.slewPs = new Float32Array(2 * count);
    this.arc = new Int32Array(2 * count);
    this.constant = new Int8Array(count).fill(-1);
  }

  latestOn(net: number): number {
    return 2 * net + Number(this.arrivalPs[2 * net + 1] > this.arrivalPs[2 * net]);
  }

  launch(chances: Float32Array): void {
    const { design, constraints, library } = this.subject;
    const { sourceDigit, sourceInverted } = design.circuit;
    const start = (net: number, arrivalPs: number, slewPs: number): void => {
      if (this.constant[net] >= 0) return;
      this.arrivalPs.fill(arrivalPs, 2 * net, 2 * net + 2);
      this.slewPs.fill(slewPs, 2 * net, 2 * net + 2);
    };
    for (const [net, digit] of sourceDigit.entries()) {
      const chance = digit < 0 ? 0 : chances[digit];
      if (chance === 0 || chance === 1) this.constant[net] = chance ^ sourceInverted[net];
      const name = digit < design.inputCount ? design.digitNames[digit] : '';
      start(
        net,
        constraints.inputDelayPs.get(name) ?? 0,
        constraints.transitionPs.get(name) ?? SOURCE_SLEW_PS,
      );
    }
    const standIn = plainFlipFlop(library);
    for (const { cell = standIn, outputs } of design.registers) {
      const table = library.facts.get(cell?.name.toLowerCase() ?? '')?.clockToOutput;
      if (!table) continue;
      for (const net of outputs) {
        const [i, fraction] = along(table.loadsFf, this.loadsFf[net]);
        const delayPs = table.delaysPs[i] + fraction * (table.delaysPs[i + 1] - table.delaysPs[i]);
        start(net, delayPs, SOURCE_SLEW_PS + SLEW_PER_DELAY * Math.max(0, delayPs - table.delaysPs[0]));
      }
    }
  }

  propagate(delays: CellDelays[]): void {
    const { circuit } = this.subject.design;
    const { arrivalPs, slewPs, constant } = this;
    const arcs = circuit.cells.map(arcsOf);
    for (let gate = 0; gate < gateCount(circuit); gate++) {
      const [cell, inputs, net] = [
        circuit.gateCell[gate],
        inputsOf(circuit, gate),
        circuit.sourceCount + gate,
      ];
      const { truth } = circuit.cells[cell];
      const fixed = inputs.reduce((bits, input, pin) => bits | (Number(constant[input] >= 0) << pin), 0);
      const ones = inputs.reduce((bits, input, pin) => bits | (Number(constant[input] === 1) << pin), 0);
      if (truth.every((value, state) => (state & fixed) !== ones || value === truth[ones]))
        constant[net] = truth[ones];
      for (const [arc, { state, pin }] of arcs[cell].entries()) {
        const [from, to] = [2 * inputs[pin] + 1 - ((state >> pin) & 1), 2 * net + 1 - truth[state]];
        if ((state & fixed) !== ones || arrivalPs[from] === -Infinity) continue;
        const through = delayAt(delays[cell], arc, this.loadsFf[net], slewPs[from]);
        if (arrivalPs[from] + through.delayPs > arrivalPs[to])
          [arrivalPs[to], slewPs[to], this.arc[to]] = [
            arrivalPs[from] + through.delayPs,
            through.slewPs,
            arc,
          ];
      }
    }
  }

  pathTo(end: number): Timing['path'] {
    const { circuit, netNames, gateNames, digitNames } = this.subject.design;
    const path: Timing['path'] = [];
    for (let edge = this.latestOn(end); this.arrivalPs[edge] > -Infinity;) {
      const [net, arrivalPs] = [edge >> 1, this.arrivalPs[edge]];
      const step = {
        net: netNames[net],
        isRising: edge % 2 === 1,
        arrivalPs,
        slewPs: this.slewPs[edge],
        loadFf: this.loadsFf[net],
      };
      const gate = net - circuit.sourceCount;
      if (gate < 0)
        return [
          { name: digitNames[circuit.sourceDigit[net]], ...step, delayPs: arrivalPs },
          ...path.reverse(),
        ];
      const cell = cellOf(circuit, gate);
      const { state, pin } = arcsOf(cell)[this.arc[edge]];
      edge = 2 * inputsOf(circuit, gate)[pin] + 1 - ((state >> pin) & 1);
      path.push({
        name: gateNames[gate],
        cell: cell.name,
        pin: cell.inputs[pin],
        state: describeState(cell, state),
        ...step,
        delayPs: arrivalPs - this.arrivalPs[edge],
      });
    }
    return path;
  }
}
