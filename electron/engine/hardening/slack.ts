/**
 * One timer's slack against the delay budget, and local estimates of what a variant of a gate would do to it. The
 * estimates are our own: they are of first order, look only at the gate and its drivers, and serve only to choose what
 * to try. Whether a move meets timing is always decided by the timer. Edges and slots are numbered as in the timer.
 */
import { gateCount, netCount } from '../model/circuit/circuit.ts';
import { DELAY_PER_SLEW } from '../simulate/timing/delay-table.ts';
import type { Timer } from '../simulate/timing/timer.ts';
import type { Variant } from './problem.ts';

/** A net that holds up less than this share of one late endpoint is not followed further back. */
const LEAST_CRITICALITY = 0.03;

export class SlackAnalysis {
  readonly timer: Timer;
  /** For each endpoint, the latest arrival that the budget allows. */
  private limitsPs: number[];
  /** For each edge: its required time, the gate that sets it (-1 for an endpoint), and its required time without that gate. */
  private readonly requiredPs: Float64Array;
  private readonly requiredBy: Int32Array;
  private readonly elsewherePs: Float64Array;
  /** For each edge, how many late endpoints wait for it; and at `2 * slot + value`, the part that goes through a slot. */
  private readonly criticality: Float32Array;
  private readonly slotCriticality: Float32Array;
  /** What `tryOut` found: how much later the output's falling and rising edges get, and the load that each input gains. */
  private readonly laterPs = new Float64Array(2);
  private readonly moreFf = new Float64Array(8);

  constructor(timer: Timer) {
    const edges = 2 * netCount(timer.circuit);
    this.timer = timer;
    this.limitsPs = timer.ends.requiredPs.map(() => Infinity);
    this.requiredPs = new Float64Array(edges);
    this.elsewherePs = new Float64Array(edges);
    this.requiredBy = new Int32Array(edges);
    this.criticality = new Float32Array(edges);
    this.slotCriticality = new Float32Array(2 * timer.circuit.pinNet.length);
  }

  /** From here on, neither the latest arrival nor the least slack may get worse by more than this share of the delay. */
  limitDelay(share: number): void {
    const { delayPs, slackPs } = this.timer.worst();
    this.limitsPs = this.timer.ends.requiredPs.map(
      (requiredPs, i) =>
        Math.max(Math.min(delayPs, requiredPs - (slackPs ?? 0)), this.timer.arrivalAt(i)) + share * delayPs,
    );
  }

  /** The time that an endpoint has to spare, as of the timer's last update. It is negative for a late one. */
  slackPs(endpoint: number): number {
    return this.limitsPs[endpoint] - this.timer.arrivalAt(endpoint);
  }

  /** The total negative slack, as a positive time. */
  latenessPs(): number {
    this.timer.update();
    let totalPs = 0;
    for (let i = 0; i < this.limitsPs.length; i++) totalPs += Math.max(0, -this.slackPs(i));
    return totalPs;
  }

  findRequiredTimes(): void {
    const { timer, requiredPs, requiredBy, elsewherePs } = this;
    const { arcs, wiring, circuit } = timer;
    const need = (edge: number, timePs: number, reader: number): void => {
      if (reader !== requiredBy[edge])
        elsewherePs[edge] = Math.min(elsewherePs[edge], Math.max(timePs, requiredPs[edge]));
      if (timePs >= requiredPs[edge]) return;
      requiredPs[edge] = timePs;
      requiredBy[edge] = reader;
    };
    timer.update();
    requiredPs.fill(Infinity);
    elsewherePs.fill(Infinity);
    for (const [i, net] of circuit.endpointNet.entries())
      for (const value of [0, 1]) need(2 * net + value, this.limitsPs[i] - timer.filterPs(i), -1);
    for (let gate = gateCount(circuit) - 1; gate >= 0; gate--) {
      const net = circuit.sourceCount + gate;
      const count = wiring.launches[net] ? 0 : timer.listArcs(gate);
      for (let i = 0; i < count; i++)
        need(arcs.from[i], requiredPs[2 * net + arcs.to[i]] - arcs.delayPs[i], gate);
    }
  }

  /** Estimates how late the worst path that the variant slows would be, by the last `findRequiredTimes`. */
  violationPs(gate: number, variant: Variant): number {
    const { arrivalPs, psPerFf, circuit } = this.timer;
    const { pinStart, pinNet, sourceCount } = circuit;
    let worstPs = -Infinity;
    this.tryOut(gate, variant);
    for (let value = 0; value < 2; value++) {
      const output = 2 * (sourceCount + gate) + value;
      if (this.laterPs[value] > 0)
        worstPs = Math.max(worstPs, arrivalPs[output] + this.laterPs[value] - this.requiredPs[output]);
      for (let slot = pinStart[gate]; slot < pinStart[gate + 1]; slot++) {
        const edge = 2 * pinNet[slot] + value;
        const shiftPs = this.moreFf[slot - pinStart[gate]] * psPerFf[edge];
        const requiredPs = this.requiredBy[edge] === gate ? this.elsewherePs[edge] : this.requiredPs[edge];
        if (shiftPs > 0) worstPs = Math.max(worstPs, arrivalPs[edge] + shiftPs - requiredPs);
      }
    }
    return worstPs;
  }

  /**
   * Shares each late endpoint out over the paths to it; a path that is `softnessPs` earlier gets 1/e as much. Returns
   * the gates that are on those paths or load them.
   */
  findCriticalGates(softnessPs: number): number[] {
    const { timer, criticality, slotCriticality } = this;
    const { arcs, wiring, arrivalPs, circuit } = timer;
    const gates: number[] = [];
    criticality.fill(0);
    slotCriticality.fill(0);
    for (const [i, net] of circuit.endpointNet.entries())
      for (const edge of [2 * net, 2 * net + 1])
        if (arrivalPs[edge] + timer.filterPs(i) > this.limitsPs[i]) criticality[edge]++;
    for (let net = netCount(circuit) - 1; net >= 0; net--) {
      if (criticality[2 * net] + criticality[2 * net + 1] < LEAST_CRITICALITY) continue;
      for (let at = circuit.readerStart[net]; at < circuit.readerStart[net + 1]; at++)
        if (timer.psPerFf[2 * net] > 0) gates.push(circuit.readerGate[at]);
      if (wiring.launches[net]) continue;
      const gate = net - circuit.sourceCount;
      const count = timer.listArcs(gate);
      const shareOf = (i: number): number =>
        Math.exp((arrivalPs[arcs.from[i]] + arcs.delayPs[i] - arrivalPs[2 * net + arcs.to[i]]) / softnessPs);
      const totals = [0, 0];
      for (let i = 0; i < count; i++) totals[arcs.to[i]] += shareOf(i);
      for (let i = 0; i < count; i++) {
        const part = (criticality[2 * net + arcs.to[i]] * shareOf(i)) / totals[arcs.to[i]];
        criticality[arcs.from[i]] += part;
        slotCriticality[2 * arcs.slot[i] + (arcs.from[i] & 1)] += part;
      }
      gates.push(gate);
    }
    return gates;
  }

  /** Estimates the lateness that the variant would remove, by the last `findCriticalGates`. */
  gainPs(gate: number, variant: Variant): number {
    const { pinStart, pinNet, sourceCount } = this.timer.circuit;
    let savedPs = 0;
    this.tryOut(gate, variant);
    for (let value = 0; value < 2; value++) {
      savedPs -= this.criticality[2 * (sourceCount + gate) + value] * this.laterPs[value];
      for (let slot = pinStart[gate]; slot < pinStart[gate + 1]; slot++) {
        const edge = 2 * pinNet[slot] + value;
        const others = this.criticality[edge] - this.slotCriticality[2 * slot + value];
        savedPs -= others * this.moreFf[slot - pinStart[gate]] * this.timer.psPerFf[edge];
      }
    }
    return savedPs;
  }

  private tryOut(gate: number, variant: Variant): void {
    const { timer, moreFf } = this;
    const { arrivalPs, slewPs, spareNet } = timer;
    for (let input = 0; input < variant.pinOf.length; input++)
      moreFf[input] = timer.pinFf(variant, input) - timer.pinFf(timer.wiring.variants[gate], input);
    timer.timeGate(gate, variant, spareNet, moreFf);
    for (let value = 0; value < 2; value++) {
      const now = 2 * (timer.circuit.sourceCount + gate) + value;
      const tried = 2 * spareNet + value;
      // An edge that never comes gives NaN, which counts as no change.
      this.laterPs[value] =
        arrivalPs[tried] - arrivalPs[now] + DELAY_PER_SLEW * (slewPs[tried] - slewPs[now]) || 0;
    }
  }
}
