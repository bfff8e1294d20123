/** These handlers find reconvergent fan-out, and strikes whose pulses meet again. */
import type { NamedEvent } from '../api/analysis.ts';
import type { Request, Result } from '../api/contract.ts';
import {
  countReconvergenceTask,
  netsOnPaths,
  Reconvergence,
  sampleReconvergence,
} from '../engine/analyses/logic-level/reconvergence.ts';
import { getOrInsert, intervalOf, range, reporting, sum } from '../engine/base/index.ts';
import { cellOf, gateCount } from '../engine/model/logic/logic-graph.ts';
import { type LogicDesign, logicDesign, siteNamed, stopwatch } from './logic-design.ts';
import type { ActiveCall } from './workspace.ts';

/** So many of the nearest stems get their paths and a strike. */
const TRACED_STEMS = 24;
/** In units of the mean collected charge, this is enough to get a pulse down most paths. */
const STRIKE_CHARGE = 8;

/** Gives the design's net for each of the model's, and a function that names one of the model's gates. */
function namesOf({ context: { design }, model, netOf, sites }: LogicDesign): {
  designNet: Int32Array;
  gateName: (gate: number) => string;
} {
  const designNet = new Int32Array(model.graph.netEndpoint.length);
  for (const [net, own] of netOf.entries()) if (own >= 0) designNet[own] = net;
  const names = new Map(model.sites.map((gate, i) => [gate, sites[i].name]));
  const gateName = (gate: number): string =>
    names.get(gate) ?? design.netNames[designNet[model.graph.sourceCount + gate]];
  return { designNet, gateName };
}

export async function reconvergence(
  request: Request<'reconvergence'>,
  call: ActiveCall,
): Promise<Result<'reconvergence'>> {
  const { job } = call;
  const logic = await logicDesign(request, call);
  const { graph } = logic.model;
  const stage = 'Finding reconvergence';
  const seconds = await stopwatch(call, stage);
  const shares = range(job.threadCount).map((share) =>
    range(gateCount(graph)).filter((gate) => gate % job.threadCount === share),
  );
  const counts = await reporting(
    job,
    stage,
    shares.map((gates) => job.run(countReconvergenceTask, { graph, gates })),
  );
  const { gateName } = namesOf(logic);
  const sites = counts
    .flat()
    .filter(({ pairs }) => pairs > 0)
    .sort((a, b) => b.pairs - a.pairs || a.gate - b.gate)
    .map(({ gate, ...own }) => ({ name: gateName(gate), ...own }));
  return {
    name: logic.context.design.name,
    seconds: seconds(),
    sites,
    pairCount: sum(sites.map(({ pairs }) => pairs)),
    warnings: logic.warnings,
  };
}

export async function meetingsAt(
  request: Request<'meetingsAt'>,
  call: ActiveCall,
): Promise<Result<'meetingsAt'>> {
  const logic = await logicDesign(request, call);
  const { graph } = logic.model;
  const { designNet, gateName } = namesOf(logic);
  const site =
    range(gateCount(graph)).find((gate) => gateName(gate) === request.site) ?? siteNamed(logic, request.site);
  const branches = new Map<number, [string, string][]>();
  const entered = (slot: number): string => gateName(intervalOf(graph.pinStart, slot));
  const cone = new Reconvergence(graph).forEachPair(site, (stem, first, second) =>
    getOrInsert(branches, stem, () => []).push([entered(first), entered(second)]),
  );
  const stems = [...branches.keys()].sort((a, b) => b - a);
  const traced = stems.slice(0, TRACED_STEMS);
  const sampled = sampleReconvergence(logic.model, site, traced, logic.options.seed);
  return {
    site: request.site,
    warnings: logic.warnings,
    stems: stems.map((stem, i) => {
      const { probability, vector, value = 0 } = sampled.at(i) ?? {};

      return {
        name: logic.context.design.netNames[designNet[stem]],
        pairs: branches.get(stem) ?? [],
        nets: i < traced.length ? netsOnPaths(graph, stem, cone).map((net) => designNet[net]) : [],
        meets: probability,
        event: vector === undefined ? undefined : strikeOn(logic, designNet[stem], vector, value),
      };
    }),
  };
}

/** Makes a strike that flips the net. An input or a flip-flop is an ideal source, and cannot be struck. */
function strikeOn(
  { context: { design, settings } }: LogicDesign,
  net: number,
  vector: string,
  value: number,
): NamedEvent | undefined {
  const gate = net - design.circuit.sourceCount;
  if (gate < 0) return undefined;

  return {
    vector,
    strikes: [
      {
        instance: design.gateNames[gate],
        node: cellOf(design.circuit, gate).nodes[0],
        junction: value ? 'n' : 'p',
        chargeFc: Math.round(STRIKE_CHARGE * settings.qsNmosFc),
      },
    ],
  };
}
