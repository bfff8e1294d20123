/** These handlers simulate one strike, and give or export its waveforms. */
import type { Request } from '../api/contract.ts';
import type { WAVEFORM_CALLS, Waveforms } from '../api/inspection.ts';
import { describeTraces } from '../engine/analyses/inspection/traces.ts';
import { LANES, range } from '../engine/base/index.ts';
import type { DesignContext } from '../engine/characterize/design-context.ts';
import { captureProbability, captureSpans } from '../engine/model/capture.ts';
import { cellOf, netCount } from '../engine/model/circuit/circuit.ts';
import { stockDeckTask } from '../engine/simulate/spice/stock-deck.ts';
import { type SpiceStrike, strikeInNgspiceTask } from '../engine/simulate/spice/strike-deck.ts';
import type { Probe } from '../engine/simulate/transient/kernel.ts';
import { pulsePath, pulseStops, wrongEndpoints } from '../engine/simulate/transient/pulse-path.ts';
import { type WrongNets, wrongNets } from '../engine/simulate/transient/strike-simulator.ts';
import { curveUntil, waveformsOf } from '../engine/simulate/transient/waveform.ts';
import { ENDPOINTS_PER_PAGE } from '../presentation/strike-times.ts';
import { fileNameOf } from '../store/exchange.ts';
import { simulatorFor } from './simulator-cache.ts';
import type { ActiveCall, Handlers } from './workspace.ts';

const BIT_0 = '0'.charCodeAt(0);
const MAX_PATH_TRACES = 5;
/** In time constants of the strike: how long its own cell is followed, and ngspice after the last edge. */
const SHOWN_TAUS = 12;
const SPICE_TAIL_TAUS = 5;

function rankedEndpoints(
  { design, settings }: DesignContext,
  wrong: WrongNets,
): (Waveforms['endpoints'][number] & { net: number })[] {
  return wrongEndpoints(design, wrong)
    .map((endpoint) => ({
      ...endpoint,
      spansPs: captureSpans(endpoint.wrongPs, settings),
      capture: captureProbability(endpoint.wrongPs, settings),
    }))
    .sort((a, b) => b.capture - a.capture);
}

/** The table engine always chooses the traces, so that ngspice's can be laid over them. */
async function simulate(
  request: Request<'waveforms'>,
  { workspace, job }: ActiveCall,
): Promise<{ shown: Waveforms; inSpice: SpiceStrike }> {
  const context = await workspace.designs.context(request, job);
  const { design, settings } = context;
  const { circuit } = design;
  const { simulator, readEvent, fixedFf, shapes } = await simulatorFor(context);
  const { block } = simulator;
  const event = readEvent(request.event, ['event']);
  const { strikes } = event;

  // Another call may use the block while ngspice runs, so all that needs it comes first.
  block.simulateVectors([event.vector]);
  const awakeUntilPs = SHOWN_TAUS * settings.tauPs;
  const byTable = wrongNets(simulator.run({ lane: 0, strikes, awakeUntilPs }));
  const reached = rankedEndpoints(context, byTable);
  const end = reached.find(({ name }) => name === request.endpoint) ?? reached.at(0);
  const path = pulsePath(
    block,
    strikes.map(({ gate }) => gate),
    byTable,
    end?.net,
  );
  const [struck] = strikes;
  const state = block.stateOf(struck.gate, 0);
  const criticalFc = request.withCritical ? simulator.criticalChargeFc(0, struck) : undefined;
  const flippedCounts = new Int32Array(LANES);
  block.kernel.countFlipped(block.values, struck.gate, flippedCounts);
  const atRest = {
    state,
    path,
    criticalFc: criticalFc === Infinity ? null : criticalFc,
    isSensitive: cellOf(circuit, struck.gate).sites[state].some(
      ({ node, junction }) => node === struck.node && junction === struck.junction,
    ),
    values: Buffer.from(
      new Uint8Array(netCount(circuit)).map((_, net) => BIT_0 + block.valueOf(net, 0)),
    ).toString(),
    stops: pulseStops(design, block, byTable),
  };

  // The strike that the path starts from comes last, so that the last trace is the path's end.
  const leading = strikes.find(({ gate }) => circuit.sourceCount + gate === path[0]) ?? struck;
  const followed = [...strikes.filter((each) => each !== leading), leading].flatMap((each) => {
    const nets = each === leading ? path : [circuit.sourceCount + each.gate];
    return [...(each.node > 0 ? [-1] : []), ...thinned(nets.length)].map((depth) => ({
      struck: each,
      depth,
      probe: depth < 0 ? { net: nets[0], node: each.node } : { net: nets[depth], node: 0 },
    }));
  });
  const first = (request.endpointPage ?? Infinity) * ENDPOINTS_PER_PAGE;
  const endpointNets = reached.slice(first, first + ENDPOINTS_PER_PAGE).map(({ net }) => net);
  const probes = [
    ...followed.map(({ probe }): Probe => probe),
    ...endpointNets.map((net) => ({ net, node: 0 })),
  ];
  const outcome = simulator.run({ lane: 0, strikes, probes, awakeUntilPs });
  const lastEdgePs = outcome.crossings.reduce((last, value, i) => (i % 2 ? Math.max(last, value) : last), 0);
  const stopPs = Math.ceil(lastEdgePs + SPICE_TAIL_TAUS * settings.tauPs);
  const inSpice = { circuit, fixedFf, conditions: settings, event, probes, stopPs };
  const { wrong, waveforms: probed } =
    request.engine === 'ngspice'
      ? await job.run(strikeInNgspiceTask, inSpice)
      : { wrong: byTable, waveforms: waveformsOf(outcome, probes) };

  const endpoints = rankedEndpoints(context, wrong).map(({ net, ...endpoint }, rank) => ({
    ...endpoint,
    volts:
      rank >= first && rank < first + ENDPOINTS_PER_PAGE && endpointNets.includes(net)
        ? curveUntil(probed[followed.length + endpointNets.indexOf(net)], stopPs)
        : undefined,
  }));
  const capture = captureProbability(
    endpoints.flatMap(({ wrongPs }) => wrongPs),
    settings,
  );
  const outcomeOf = (): Waveforms['outcome'] => {
    if (endpoints.length > 0) return capture > 0 ? 'captured' : 'missesWindow';
    if (!wrong.has(path[0])) return 'belowCritical';
    return flippedCounts[0] > 0 ? 'attenuated' : 'logicallyMasked';
  };
  const { currentsMa, ...traces } = describeTraces(
    design,
    settings,
    shapes,
    followed.map((each, i) => ({ ...each, waveform: probed[i] })),
  );
  const [currentMa, ...furtherCurrentsMa] = strikes.flatMap((each) => currentsMa.get(each) ?? []);
  const shown = {
    ...traces,
    currentMa,
    furtherCurrentsMa,
    vdd: settings.vdd,
    clockPs: settings.clockPs,
    endpoint: end?.name,
    endpoints,
    capture,
    outcome: outcomeOf(),
    ...atRest,
    wrongNets: [...wrong.keys()],
  };
  return { shown, inSpice };
}

/** Places along a path: the first three, where a pulse changes its shape most, then the middle and the end. */
const thinned = (length: number): number[] =>
  length <= MAX_PATH_TRACES ? range(length) : [0, 1, 2, Math.floor((length + 1) / 2), length - 1];

export const WAVEFORM_HANDLERS: Handlers<typeof WAVEFORM_CALLS> = {
  waveforms: async (request, call) => (await simulate(request, call)).shown,

  async exportWaveforms(request, call) {
    const { format, event } = request;
    const { shown, inSpice } = await simulate({ ...request, endpointPage: undefined }, call);
    const files = await import('../presentation/reports/waveform-files.ts');
    const text =
      format === 'deck'
        ? await call.job.run(stockDeckTask, { strike: inSpice, names: shown.traces.map(({ name }) => name) })
        : { csv: files.waveformsCsv, raw: files.waveformsRaw, svg: files.waveformsSvg }[format](shown);
    return {
      fileName: fileNameOf(`strike-${event.strikes[0].instance}`, format === 'deck' ? 'sp' : format),
      text,
    };
  },
};
