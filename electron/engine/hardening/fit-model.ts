/**
 * The backward pass of the method `descriptor`, kept up to date. What a pulse on a net is worth depends only on the
 * gates after it, so a change is followed back through its fan-in cone and no further. No move changes the logic.
 */
import { unionOfSpans } from '../analyses/fit/descriptor/backward-pass.ts';
import { type EndpointWorth, endpointWorth } from '../analyses/fit/descriptor/endpoint-worth.ts';
import { UNSEEN_PATH } from '../analyses/fit/descriptor/path-weights.ts';
import { mix, sum } from '../base/arrays.ts';
import { LOAD_COUNT, PULSES_PER_ARC } from '../characterize/pulses/cell-pulses.ts';
import { loadedWith } from '../characterize/pulses/families.ts';
import {
  CATEGORY_COUNT,
  HEIGHTS,
  kindOf,
  PULSES_PER_KIND,
  PULSES_PER_NET,
  WIDTH_COUNT,
} from '../characterize/pulses/pulse-grid.ts';
import { cellOf, gateCount, netCount } from '../model/circuit/circuit.ts';
import { CellTables, siteValue } from './cell-tables.ts';
import type { Problem } from './problem.ts';
import type { Wiring } from './wiring.ts';

export class FitModel {
  readonly problem: Problem;
  readonly wiring: Wiring;
  readonly loadsFf: Float32Array;
  readonly tables: CellTables;
  /** For each gate, what a pulse on its output is worth. */
  readonly worths: EndpointWorth[];
  /** A dormant gate has the FIT that it would add. */
  readonly gateFit: Float64Array;
  /** For each gate and state: the FIT of its sites over what they would give at one endpoint, in every vector. */
  readonly stateWeight: Float32Array;
  /** For each net and rest value: the weight of its own endpoints, and that of all its paths. */
  readonly ownWeight: Float64Array;
  readonly pathWeight: Float64Array;
  /** For each net and rest value, the mean of its paths' delay and of the square. */
  private readonly moments: Float64Array;
  private readonly atEndpoints = new Map<number, EndpointWorth>();
  private readonly isStale: Uint8Array;

  /** `loadsFf` is a timer's, and changes with it. */
  constructor(problem: Problem, wiring: Wiring, loadsFf: Float32Array) {
    const { circuit, statistics } = problem;
    const gates = gateCount(circuit);
    const nets = netCount(circuit);
    this.problem = problem;
    this.wiring = wiring;
    this.loadsFf = loadsFf;
    this.tables = new CellTables(problem);
    const all = new Float32Array(2 * gates * PULSES_PER_NET);
    const row = (i: number): Float32Array => all.subarray(i * PULSES_PER_NET, (i + 1) * PULSES_PER_NET);
    this.worths = wiring.variants.map((_, gate) => ({ captured: row(2 * gate), wrong: row(2 * gate + 1) }));
    this.gateFit = new Float64Array(gates);
    this.stateWeight = new Float32Array(statistics.probability.length);
    this.moments = new Float64Array(4 * nets);
    this.isStale = new Uint8Array(gates).fill(1);
    this.ownWeight = new Float64Array(2 * nets).fill(UNSEEN_PATH);
    for (const net of circuit.endpointNet.filter((each) => each >= circuit.sourceCount)) {
      const gate = net - circuit.sourceCount;
      for (const [state, value] of cellOf(circuit, gate).truth.entries())
        this.ownWeight[2 * net + value] += statistics.probability[statistics.stateStart[gate] + state];
    }
    this.pathWeight = this.ownWeight.slice();
    for (const [gate, cell] of circuit.gateCell.entries())
      for (const { state, pin } of this.tables.arcs[cell])
        this.pathWeight[2 * circuit.pinNet[circuit.pinStart[gate] + pin] + ((state >> pin) & 1)] +=
          statistics.endpoints[statistics.stateStart[gate] + state];
  }

  /** Call it when a net has another driver, load or filter. */
  touch(net: number): void {
    const gate = net - this.problem.circuit.sourceCount;
    if (gate >= 0) this.isStale[gate] = 1;
  }

  /** Of the logic. */
  fit(): number {
    const { pinStart, pinNet } = this.problem.circuit;
    const { isStale } = this;
    for (let gate = isStale.lastIndexOf(1); gate >= 0; gate = isStale.lastIndexOf(1, gate)) {
      isStale[gate] = 0;
      this.gather(gate);
      this.rate(gate);
      for (let slot = pinStart[gate]; slot < pinStart[gate + 1]; slot++) this.touch(pinNet[slot]);
    }
    return sum(this.gateFit.filter((_, gate) => !this.wiring.isDormant[gate]));
  }

  atEndpoint(filterPs = 0): EndpointWorth {
    const { widthsPs, settings } = this.problem;
    const worth = this.atEndpoints.get(filterPs) ?? endpointWorth(widthsPs, settings, filterPs);
    this.atEndpoints.set(filterPs, worth);
    return worth;
  }

  private gather(gate: number): void {
    const { circuit } = this.problem;
    const net = circuit.sourceCount + gate;
    const { captured, wrong } = this.worths[gate];
    const own = this.atEndpoint((this.wiring.filters[net] ?? circuit.netFilters?.get(net))?.widthPs);
    for (let value = 0; value < 2; value++) {
      const share = this.ownWeight[2 * net + value] / this.pathWeight[2 * net + value];
      for (let pulse = value * PULSES_PER_ARC; pulse < (value + 1) * PULSES_PER_ARC; pulse++) {
        captured[pulse] = share * own.captured[pulse];
        wrong[pulse] = share * own.wrong[pulse];
      }
    }
    this.moments.fill(0, 4 * net, 4 * net + 4);
    for (let at = circuit.readerStart[net]; at < circuit.readerStart[net + 1]; at++) {
      const reader = circuit.readerGate[at];
      this.gatherFrom(gate, reader, this.wiring.readerSlot[at] - circuit.pinStart[reader]);
    }
  }

  private gatherFrom(gate: number, reader: number, input: number): void {
    const { problem, moments, tables } = this;
    const { statistics, circuit } = problem;
    const { cell, pinOf, states } = this.wiring.variants[reader];
    const net = circuit.sourceCount + gate;
    const output = circuit.sourceCount + reader;
    const { pulses, load, fraction, beyond } = loadedWith(problem.pulses[cell], this.loadsFf[output]);
    const arcs = tables.arcs[cell];
    for (let i = 0; i < arcs.length; i++) {
      const { state, pin } = arcs[i];
      const paths = statistics.endpoints[statistics.stateStart[reader] + states[state]];
      if (pin !== pinOf[input] || paths === 0) continue;
      const from = (state >> pin) & 1;
      const to = problem.cells[cell].truth[state];
      const row = i * LOAD_COUNT + load;
      const share = paths / this.pathWeight[2 * net + from];
      const delayPs = Math.max(0, mix(pulses.delaysPs[row], pulses.delaysPs[row + 1], beyond));
      const onwardPs = moments[4 * output + 2 * to];
      const squared = moments[4 * output + 2 * to + 1];
      moments[4 * net + 2 * from] += share * (delayPs + onwardPs);
      moments[4 * net + 2 * from + 1] += share * (squared + delayPs * (delayPs + 2 * onwardPs));
      for (let category = 0; category < CATEGORY_COUNT; category++)
        addOnward(
          this.worths[gate],
          kindOf(from, category) * PULSES_PER_KIND,
          this.worths[reader],
          kindOf(to, category + tables.stages[cell]) * PULSES_PER_KIND,
          pulses.transfers,
          2 * (row * PULSES_PER_ARC + category * PULSES_PER_KIND),
          fraction,
          share,
        );
    }
  }

  private rate(gate: number): void {
    const { problem, moments, stateWeight } = this;
    const { statistics, circuit, settings } = problem;
    const { cell, states } = this.wiring.variants[gate];
    const net = circuit.sourceCount + gate;
    const first = statistics.stateStart[gate];
    const strikes = this.tables.strikesOf(cell, this.loadsFf[net]);
    const sites = this.tables.sites[cell];
    const { captured, wrong } = this.worths[gate];
    const isSummed = problem.objective === 'endpoints';
    this.gateFit[gate] = 0;
    for (let site = 0, state = 0; state < states.length; state++) {
      const at = first + states[state];
      const reach = statistics.reach[at];
      const paths = statistics.endpoints[at];
      const meanAt = 4 * net + 2 * problem.cells[cell].truth[state];
      const spread = Math.sqrt(Math.max(0, moments[meanAt + 1] - moments[meanAt] ** 2)) / settings.clockPs;
      let plain = 0;
      let weighted = 0;
      for (; sites.at(site)?.state === state; site++) {
        const fit = paths > 0 ? siteValue(strikes, site, captured) : 0;
        if (fit === 0) continue;
        plain += fit;
        weighted += isSummed
          ? fit * paths
          : fit * reach * unionOfSpans(paths / reach, fit / siteValue(strikes, site, wrong), spread);
      }
      stateWeight[at] = plain > 0 ? weighted / plain : isSummed ? paths : reach;
      this.gateFit[gate] += weighted;
    }
  }
}

/** For each pulse of one kind on a pin, adds a share of what it is worth on the gate's output. The inner loop of hardening. */
function addOnward(
  { captured, wrong }: EndpointWorth,
  first: number,
  { captured: nextCaptured, wrong: nextWrong }: EndpointWorth,
  nextFirst: number,
  transfers: Float32Array,
  light: number,
  fraction: number,
  share: number,
): void {
  const heavy = light + 2 * PULSES_PER_ARC;
  const lastRow = HEIGHTS.length - 2;
  for (let pulse = 0; pulse < PULSES_PER_KIND; pulse++) {
    const width = mix(transfers[light + 2 * pulse], transfers[heavy + 2 * pulse], fraction);
    if (width === 0) continue;
    const height = mix(transfers[light + 2 * pulse + 1], transfers[heavy + 2 * pulse + 1], fraction);
    const column = Math.min(width | 0, WIDTH_COUNT - 2);
    const row = Math.min(height | 0, lastRow);
    const low = nextFirst + row * WIDTH_COUNT + column;
    const high = low + WIDTH_COUNT;
    const right = width - column;
    const upper = share * (height - row);
    const lower = share - upper;
    captured[first + pulse] +=
      lower * mix(nextCaptured[low], nextCaptured[low + 1], right) +
      upper * mix(nextCaptured[high], nextCaptured[high + 1], right);
    wrong[first + pulse] +=
      lower * mix(nextWrong[low], nextWrong[low + 1], right) +
      upper * mix(nextWrong[high], nextWrong[high + 1], right);
  }
}
