/** The calls about one gate and one strike. A strike takes under a millisecond, so they need no threads. */
import type { Request, Result } from '../api/contract.ts';
import { describeState } from '../engine/cells/cell.ts';
import { cellOf, type Design, netCount } from '../engine/circuit/circuit.ts';
import { coneOf } from '../engine/circuit/cone.ts';
import { InputError, quoted } from '../engine/input-error.ts';
import { LANES, type Probe } from '../engine/kernels.ts';
import { describeTraces } from '../engine/pulses/traces.ts';
import { captureChance, captureSpans } from '../engine/ser/capture.ts';
import { GateTables } from '../engine/ser/gate-tables.ts';
import { likeliestStrikes } from '../engine/ser/likeliest-strikes.ts';
import { eventReader } from '../engine/transient/named-events.ts';
import { pulsePath } from '../engine/transient/pulse-path.ts';
import {
  type StrikeEvent,
  StrikeSimulator,
  waveformsOf,
  type WrongNets,
  wrongNets,
} from '../engine/transient/strike-simulator.ts';
import { gateLoadsFf, type Subject, transientModel } from '../engine/transient/transient-model.ts';
import { wrongEndpoints } from './analysis.ts';
import { type Context, DEFAULT_SEED } from './workspace.ts';

const MAX_PATH_TRACES = 5;
/** In time constants of the strike: how long its own cell is followed, and ngspice after the last edge. */
const SHOWN_TAUS = 12;
const SPICE_TAIL_TAUS = 5;

interface Bench {
  settingsKey: string;
  simulator: StrikeSimulator;
  tables: GateTables;
  fixedFf: Float32Array;
  shapes: Float32Array;
  readEvent: ReturnType<typeof eventReader>;
}

const benches = new WeakMap<Design, Bench>();

async function benchFor(subject: Subject): Promise<Bench> {
  const { design, settings, characterizer } = subject;
  const settingsKey = JSON.stringify(settings);
  const known = benches.get(design);
  if (known?.settingsKey === settingsKey) return known;
  const model = await transientModel(subject);
  const pulses = await characterizer.pulses(design.circuit.cells);
  const bench = {
    settingsKey,
    simulator: new StrikeSimulator(model),
    tables: new GateTables({ circuit: design.circuit, pulses, loadsFf: gateLoadsFf(model), settings }),
    fixedFf: model.fixedFf,
    shapes: (await characterizer.shapes()).shapes,
    readEvent: eventReader(design),
  };
  benches.set(design, bench);
  return bench;
}

/** Simulates an event, and follows its pulse to the chosen endpoint, or else to the likeliest one. */
function follow(
  { design, settings }: Subject,
  { simulator }: Bench,
  event: StrikeEvent,
  chosen?: string,
): { wrong: WrongNets; path: number[]; endpoint?: string } {
  simulator.block.simulateVectors([event.vector]);
  const wrong = wrongNets(simulator.run({ lane: 0, strikes: event.strikes }));
  const endpoints = rankedEndpoints({ design, settings }, wrong);
  const end = endpoints.find(({ name }) => name === chosen) ?? endpoints.at(0);
  return {
    wrong,
    endpoint: end?.name,
    path: pulsePath(simulator.block, event.strikes[0].gate, wrong, end?.net),
  };
}

function rankedEndpoints(
  { design, settings }: Pick<Subject, 'design' | 'settings'>,
  wrong: WrongNets,
): (Result<'waveforms'>['endpoints'][number] & { net: number })[] {
  const endpoints = wrongEndpoints(design, wrong).map((endpoint) => ({
    ...endpoint,
    spansPs: captureSpans(endpoint.wrongPs, settings),
    capture: captureChance(endpoint.wrongPs, settings),
  }));
  return endpoints.sort((a, b) => b.capture - a.capture);
}

export async function inspectGate(
  request: Request<'inspectGate'>,
  { workspace, job }: Context,
): Promise<Result<'inspectGate'>> {
  const subject = workspace.subject(request, job);
  const { design, settings } = subject;
  const instance = design.instances.find(({ name }) => name === request.gate);
  if (!instance) throw new InputError(`there is no gate ${quoted(request.gate)}`, { file: design.file });
  const bench = await benchFor(subject);
  const likeliest = likeliestStrikes(
    bench.simulator,
    bench.tables,
    instance.gates,
    settings,
    request.seed ?? DEFAULT_SEED,
  );
  const sites = likeliest.map(({ strike, vector, family: { site, criticalFc } }) => {
    const cell = cellOf(design.circuit, strike.gate);
    const names = {
      instance: design.gateNames[strike.gate],
      node: cell.nodes[site.node],
      state: describeState(cell, site.state),
    };
    return {
      ...names,
      junction: site.junction,
      chargeFc: strike.chargeFc,
      vector,
      areaUm2: site.areaUm2,
      criticalFc,
    };
  });
  const path = likeliest
    .slice(0, 1)
    .flatMap(({ vector, strike }) => follow(subject, bench, { vector, strikes: [strike] }).path);
  return {
    sites,
    cone: coneOf(
      design,
      instance.gates,
      path.map((net) => net - design.circuit.sourceCount),
    ),
  };
}

/** The table engine always chooses the traces, so that ngspice's can be laid over them. */
export async function waveforms(
  request: Request<'waveforms'>,
  { workspace, job }: Context,
): Promise<Result<'waveforms'>> {
  const subject = workspace.subject(request, job);
  const { design, settings } = subject;
  const { circuit } = design;
  const bench = await benchFor(subject);
  const { block } = bench.simulator;
  const event = bench.readEvent(request.event, ['event']);
  const [struck] = event.strikes;
  const { path, endpoint, ...byTable } = follow(subject, bench, event, request.endpoint);
  const depths = [...(struck.node > 0 ? [-1] : []), ...thinned(path.length)];
  const probes = depths.map((depth): Probe =>
    depth < 0 ? { net: path[0], node: struck.node } : { net: path[depth], node: 0 },
  );
  const awakeUntilPs = SHOWN_TAUS * settings.tauPs;
  // Another call may use the block while ngspice runs, so all that needs it comes first.
  const flippedCounts = new Int32Array(LANES);
  block.kernel.countFlipped(block.values, struck.gate, flippedCounts);
  const values = (request.nets ?? [])
    .filter((net) => net < netCount(circuit))
    .map((net) => ({ net, value: block.valueOf(net, 0) }));
  const outcome = bench.simulator.run({ lane: 0, strikes: event.strikes, probes, awakeUntilPs });
  const lastEdgePs = outcome.crossings.reduce((last, value, i) => (i % 2 ? Math.max(last, value) : last), 0);
  const stopPs = Math.ceil(lastEdgePs + SPICE_TAIL_TAUS * settings.tauPs);
  const inSpice = { circuit, fixedFf: bench.fixedFf, conditions: settings, event, probes, stopPs };
  const { wrong, waveforms: probed } =
    request.engine === 'ngspice'
      ? await job.run('strikeInNgspice', inSpice)
      : { wrong: byTable.wrong, waveforms: waveformsOf(outcome, probes) };

  const endpoints = rankedEndpoints(subject, wrong);
  const capture = captureChance(
    endpoints.flatMap(({ wrongPs }) => wrongPs),
    settings,
  );
  const outcomeOf = (): Result<'waveforms'>['outcome'] => {
    if (endpoints.length > 0) return capture > 0 ? 'captured' : 'missesWindow';
    if (!wrong.has(path[0])) return 'belowCritical';
    return flippedCounts[0] > 0 ? 'attenuated' : 'logicallyMasked';
  };
  const traced = depths.map((depth, i) => ({ depth, probe: probes[i], waveform: probed[i] }));
  return {
    ...describeTraces(design, settings, bench.shapes, struck, traced),
    ...{ vdd: settings.vdd, endpoint, capture, outcome: outcomeOf() },
    endpoints: endpoints.map(({ name, wrongPs, spansPs, capture: own }) => ({
      name,
      wrongPs,
      spansPs,
      capture: own,
    })),
    nets: values.map(({ net, value }) => ({ net, value, isWrong: wrong.has(net) })),
  };
}

/** Places along a path: the first three, where a pulse changes its shape most, then the middle and the end. */
function thinned(length: number): number[] {
  return length <= MAX_PATH_TRACES
    ? [...Array(length).keys()]
    : [0, 1, 2, Math.floor((length + 1) / 2), length - 1];
}
