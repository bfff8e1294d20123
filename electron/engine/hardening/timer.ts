/**
 * Static timing that follows changes, and redoes only the nets whose inputs have moved. It has the rules of
 * timing/static-timing.ts. Edge `2 * net + value` is the one that leaves the net at that value.
 */
import { intervalOf, mix } from '../base/arrays.ts';
import { gateCount, inputsOf, netCount } from '../model/circuit/circuit.ts';
import { constantPins, launchedInto } from '../simulate/timing/path-ends.ts';
import type { Problem, Variant } from './problem.ts';
import type { TimingTables } from './timing-tables.ts';
import type { Wiring } from './wiring.ts';

/** For estimates only: what a ps of slew adds to the next gate's delay. */
export const DELAY_PER_SLEW = 0.25;
const MAX_ARCS = 512;

export class Timer {
  readonly problem: Problem;
  readonly tables: TimingTables;
  readonly wiring: Wiring;
  readonly loadsFf: Float32Array;
  readonly arrivalPs: Float64Array;
  readonly slewPs: Float32Array;
  /** How much later an edge gets, its slew counted in, for each fF more on its net. */
  readonly psPerFf: Float32Array;
  /** For each endpoint, the latest arrival that is allowed. */
  readonly limitsPs: Float64Array;
  /** What `listArcs` found, in columns. */
  readonly arcs = {
    slot: new Int32Array(MAX_ARCS),
    from: new Int32Array(MAX_ARCS),
    to: new Int32Array(MAX_ARCS),
    delayPs: new Float64Array(MAX_ARCS),
    slewPs: new Float32Array(MAX_ARCS),
    psPerFf: new Float32Array(MAX_ARCS),
  };
  /** The gates that it has timed, as a measure of effort that does not depend on the machine. */
  work = 0;
  private readonly slotFf: Float32Array;
  /** For each gate, the masks of `constantPins`. */
  private readonly fixed: Uint8Array;
  private readonly ones: Uint8Array;
  private readonly isStale: Uint8Array;
  private firstStale = 0;

  constructor(problem: Problem, tables: TimingTables, wiring: Wiring) {
    const { circuit, constant } = problem;
    const nets = netCount(circuit);
    this.problem = problem;
    this.tables = tables;
    this.wiring = wiring;
    this.loadsFf = new Float32Array(nets);
    this.arrivalPs = new Float64Array(2 * nets).fill(-Infinity);
    this.slewPs = new Float32Array(2 * nets);
    this.psPerFf = new Float32Array(2 * nets);
    this.limitsPs = new Float64Array(circuit.endpointNet.length).fill(Infinity);
    this.slotFf = new Float32Array(circuit.pinNet.length);
    this.fixed = new Uint8Array(gateCount(circuit));
    this.ones = new Uint8Array(gateCount(circuit));
    this.isStale = new Uint8Array(nets).fill(1);
    for (let gate = 0; gate < gateCount(circuit); gate++) {
      const inputs = inputsOf(circuit, gate);
      ({ fixed: this.fixed[gate], ones: this.ones[gate] } = constantPins(constant, inputs));
      for (const input of inputs.keys())
        this.slotFf[circuit.pinStart[gate] + input] = this.pinFf(wiring.variants[gate], input);
    }
    for (let net = 0; net < nets; net++) this.reload(net);
  }

  pinFf({ cell, pinOf }: Variant, input: number): number {
    return this.tables.cells[cell].pinFf[pinOf[input]];
  }

  /** Call it when a gate has another variant. */
  rewire(gate: number): void {
    const { pinStart, pinNet, sourceCount } = this.problem.circuit;
    for (let slot = pinStart[gate]; slot < pinStart[gate + 1]; slot++) {
      this.slotFf[slot] = this.pinFf(this.wiring.variants[gate], slot - pinStart[gate]);
      this.reload(pinNet[slot]);
    }
    this.touch(sourceCount + gate);
  }

  /** Call it when a net has another fixed load or launch. */
  reload(net: number): void {
    const { readerStart } = this.problem.circuit;
    let loadFf = this.wiring.fixedFf[net] + (this.tables.moreFf?.[net] ?? 0);
    for (let at = readerStart[net]; at < readerStart[net + 1]; at++)
      loadFf += this.slotFf[this.wiring.readerSlot[at]];
    this.loadsFf[net] = loadFf;
    this.touch(net);
  }

  update(): void {
    const { readerStart, readerGate, sourceCount } = this.problem.circuit;
    const { isStale } = this;
    for (let net = isStale.indexOf(1, this.firstStale); net >= 0; net = isStale.indexOf(1, net)) {
      isStale[net] = 0;
      if (!this.retime(net)) continue;
      for (let at = readerStart[net]; at < readerStart[net + 1]; at++)
        isStale[sourceCount + readerGate[at]] = 1;
    }
    this.firstStale = isStale.length;
  }

  /** Of an endpoint's filter, old or new. */
  filterPs(endpoint: number): number {
    const { circuit, givenFilterPs } = this.problem;
    return givenFilterPs[endpoint] + (this.wiring.filters[circuit.endpointNet[endpoint]]?.delayPs ?? 0);
  }

  /** Behind its filter. */
  arrivalAt(endpoint: number): number {
    const edge = 2 * this.problem.circuit.endpointNet[endpoint];
    return Math.max(this.arrivalPs[edge], this.arrivalPs[edge + 1]) + this.filterPs(endpoint);
  }

  /** The sum of the times by which endpoints miss their limits. */
  latenessPs(): number {
    this.update();
    let totalPs = 0;
    for (let i = 0; i < this.limitsPs.length; i++)
      totalPs += Math.max(0, this.arrivalAt(i) - this.limitsPs[i]);
    return totalPs;
  }

  /** Fills `arcs` with those of the gate that an edge can take, and returns their number. `to` is a value. */
  listArcs(gate: number, { cell, inputOn, states }: Variant): number {
    const { pinStart, pinNet, sourceCount } = this.problem.circuit;
    if (this.problem.constant[sourceCount + gate] >= 0) return 0;
    const { loadsFf, slewsPs, arcs } = this.tables.cells[cell];
    const found = this.arcs;
    const loadFf = this.loadsFf[sourceCount + gate];
    const load = intervalOf(loadsFf, loadFf);
    const stepFf = loadsFf[load + 1] - loadsFf[load] || 1;
    const byLoad = (loadFf - loadsFf[load]) / stepFf;
    let count = 0;
    this.work++;
    for (const arc of arcs) {
      const slot = pinStart[gate] + inputOn[arc.pin];
      const from = 2 * pinNet[slot] + arc.from;
      if (this.arrivalPs[from] === -Infinity) continue;
      if (arc.state >= 0 && (states[arc.state] & this.fixed[gate]) !== this.ones[gate]) continue;
      const fromSlewPs = this.slewPs[from];
      let slew = 0;
      while (slew < slewsPs.length - 2 && slewsPs[slew + 1] <= fromSlewPs) slew++;
      const bySlew = (fromSlewPs - slewsPs[slew]) / (slewsPs[slew + 1] - slewsPs[slew]);
      const light = load * slewsPs.length + slew;
      const delayPs = between(arc.delaysPs, light, bySlew);
      if (Number.isNaN(delayPs)) continue;
      const moreDelayPs = between(arc.delaysPs, light + slewsPs.length, bySlew) - delayPs;
      const slewPs = between(arc.slewsPs, light, bySlew);
      const moreSlewPs = between(arc.slewsPs, light + slewsPs.length, bySlew) - slewPs;
      found.slot[count] = slot;
      found.from[count] = from;
      found.to[count] = arc.to;
      found.delayPs[count] = delayPs + byLoad * moreDelayPs;
      found.slewPs[count] = Math.max(0, slewPs + byLoad * moreSlewPs);
      found.psPerFf[count++] = (moreDelayPs + DELAY_PER_SLEW * moreSlewPs) / stepFf;
    }
    return count;
  }

  private touch(net: number): void {
    this.isStale[net] = 1;
    this.firstStale = Math.min(this.firstStale, net);
  }

  /** Returns whether anything moved. */
  private retime(net: number): boolean {
    const { arrivalPs, slewPs, psPerFf, arcs } = this;
    const fall = 2 * net;
    const fallPs = arrivalPs[fall];
    const risePs = arrivalPs[fall + 1];
    const fallSlewPs = slewPs[fall];
    const riseSlewPs = slewPs[fall + 1];
    const launch = this.wiring.launches[net];
    if (launch && this.problem.constant[net] < 0) {
      const [now, loaded] = [0, 1].map((moreFf) => launchedInto(launch, this.loadsFf[net] + moreFf));
      arrivalPs.fill(now.arrivalPs, fall, fall + 2);
      slewPs.fill(now.slewPs, fall, fall + 2);
      const laterPs = loaded.arrivalPs - now.arrivalPs + DELAY_PER_SLEW * (loaded.slewPs - now.slewPs);
      psPerFf.fill(laterPs, fall, fall + 2);
    } else if (!launch) {
      const gate = net - this.problem.circuit.sourceCount;
      const { keepsWorstSlew } = this.tables;
      arrivalPs[fall] = arrivalPs[fall + 1] = -Infinity;
      slewPs[fall] = slewPs[fall + 1] = 0;
      for (let i = 0, count = this.listArcs(gate, this.wiring.variants[gate]); i < count; i++) {
        const to = fall + arcs.to[i];
        const viaPs = arrivalPs[arcs.from[i]] + arcs.delayPs[i];
        const isLatest = viaPs > arrivalPs[to];
        if (keepsWorstSlew ? arcs.slewPs[i] > slewPs[to] : isLatest) slewPs[to] = arcs.slewPs[i];
        if (!isLatest) continue;
        arrivalPs[to] = viaPs;
        psPerFf[to] = arcs.psPerFf[i];
      }
    }
    return (
      fallPs !== arrivalPs[fall] ||
      risePs !== arrivalPs[fall + 1] ||
      fallSlewPs !== slewPs[fall] ||
      riseSlewPs !== slewPs[fall + 1]
    );
  }
}

const between = (table: Float32Array, at: number, fraction: number): number =>
  mix(table[at], table[at + 1], fraction);
