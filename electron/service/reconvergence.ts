/** The calls about reconvergent fan-out. */
import type { NamedEvent } from '../api/analysis.ts';
import type { Request, Result } from '../api/contract.ts';
import { countReconvergenceTask, Reconvergence } from '../engine/analyses/logic-level/reconvergence.ts';
import { intervalOf, range, sum } from '../engine/base/arrays.ts';
import { onesIn } from '../engine/base/bits.ts';
import { reporting } from '../engine/base/job.ts';
import { LANES, WORDS_PER_NET } from '../engine/base/kernels.ts';
import { Random } from '../engine/base/random.ts';
import { cellOf, inputsOf } from '../engine/model/logic/logic-graph.ts';
import { FaultyBlock } from '../engine/simulate/logic/faulty-block.ts';
import { LogicBlock } from '../engine/simulate/logic/logic-block.ts';
import { type LogicDesign, logicDesign, siteNamed, stopwatch } from './logic-design.ts';
import type { ActiveCall } from './workspace.ts';

/** The stems that get their paths and a strike, and the blocks of vectors in which one is looked for. */
const TRACED_STEMS = 24;
const BLOCK_COUNT = 8;
/** In Qs: enough to get a pulse down most paths. */
const STRIKE_CHARGE = 8;

/** For each of the model's nets, the design's; and a function that names a gate. */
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
    range(graph.gateCell.length).filter((gate) => gate % job.threadCount === share),
  );
  const counts = await reporting(
    job,
    stage,
    shares.map((gates) => job.run(countReconvergenceTask, { graph, gates })),
  );
  const { gateName } = namesOf(logic);
  const sites = range(graph.gateCell.length)
    .map((gate) => ({ gate, ...counts[gate % job.threadCount][Math.floor(gate / job.threadCount)] }))
    .filter(({ pairs }) => pairs > 0)
    .map(({ gate, ...own }) => ({ name: gateName(gate), ...own }))
    .sort((a, b) => b.pairs - a.pairs);
  const { context, warnings } = logic;
  return {
    name: context.design.name,
    seconds: seconds(),
    sites,
    pairCount: sum(sites.map(({ pairs }) => pairs)),
    warnings,
  };
}

export async function meetingsAt(
  request: Request<'meetingsAt'>,
  call: ActiveCall,
): Promise<Result<'meetingsAt'>> {
  const logic = await logicDesign(request, call);
  const { graph } = logic.model;
  const { design } = logic.context;
  const { designNet, gateName } = namesOf(logic);
  const part = range(graph.gateCell.length).find((gate) => gateName(gate) === request.site);
  const site = part ?? siteNamed(logic, request.site);
  const branches = new Map<number, [string, string][]>();
  const entered = (slot: number): string => gateName(intervalOf(graph.pinStart, slot));
  const cone = new Reconvergence(graph).forEachPair(site, (stem, first, second) => {
    const pairs = branches.get(stem) ?? [];
    branches.set(stem, pairs);
    pairs.push([entered(first), entered(second)]);
  });
  const stems = [...branches.keys()].sort((a, b) => b - a);
  const traced = stems.slice(0, TRACED_STEMS);
  const meetings = meetingVectors(logic, site, traced);
  const netsFrom = (stem: number): number[] => {
    const nets = new Set([stem]);
    for (const gate of cone.toReversed())
      if (inputsOf(graph, gate).some((net) => nets.has(net))) nets.add(graph.sourceCount + gate);
    return Array.from(nets, (net) => designNet[net]);
  };
  return {
    site: request.site,
    warnings: logic.warnings,
    stems: stems.map((stem, i) => {
      const { meets, vector, value = 0 } = meetings.at(i) ?? {};
      const event = vector === undefined ? undefined : strikeOn(logic, designNet[stem], vector, value);
      return {
        name: design.netNames[designNet[stem]],
        pairs: branches.get(stem) ?? [],
        nets: i < traced.length ? netsFrom(stem) : [],
        meets,
        event,
      };
    }),
  };
}

/** For each stem: how often its flip changes two or more of the site's inputs, and a vector for which it does. */
function meetingVectors(
  { model, options }: LogicDesign,
  site: number,
  stems: number[],
): { meets: number; vector?: string; value?: number }[] {
  const { graph, vectors } = model;
  const right = new LogicBlock(graph);
  const faulty = new FaultyBlock(graph, stems);
  const random = new Random(options.seed, 0);
  const found: ReturnType<typeof meetingVectors> = stems.map(() => ({ meets: 0 }));
  for (let index = 0; index < BLOCK_COUNT; index++) {
    right.simulateRandom(random, vectors);
    for (const [i, own] of found.entries()) {
      faulty.flips.fill(0).fill(-1, i * WORDS_PER_NET, (i + 1) * WORDS_PER_NET);
      faulty.simulateLike(right);
      for (let word = 0; word < WORDS_PER_NET; word++) {
        let once = 0;
        let twice = 0;
        for (const net of inputsOf(graph, site)) {
          twice |= once & faulty.differenceFrom(right, net, word);
          once |= faulty.differenceFrom(right, net, word);
        }
        own.meets += onesIn(twice) / (BLOCK_COUNT * LANES);
        const lane = 32 * word + 31 - Math.clz32(twice);
        if (twice !== 0 && own.vector === undefined) {
          own.vector = right.vectorOf(lane);
          own.value = right.valueOf(stems[i], lane);
        }
      }
    }
  }
  return found;
}

/** An input or a flip-flop is an ideal source, and has none. */
function strikeOn(
  { context: { design, settings } }: LogicDesign,
  net: number,
  vector: string,
  value: number,
): NamedEvent | undefined {
  const gate = net - design.circuit.sourceCount;
  if (gate < 0) return undefined;
  const instance = design.gateNames[gate];
  const node = cellOf(design.circuit, gate).nodes[0];
  return {
    vector,
    strikes: [
      {
        instance,
        node,
        junction: value ? 'n' : 'p',
        chargeFc: Math.round(STRIKE_CHARGE * settings.qsNmosFc),
      },
    ],
  };
}
