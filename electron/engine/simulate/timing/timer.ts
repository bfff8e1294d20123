/**
 * Incremental static timing for setup, on one ideal clock. This is the usual block-based method, in a design of our
 * own: each net keeps its latest rising and its latest falling edge, and after a change only the nets whose inputs
 * have moved are timed again. Constants are propagated. It finds no false paths, checks no hold times, knows no clock
 * skew, and takes a latch for a flip-flop.
 *
 * Edge `2 * net + value` is the one that leaves the net at that value. net-loads.ts says what a slot is.
 */
import type { Filter } from '../../../api/changes.ts';
import { highest, intervalOf } from '../../base/index.ts';
import type { CellBinding } from '../../model/circuit/cell-binding.ts';
import { type Circuit, gateCount, netCount } from '../../model/circuit/circuit.ts';
import { type CellTiming, DELAY_PER_SLEW, delayAt } from './delay-table.ts';
import { netLoadFf } from './net-loads.ts';
import { type Launch, launchedInto, type PathEnds } from './path-ends.ts';

/** What may change between two updates. Its owner reports a change by `rewire` or `reload`; a filter needs neither. */
export interface TimedWiring {
  /** For each gate. */
  variants: CellBinding[];
  /** The next three are for each net. One with a launch starts a path, even if the circuit has a gate before it. */
  launches: (Launch | undefined)[];
  fixedFf: ArrayLike<number>;
  /** These come on top of the filters that the design has. */
  filters: (Filter | undefined)[];
  readerSlot: Int32Array;
}

export interface TimingTables {
  cells: CellTiming[];
  /** Whether a net takes the worst slew of all its arcs, as in sign-off timers, or that of the latest one. */
  keepsWorstSlew: boolean;
  /** For each net, a correction to its fixed load. */
  moreFf?: Float32Array;
}

export class Timer {
  readonly circuit: Circuit;
  readonly ends: PathEnds;
  readonly tables: TimingTables;
  readonly wiring: TimedWiring;
  /** For each net. */
  readonly loadsFf: Float32Array;
  /** These three are for each edge. An edge that never comes arrives at -Infinity. */
  readonly arrivalPs: Float64Array;
  readonly slewPs: Float32Array;
  readonly psPerFf: Float32Array;
  /** A net after the circuit's last, on which `timeGate` can try a cell without disturbing the others. */
  readonly spareNet: number;
  /** What `listArcs` found, in columns. `arc` is a place among the cell's arcs, `from` an edge and `to` a value. */
  readonly arcs: Record<'arc' | 'slot' | 'from' | 'to', Int32Array> &
    Record<'slewPs' | 'psPerFf', Float32Array> & { delayPs: Float64Array };
  /** How often it has timed a gate, which measures effort alike on every machine, and has read a table. */
  readonly counts = { gates: 0, lookups: 0, extrapolations: 0 };
  private readonly slotFf: Float32Array;
  /** For each net, 1 if it must be timed again. None before `firstStale` must. */
  private readonly isStale: Uint8Array;
  private firstStale = 0;

  constructor(circuit: Circuit, ends: PathEnds, tables: TimingTables, wiring: TimedWiring) {
    const nets = netCount(circuit);
    const mostArcs = highest(tables.cells.map(({ arcs }) => arcs.length));
    this.circuit = circuit;
    this.ends = ends;
    this.tables = tables;
    this.wiring = wiring;
    this.spareNet = nets;
    this.loadsFf = new Float32Array(nets);
    this.arrivalPs = new Float64Array(2 * (nets + 1)).fill(-Infinity);
    this.slewPs = new Float32Array(2 * (nets + 1));
    this.psPerFf = new Float32Array(2 * (nets + 1));
    this.arcs = {
      arc: new Int32Array(mostArcs),
      slot: new Int32Array(mostArcs),
      from: new Int32Array(mostArcs),
      to: new Int32Array(mostArcs),
      delayPs: new Float64Array(mostArcs),
      slewPs: new Float32Array(mostArcs),
      psPerFf: new Float32Array(mostArcs),
    };
    this.slotFf = new Float32Array(circuit.pinNet.length);
    this.isStale = new Uint8Array(nets);
    for (let gate = 0; gate < gateCount(circuit); gate++)
      for (let slot = circuit.pinStart[gate]; slot < circuit.pinStart[gate + 1]; slot++)
        this.slotFf[slot] = this.pinFf(wiring.variants[gate], slot - circuit.pinStart[gate]);
    for (let net = 0; net < nets; net++) this.reload(net);
  }

  pinFf({ cell, pinOf }: CellBinding, input: number): number {
    return this.tables.cells[cell].pinFf[pinOf[input]];
  }

  /** Call it when a gate has another cell, or its pins in another order. */
  rewire(gate: number): void {
    const { pinStart, pinNet, sourceCount } = this.circuit;
    for (let slot = pinStart[gate]; slot < pinStart[gate + 1]; slot++) {
      this.slotFf[slot] = this.pinFf(this.wiring.variants[gate], slot - pinStart[gate]);
      this.reload(pinNet[slot]);
    }
    this.touch(sourceCount + gate);
  }

  /** Call it when a net has another fixed load or launch. */
  reload(net: number): void {
    const fixedFf = this.wiring.fixedFf[net] + (this.tables.moreFf?.[net] ?? 0);
    this.loadsFf[net] = netLoadFf(this.circuit, this.wiring.readerSlot, this.slotFf, net, fixedFf);
    this.touch(net);
  }

  /** Brings the arrival times up to date. Nets are in topological order, so one sweep does it. */
  update(): void {
    const { readerStart, readerGate, sourceCount } = this.circuit;
    const { isStale } = this;
    for (let net = isStale.indexOf(1, this.firstStale); net >= 0; net = isStale.indexOf(1, net)) {
      isStale[net] = 0;
      if (!this.retime(net)) continue;
      for (let at = readerStart[net]; at < readerStart[net + 1]; at++)
        isStale[sourceCount + readerGate[at]] = 1;
    }
    this.firstStale = isStale.length;
  }

  /** The delay of an endpoint's filter, or 0. */
  filterPs(endpoint: number): number {
    const added = this.wiring.filters[this.circuit.endpointNet[endpoint]];
    return this.ends.filterPs[endpoint] + (added?.delayPs ?? 0);
  }

  /** The latest arrival at an endpoint, behind its filter. */
  arrivalAt(endpoint: number): number {
    const edge = 2 * this.circuit.endpointNet[endpoint];
    return Math.max(this.arrivalPs[edge], this.arrivalPs[edge + 1]) + this.filterPs(endpoint);
  }

  /** Updates, and returns the latest arrival and the least slack. The slack is null if no endpoint ever changes. */
  worst(): { delayPs: number; slackPs: number | null } {
    this.update();
    let delayPs = 0;
    let slackPs = Infinity;
    for (const [endpoint, requiredPs] of this.ends.requiredPs.entries()) {
      delayPs = Math.max(delayPs, this.arrivalAt(endpoint));
      slackPs = Math.min(slackPs, requiredPs - this.arrivalAt(endpoint));
    }
    return { delayPs, slackPs: slackPs === Infinity ? null : slackPs };
  }

  /** Fills `arcs` with those that an edge can take through this cell in the gate's place, and returns their number. */
  listArcs(gate: number, { cell, inputOn, states }: CellBinding = this.wiring.variants[gate]): number {
    const { pinStart, pinNet, sourceCount } = this.circuit;
    const { netValue, fixedInputs, highInputs } = this.ends.constants;
    if (netValue[sourceCount + gate] >= 0) return 0;
    const { arcs, counts } = this;
    const table = this.tables.cells[cell];
    const loadFf = this.loadsFf[sourceCount + gate];
    const load = intervalOf(table.loadsFf, loadFf);
    let count = 0;
    for (let i = 0; i < table.arcs.length; i++) {
      const arc = table.arcs[i];
      const slot = pinStart[gate] + inputOn[arc.pin];
      const from = 2 * pinNet[slot] + arc.from;
      if (this.arrivalPs[from] === -Infinity) continue;
      if (arc.state >= 0 && (states[arc.state] & fixedInputs[gate]) !== highInputs[gate]) continue;
      const { delayPs, slewPs, psPerFf, isExtrapolated } = delayAt(
        table,
        arc,
        loadFf,
        this.slewPs[from],
        load,
      );
      if (Number.isNaN(delayPs)) continue;
      if (isExtrapolated) counts.extrapolations++;
      arcs.arc[count] = i;
      arcs.slot[count] = slot;
      arcs.from[count] = from;
      arcs.to[count] = arc.to;
      arcs.delayPs[count] = delayPs;
      arcs.slewPs[count] = slewPs;
      arcs.psPerFf[count++] = psPerFf;
    }
    counts.gates++;
    counts.lookups += count;
    return count;
  }

  /**
   * Writes to `net` the edges that this cell makes in the gate's place. `moreFf` is for a cell that is only tried: it
   * has the load that each input would gain, which delays that input by a first-order estimate.
   */
  timeGate(gate: number, variant: CellBinding, net: number, moreFf?: Float64Array): void {
    const { arrivalPs, slewPs, psPerFf, arcs } = this;
    arrivalPs[2 * net] = arrivalPs[2 * net + 1] = -Infinity;
    slewPs[2 * net] = slewPs[2 * net + 1] = 0;
    for (let i = 0, count = this.listArcs(gate, variant); i < count; i++) {
      const from = arcs.from[i];
      const to = 2 * net + arcs.to[i];
      const shiftPs = moreFf ? moreFf[arcs.slot[i] - this.circuit.pinStart[gate]] * psPerFf[from] : 0;
      const viaPs = arrivalPs[from] + shiftPs + arcs.delayPs[i];
      const isLatest = viaPs > arrivalPs[to];
      if (this.tables.keepsWorstSlew ? arcs.slewPs[i] > slewPs[to] : isLatest) slewPs[to] = arcs.slewPs[i];
      if (!isLatest) continue;
      arrivalPs[to] = viaPs;
      psPerFf[to] = arcs.psPerFf[i];
    }
  }

  private touch(net: number): void {
    this.isStale[net] = 1;
    this.firstStale = Math.min(this.firstStale, net);
  }

  /** Returns whether an arrival time or a slew of the net has moved. */
  private retime(net: number): boolean {
    const { arrivalPs, slewPs } = this;
    const fall = 2 * net;
    const fallPs = arrivalPs[fall];
    const risePs = arrivalPs[fall + 1];
    const fallSlewPs = slewPs[fall];
    const riseSlewPs = slewPs[fall + 1];
    const launch = this.wiring.launches[net];
    const gate = net - this.circuit.sourceCount;
    if (!launch) this.timeGate(gate, this.wiring.variants[gate], net);
    else if (this.ends.constants.netValue[net] < 0) {
      const now = launchedInto(launch, this.loadsFf[net]);
      const loaded = launchedInto(launch, this.loadsFf[net] + 1);
      const laterPs = loaded.arrivalPs - now.arrivalPs + DELAY_PER_SLEW * (loaded.slewPs - now.slewPs);
      arrivalPs.fill(now.arrivalPs, fall, fall + 2);
      slewPs.fill(now.slewPs, fall, fall + 2);
      this.psPerFf.fill(laterPs, fall, fall + 2);
    }
    return (
      fallPs !== arrivalPs[fall] ||
      risePs !== arrivalPs[fall + 1] ||
      fallSlewPs !== slewPs[fall] ||
      riseSlewPs !== slewPs[fall + 1]
    );
  }
}
