/** These handlers rate the random-pattern testability of gates and of RTL. */
import type { Request } from '../api/contract.ts';
import {
  DEFAULT_TESTABILITY,
  type Testability,
  type TESTABILITY_CALLS,
  type TestabilityOptions,
} from '../api/testability.ts';
import { estimateDetection } from '../engine/analyses/testability/estimate.ts';
import { statementFigures } from '../engine/analyses/testability/statement-figures.ts';
import { statementGraph, withMarkedValues } from '../engine/analyses/testability/statement-graph.ts';
import { settleUnhit } from '../engine/analyses/testability/stuck-at-tests.ts';
import { withDefaults } from '../engine/base/index.ts';
import { readRtlText } from '../engine/formats/netlist-file.ts';
import { noConstraints } from '../engine/model/constraints.ts';
import { fanInCone, FIRST_BIT, type LogicGraph } from '../engine/model/logic/logic-graph.ts';
import { statedProbabilities, type Vectors } from '../engine/model/workload.ts';
import { DEFAULT_SEED } from './designs.ts';
import { logicDesign, stopwatch } from './logic-design.ts';
import { elaborated, needsSynthesis, placeOf, rtlDesign } from './rtl-design.ts';
import type { ActiveCall, Handlers } from './workspace.ts';

type Options = TestabilityOptions & { seed: number };

interface ProbedGraph {
  graph: LogicGraph;
  vectors?: Vectors;
  nets: { net: number; name: string; gate?: string; constant?: number }[];
}

export const TESTABILITY_HANDLERS: Handlers<typeof TESTABILITY_CALLS> = {
  async testability(request, call) {
    const options = withDefaults({ ...DEFAULT_TESTABILITY, seed: DEFAULT_SEED }, request);
    const isRtl = request.level === undefined ? needsSynthesis(request, call) : request.level === 'rtl';
    return (isRtl ? ofStatements : ofGates)(request, options, call);
  },

  readSources(request, { workspace }) {
    const files = workspace.designs.filesOf(request);
    if (!readRtlText(request, files)) return { files: [] };
    return { files: Array.from(files.paths, (file) => ({ file, text: files.read(file) })) };
  },
};

async function ofGates(
  request: Request<'testability'>,
  options: Options,
  call: ActiveCall,
): Promise<Testability> {
  const { model, netOf, sites, context, warnings } = await logicDesign(request, call);
  const { name, bitNames, netNames, circuit, registers } = context.design;
  // Under scan no pattern observes a clock or a reset, and yet their faults are not redundant.
  const pins = registers.flatMap(({ inputs, clock }) => [...inputs, ...(clock === undefined ? [] : [clock])]);
  const [controlling, observed] = [pins, circuit.endpointNet].map((roots) => fanInCone(circuit, roots));
  const leftOut = new Set([...controlling].flatMap((net) => (observed.has(net) ? [] : [netOf[net]])));
  for (const net of observed) leftOut.delete(netOf[net]);
  const nets = [
    ...bitNames.map((name, place) => ({ name, net: FIRST_BIT + place })),
    ...sites.map((site, place) => ({
      name: netNames[circuit.sourceCount + site.gate],
      gate: site.name,
      net: model.graph.sourceCount + model.sites[place],
    })),
  ].filter(({ net }) => !leftOut.has(net));
  return {
    name,
    level: 'gates',
    ...(await rated({ ...model, nets }, options, call)),
    inputs: bitNames,
    warnings,
  };
}

async function ofStatements(
  request: Request<'testability'>,
  options: Options,
  call: ActiveCall,
): Promise<Testability> {
  const rtl = rtlDesign(request, call);
  const design = await elaborated(rtl, withMarkedValues(rtl.text, rtl.sites), false, call);
  const { graph, bitNames, statements } = statementGraph(design, rtl.sites, rtl.locate);
  const { name } = design.netlist;
  const probabilities = statedProbabilities({ name, bitNames }, noConstraints(), request.probabilities).map(
    (stated) => (Number.isNaN(stated) ? 0.5 : stated),
  );
  const nets = statements.flatMap(({ site, instance, bits }) => {
    const { text, line } = placeOf(rtl, site.target);
    return bits.map((bit, i) => ({
      ...bit,
      name: `${instance && `${instance}/`}${text}@${line}${bits.length > 1 ? `#${i}` : ''}`,
    }));
  });
  const result = await rated({ graph, vectors: { probabilities }, nets }, options, call);
  const figures = statementFigures(
    statements.map(({ bits }) => bits.length),
    result,
  );
  const ignored = [request.vcd, request.saif, request.sdc].filter((file) => file !== undefined);
  return {
    name,
    level: 'rtl',
    ...result,
    inputs: bitNames,
    statements: statements.map(({ site, instance }, i) => ({
      ...placeOf(rtl, site.span),
      instance,
      ...figures[i],
    })),
    warnings: ignored.map((file) => `${file}: it counts at gate level only`),
  };
}

async function rated(
  { nets, ...logic }: ProbedGraph,
  options: Options,
  call: ActiveCall,
): Promise<Omit<Testability, 'name' | 'level' | 'inputs' | 'warnings'>> {
  const { job } = call;
  const seconds = await stopwatch(call, 'Sampling patterns', Math.min(job.threadCount, options.batches));
  const found = await estimateDetection(
    job,
    logic,
    nets.map(({ net }) => net),
    options,
  );
  const sampledS = seconds();
  const settled = await settleUnhit(job, logic.graph, nets, found, options);
  return {
    stems: options.stems,
    threshold: options.threshold,
    patterns: found.patterns,
    isExhaustive: found.isExhaustive,
    seconds: sampledS,
    satSeconds: seconds() - sampledS,
    ...settled,
    nets: nets.map(({ name, gate }, i) => ({ name, ...found.nets[i], gate })),
  };
}
