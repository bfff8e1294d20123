/**
 * The timing report: the arrival time and the slack at each endpoint, and the latest path to one of them. It runs the
 * timer of simulate/timing once, on the simulated delay tables and never on Liberty's, and has that timer's limits.
 */
import type { Timing } from '../../../api/timing.ts';
import { defineStatistic, InputError, quoted } from '../../base/index.ts';
import type { DesignContext } from '../../characterize/design-context.ts';
import { fixedLoadsFf } from '../../characterize/transient-model.ts';
import { ownBindings } from '../../model/circuit/cell-binding.ts';
import { cellOf, type Design } from '../../model/circuit/circuit.ts';
import { filterCellName } from '../../model/circuit/filters.ts';
import { describeState } from '../../model/library/cell.ts';
import { readerSlots } from '../../simulate/timing/net-loads.ts';
import { pathEnds } from '../../simulate/timing/path-ends.ts';
import { Timer } from '../../simulate/timing/timer.ts';

const extrapolatedDelays = defineStatistic(
  'timing.extrapolatedDelays',
  'Gate delays that were extrapolated, because the load or the input slew lay outside the table',
);

/** `probabilities` say which bits are held at 0 or 1. The path is that to `endpoint`, by default the one with the least slack. */
export async function staticTiming(
  context: DesignContext,
  probabilities: Float32Array,
  endpoint?: string,
): Promise<Timing> {
  const { design, settings, library, warnings } = context;
  const timer = await timerOf(context, probabilities);
  const { delayPs, slackPs } = timer.worst();
  // Tracing the path reads the tables again, so the counts are taken first.
  const statistics = [extrapolatedDelays(timer.counts.extrapolations, timer.counts.lookups)];
  const endpoints = timer.ends.requiredPs.map((requiredPs, i) => {
    const { name } = design.endpoints[i];
    const arrivalPs = timer.arrivalAt(i);
    return arrivalPs > -Infinity
      ? { name, arrivalPs, requiredPs, slackPs: requiredPs - arrivalPs }
      : { name, arrivalPs: null, requiredPs, slackPs: null };
  });
  endpoints.sort((a, b) => (a.slackPs ?? Number.MAX_VALUE) - (b.slackPs ?? Number.MAX_VALUE));
  const end = endpoint ?? endpoints.at(0)?.name;
  const place = design.endpoints.findIndex(({ name }) => name === end);
  if (endpoint !== undefined && place < 0)
    throw new InputError(`there is no endpoint ${quoted(endpoint)}`, { file: design.file });
  return {
    name: design.name,
    library: library.name,
    clockPs: settings.clockPs,
    endpoints,
    endpoint: end,
    delayPs,
    slackPs,
    path: place < 0 ? [] : pathToEndpoint(timer, design, place),
    warnings,
    statistics,
  };
}

async function timerOf(context: DesignContext, probabilities: Float32Array): Promise<Timer> {
  const { circuit } = context.design;
  const ends = pathEnds(context, probabilities);
  const own = ownBindings(circuit);
  const wiring = {
    variants: Array.from(circuit.gateCell, (cell) => own[cell]),
    launches: ends.launches,
    fixedFf: await fixedLoadsFf(context),
    filters: [],
    readerSlot: readerSlots(circuit),
  };
  const cells = await context.characterizer.delays(circuit.cells);
  return new Timer(circuit, ends, { cells, keepsWorstSlew: false }, wiring);
}

/** An endpoint's filter is shown as the last cell of its path. */
function pathToEndpoint(timer: Timer, design: Design, endpoint: number): Timing['path'] {
  const path = pathToNet(timer, design, design.circuit.endpointNet[endpoint]);
  const last = path.at(-1);
  const { name, filter } = design.endpoints[endpoint];
  if (last && filter)
    path.push({
      ...last,
      name,
      cell: filterCellName(filter),
      pin: 'A',
      state: undefined,
      delayPs: filter.delayPs,
      arrivalPs: timer.arrivalAt(endpoint),
    });
  return path;
}

/** Follows the later edge of a net back to its source. The path is empty if the net never changes. */
function pathToNet(
  timer: Timer,
  { circuit, netNames, gateNames, bitNames }: Design,
  end: number,
): Timing['path'] {
  const { arrivalPs, arcs } = timer;
  const path: Timing['path'] = [];
  for (
    let edge = 2 * end + Number(arrivalPs[2 * end + 1] > arrivalPs[2 * end]);
    arrivalPs[edge] > -Infinity;
  ) {
    const net = edge >> 1;
    const step = {
      net: netNames[net],
      isRising: edge % 2 === 1,
      arrivalPs: arrivalPs[edge],
      slewPs: timer.slewPs[edge],
      loadFf: timer.loadsFf[net],
    };
    const gate = net - circuit.sourceCount;
    if (gate < 0)
      return [
        { name: bitNames[circuit.sourceBit[net]], ...step, delayPs: step.arrivalPs },
        ...path.reverse(),
      ];
    // The timer does not remember which arc was the latest. It is the first that gives this arrival time.
    const latest = arcs.from
      .subarray(0, timer.listArcs(gate))
      .findIndex(
        (from, i) => arcs.to[i] === edge % 2 && arrivalPs[from] + arcs.delayPs[i] === step.arrivalPs,
      );
    const { state, pin } = timer.tables.cells[circuit.gateCell[gate]].arcs[arcs.arc[latest]];
    const cell = cellOf(circuit, gate);
    edge = arcs.from[latest];
    path.push({
      name: gateNames[gate],
      cell: cell.name,
      pin: cell.inputs[pin],
      state: describeState(cell, state),
      ...step,
      delayPs: step.arrivalPs - arrivalPs[edge],
    });
  }
  return path;
}
