/** Local estimates of what a variant would do to a timer's paths. They only choose what to try; the timer decides. */
import { gateCount } from '../model/circuit/circuit.ts';
import type { Variant } from './problem.ts';
import { DELAY_PER_SLEW, type Timer } from './timer.ts';

/** Paths with less of a late endpoint's blame than this are not followed. */
const LEAST_BLAME = 0.03;

export class Slack {
  private readonly timer: Timer;
  /** For each edge: when it is due, the reader that needs it then, and when all the others need it. */
  private readonly duePs: Float64Array;
  private readonly dueAt: Int32Array;
  private readonly elsewherePs: Float64Array;
  /** For each edge, how many late endpoints wait for it; and the part of that which goes through each slot. */
  private readonly blame: Float32Array;
  private readonly slotBlame: Float32Array;
  /** From `tryOut`: how much later each of the output's edges gets, and the load that each input gains. */
  private readonly laterPs = new Float64Array(2);
  private readonly moreFf = new Float64Array(8);
  private readonly latest = new Float64Array(4);

  constructor(timer: Timer) {
    const edges = timer.arrivalPs.length;
    this.timer = timer;
    this.duePs = new Float64Array(edges);
    this.elsewherePs = new Float64Array(edges);
    this.dueAt = new Int32Array(edges);
    this.blame = new Float32Array(edges);
    this.slotBlame = new Float32Array(2 * timer.problem.circuit.pinNet.length);
  }

  findDueTimes(): void {
    const { timer, duePs, dueAt, elsewherePs } = this;
    const { arcs, wiring } = timer;
    const { circuit } = timer.problem;
    const need = (edge: number, timePs: number, reader: number): void => {
      if (reader !== dueAt[edge])
        elsewherePs[edge] = Math.min(elsewherePs[edge], Math.max(timePs, duePs[edge]));
      if (timePs >= duePs[edge]) return;
      duePs[edge] = timePs;
      dueAt[edge] = reader;
    };
    timer.update();
    duePs.fill(Infinity);
    elsewherePs.fill(Infinity);
    for (const [i, net] of circuit.endpointNet.entries())
      for (const value of [0, 1]) need(2 * net + value, timer.limitsPs[i] - timer.filterPs(i), -1);
    for (let gate = gateCount(circuit) - 1; gate >= 0; gate--) {
      const net = circuit.sourceCount + gate;
      const count = wiring.launches[net] ? 0 : timer.listArcs(gate, wiring.variants[gate]);
      for (let i = 0; i < count; i++) need(arcs.from[i], duePs[2 * net + arcs.to[i]] - arcs.delayPs[i], gate);
    }
  }

  /** By how much the worst path that it slows would be late, by the last `findDueTimes`. */
  excessPs(gate: number, variant: Variant): number {
    const { arrivalPs, psPerFf, problem } = this.timer;
    const { pinStart, pinNet, sourceCount } = problem.circuit;
    let worstPs = -Infinity;
    this.tryOut(gate, variant);
    for (let value = 0; value < 2; value++) {
      const output = 2 * (sourceCount + gate) + value;
      if (this.laterPs[value] > 0)
        worstPs = Math.max(worstPs, arrivalPs[output] + this.laterPs[value] - this.duePs[output]);
      for (let slot = pinStart[gate]; slot < pinStart[gate + 1]; slot++) {
        const edge = 2 * pinNet[slot] + value;
        const shiftPs = this.moreFf[slot - pinStart[gate]] * psPerFf[edge];
        const duePs = this.dueAt[edge] === gate ? this.elsewherePs[edge] : this.duePs[edge];
        if (shiftPs > 0) worstPs = Math.max(worstPs, arrivalPs[edge] + shiftPs - duePs);
      }
    }
    return worstPs;
  }

  /**
   * Shares each late endpoint out over the paths to it; one that is `softnessPs` earlier gets 1/e as much. Returns
   * the gates that are on those paths or load them.
   */
  findBlame(softnessPs: number): number[] {
    const { timer, blame, slotBlame } = this;
    const { arcs, wiring, arrivalPs } = timer;
    const { circuit } = timer.problem;
    const gates: number[] = [];
    blame.fill(0);
    slotBlame.fill(0);
    for (const [i, net] of circuit.endpointNet.entries())
      for (const edge of [2 * net, 2 * net + 1])
        if (arrivalPs[edge] + timer.filterPs(i) > timer.limitsPs[i]) blame[edge]++;
    for (let net = blame.length / 2 - 1; net >= 0; net--) {
      if (blame[2 * net] + blame[2 * net + 1] < LEAST_BLAME) continue;
      for (let at = circuit.readerStart[net]; at < circuit.readerStart[net + 1]; at++)
        if (timer.psPerFf[2 * net] > 0) gates.push(circuit.readerGate[at]);
      if (wiring.launches[net]) continue;
      const gate = net - circuit.sourceCount;
      const count = timer.listArcs(gate, wiring.variants[gate]);
      const shareOf = (i: number): number =>
        Math.exp((arrivalPs[arcs.from[i]] + arcs.delayPs[i] - arrivalPs[2 * net + arcs.to[i]]) / softnessPs);
      const totals = [0, 0];
      for (let i = 0; i < count; i++) totals[arcs.to[i]] += shareOf(i);
      for (let i = 0; i < count; i++) {
        const part = (blame[2 * net + arcs.to[i]] * shareOf(i)) / totals[arcs.to[i]];
        blame[arcs.from[i]] += part;
        slotBlame[2 * arcs.slot[i] + (arcs.from[i] & 1)] += part;
      }
      gates.push(gate);
    }
    return gates;
  }

  /** The lateness that it would save, by the last `findBlame`. */
  reliefPs(gate: number, variant: Variant): number {
    const { pinStart, pinNet, sourceCount } = this.timer.problem.circuit;
    let savedPs = 0;
    this.tryOut(gate, variant);
    for (let value = 0; value < 2; value++) {
      savedPs -= this.blame[2 * (sourceCount + gate) + value] * this.laterPs[value];
      for (let slot = pinStart[gate]; slot < pinStart[gate + 1]; slot++) {
        const edge = 2 * pinNet[slot] + value;
        const others = this.blame[edge] - this.slotBlame[2 * slot + value];
        savedPs -= others * this.moreFf[slot - pinStart[gate]] * this.timer.psPerFf[edge];
      }
    }
    return savedPs;
  }

  private tryOut(gate: number, variant: Variant): void {
    const { timer, moreFf, latest } = this;
    const { arcs, arrivalPs, slewPs, psPerFf } = timer;
    const { pinStart, sourceCount } = timer.problem.circuit;
    for (let input = 0; input < variant.pinOf.length; input++)
      moreFf[input] = timer.pinFf(variant, input) - timer.pinFf(timer.wiring.variants[gate], input);
    latest.fill(-Infinity);
    for (let i = 0, count = timer.listArcs(gate, variant); i < count; i++) {
      const from = arcs.from[i];
      const to = arcs.to[i];
      const viaPs = arrivalPs[from] + moreFf[arcs.slot[i] - pinStart[gate]] * psPerFf[from] + arcs.delayPs[i];
      if (timer.tables.keepsWorstSlew ? arcs.slewPs[i] > latest[2 + to] : viaPs > latest[to])
        latest[2 + to] = arcs.slewPs[i];
      latest[to] = Math.max(latest[to], viaPs);
    }
    for (let value = 0; value < 2; value++) {
      const edge = 2 * (sourceCount + gate) + value;
      this.laterPs[value] =
        latest[value] - arrivalPs[edge] + DELAY_PER_SLEW * (latest[2 + value] - slewPs[edge]) || 0;
    }
  }
}
