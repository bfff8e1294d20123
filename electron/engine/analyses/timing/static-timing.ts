/**
 * Static timing for setup, on one ideal clock. Each net keeps its latest rising and falling edge, each with its own
 * slew. Constants are propagated; false paths are not found, and a latch counts as a flip-flop.
 */
import type { Timing } from '../../../api/timing.ts';
import { InputError, quoted } from '../../base/input-error.ts';
import type { DesignContext } from '../../characterize/design-context.ts';
import { netLoadsFf, transientModel } from '../../characterize/transient-model.ts';
import { cellOf, gateCount, inputsOf, netCount } from '../../model/circuit/circuit.ts';
import { filterCellName } from '../../model/circuit/filters.ts';
import { arcsOf, describeState } from '../../model/library/cell.ts';
import { type CellDelays, delayAt } from '../../simulate/timing/delay-table.ts';
import {
  constantNets,
  constantPins,
  type Launch,
  launchedInto,
  requiredTimesPs,
  sourceLaunches,
} from '../../simulate/timing/path-ends.ts';

/** `probabilities` say which bits are held at 0 or 1. The path is that to `endpoint`, by default the one with the least slack. */
export async function staticTiming(
  context: DesignContext,
  probabilities: Float32Array,
  endpoint?: string,
): Promise<Timing> {
  const { design, settings, characterizer, library } = context;
  const { circuit } = design;
  const loadsFf = netLoadsFf(await transientModel(context));
  const edges = new Edges(context, loadsFf, constantNets(circuit, probabilities));
  edges.launch(sourceLaunches(context));
  edges.propagate(await characterizer.delays(circuit.cells));

  const endpoints = requiredTimesPs(context).map((requiredPs, i) => {
    const name = design.endpoints[i].name;
    const arrivalPs =
      edges.arrivalPs[edges.latestOn(circuit.endpointNet[i])] + (design.endpoints[i].filter?.delayPs ?? 0);
    return arrivalPs > -Infinity
      ? { name, arrivalPs, requiredPs, slackPs: requiredPs - arrivalPs }
      : { name, arrivalPs: null, requiredPs, slackPs: null };
  });
  endpoints.sort((a, b) => (a.slackPs ?? Number.MAX_VALUE) - (b.slackPs ?? Number.MAX_VALUE));
  const end = endpoint ?? endpoints.at(0)?.name;
  const place = design.endpoints.findIndex(({ name }) => name === end);
  if (endpoint !== undefined && place < 0)
    throw new InputError(`there is no endpoint ${quoted(endpoint)}`, { file: design.file });
  const path = place < 0 ? [] : edges.pathTo(circuit.endpointNet[place]);
  const last = path.at(-1);
  const filter = place < 0 ? undefined : design.endpoints[place].filter;
  if (last && filter) {
    const { delayPs } = filter;
    const cell = filterCellName(filter);
    path.push({
      ...last,
      name: end ?? '',
      cell,
      pin: 'A',
      state: undefined,
      delayPs,
      arrivalPs: last.arrivalPs + delayPs,
    });
  }
  return {
    name: design.name,
    library: library.name,
    clockPs: settings.clockPs,
    endpoints,
    endpoint: end,
    delayPs: endpoints.reduce((latest, { arrivalPs }) => Math.max(latest, arrivalPs ?? 0), 0),
    slackPs: endpoints.at(0)?.slackPs ?? null,
    path,
    warnings: context.warnings,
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
  private readonly context: DesignContext;
  private readonly loadsFf: Float32Array;

  constructor(context: DesignContext, loadsFf: Float32Array, constant: Int8Array) {
    const count = netCount(context.design.circuit);
    this.context = context;
    this.loadsFf = loadsFf;
    this.arrivalPs = new Float64Array(2 * count).fill(-Infinity);
    this.slewPs = new Float32Array(2 * count);
    this.arc = new Int32Array(2 * count);
    this.constant = constant;
  }

  latestOn(net: number): number {
    return 2 * net + Number(this.arrivalPs[2 * net + 1] > this.arrivalPs[2 * net]);
  }

  launch(launches: Launch[]): void {
    for (const [net, launch] of launches.entries()) {
      if (this.constant[net] >= 0) continue;
      const { arrivalPs, slewPs } = launchedInto(launch, this.loadsFf[net]);
      this.arrivalPs.fill(arrivalPs, 2 * net, 2 * net + 2);
      this.slewPs.fill(slewPs, 2 * net, 2 * net + 2);
    }
  }

  propagate(delays: CellDelays[]): void {
    const { circuit } = this.context.design;
    const { arrivalPs, slewPs, constant } = this;
    const arcs = circuit.cells.map(arcsOf);
    for (let gate = 0; gate < gateCount(circuit); gate++) {
      const cell = circuit.gateCell[gate];
      const inputs = inputsOf(circuit, gate);
      const net = circuit.sourceCount + gate;
      const { truth } = circuit.cells[cell];
      const { fixed, ones } = constantPins(constant, inputs);
      for (let arc = 0; arc < arcs[cell].length; arc++) {
        const { state, pin } = arcs[cell][arc];
        const from = 2 * inputs[pin] + 1 - ((state >> pin) & 1);
        const to = 2 * net + 1 - truth[state];
        if ((state & fixed) !== ones || arrivalPs[from] === -Infinity) continue;
        const through = delayAt(delays[cell], arc, this.loadsFf[net], slewPs[from]);
        if (!(arrivalPs[from] + through.delayPs > arrivalPs[to])) continue;
        arrivalPs[to] = arrivalPs[from] + through.delayPs;
        slewPs[to] = through.slewPs;
        this.arc[to] = arc;
      }
    }
  }

  pathTo(end: number): Timing['path'] {
    const { circuit, netNames, gateNames, bitNames } = this.context.design;
    const path: Timing['path'] = [];
    for (let edge = this.latestOn(end); this.arrivalPs[edge] > -Infinity;) {
      const net = edge >> 1;
      const arrivalPs = this.arrivalPs[edge];
      const step = {
        net: netNames[net],
        isRising: edge % 2 === 1,
        arrivalPs,
        slewPs: this.slewPs[edge],
        loadFf: this.loadsFf[net],
      };
      const gate = net - circuit.sourceCount;
      if (gate < 0)
        return [{ name: bitNames[circuit.sourceBit[net]], ...step, delayPs: arrivalPs }, ...path.reverse()];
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
