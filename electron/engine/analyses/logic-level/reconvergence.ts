/**
 * Finds reconvergent fan-out (Xu and Edirisuriya, 2004): the pairs of a stem's branches that meet at a gate over
 * paths with no inner gate in common. Their method subtracts counts of paths, which overflow. Here the same pairs
 * follow from post-dominators: two branches meet at the site unless one gate lies on all their paths to it. The pairs
 * are a matter of structure alone; whether a flip can travel both paths at once is only sampled.
 *
 * A branch is known by its slot, which is its place in the graph's `pinNet`.
 */
import { defineTask, LANES, onesIn, Random, RisingQueue, WORDS_PER_NET } from '../../base/index.ts';
import { FIRST_BIT, gateCount, inputsOf, type LogicGraph, netCount } from '../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../model/logic/logic-model.ts';
import { FaultyBlock } from '../../simulate/logic/faulty-block.ts';

/** A stem is flipped under so many blocks of vectors. */
const BLOCK_COUNT = 8;

export class Reconvergence {
  private readonly graph: LogicGraph;
  private readonly queue: RisingQueue;
  /** For each net before the site, its latest branch, and the call in which that was noted. */
  private readonly lastBranch: Int32Array;
  private readonly seenFor: Int32Array;
  /** For each branch, the branch of the same net before it. */
  private readonly earlierBranch: Int32Array;
  /** For each branch, the last thing that all its paths go through: a net, or the complement of a slot. */
  private readonly dominator: Int32Array;
  private calls = 0;

  constructor(graph: LogicGraph) {
    this.graph = graph;
    this.queue = new RisingQueue(gateCount(graph));
    this.lastBranch = new Int32Array(netCount(graph));
    this.seenFor = new Int32Array(netCount(graph));
    this.earlierBranch = new Int32Array(graph.pinNet.length);
    this.dominator = new Int32Array(graph.pinNet.length);
  }

  /** Visits each pair that meets at the site, and returns the gates before it. */
  forEachPair(site: number, visit: (stem: number, first: number, second: number) => void): number[] {
    const { graph, queue, lastBranch, seenFor, earlierBranch, dominator } = this;
    const { sourceCount, pinStart, pinNet } = graph;
    const last = gateCount(graph) - 1;
    const call = ++this.calls;
    const cone: number[] = [];
    for (let gate = site; gate <= last; gate = last - queue.take()) {
      let through = gate === site ? 0 : dominator[lastBranch[sourceCount + gate]];
      for (
        let slot = gate === site ? -1 : lastBranch[sourceCount + gate];
        slot >= 0;
        slot = earlierBranch[slot]
      )
        if (dominator[slot] !== through) through = sourceCount + gate;
      cone.push(gate);
      for (let slot = pinStart[gate]; slot < pinStart[gate + 1]; slot++) {
        const net = pinNet[slot];
        if (net < FIRST_BIT) continue;
        dominator[slot] = gate === site ? ~slot : through;
        earlierBranch[slot] = seenFor[net] === call ? lastBranch[net] : -1;
        for (let other = earlierBranch[slot]; other >= 0; other = earlierBranch[other])
          if (dominator[other] !== dominator[slot]) visit(net, Math.min(slot, other), Math.max(slot, other));
        lastBranch[net] = slot;
        seenFor[net] = call;
        if (net >= sourceCount) queue.add(last - (net - sourceCount));
      }
    }
    return cone;
  }
}

/** Counts the stems and the pairs that meet at each of these gates. */
function countReconvergence({
  graph,
  gates,
}: {
  graph: LogicGraph;
  gates: number[];
}): { gate: number; stems: number; pairs: number }[] {
  const reconvergence = new Reconvergence(graph);
  const countedFor = new Int32Array(netCount(graph)).fill(-1);
  return gates.map((gate) => {
    const counts = { gate, stems: 0, pairs: 0 };
    if (graph.pinStart[gate + 1] - graph.pinStart[gate] > 1)
      reconvergence.forEachPair(gate, (stem) => {
        counts.pairs++;
        if (countedFor[stem] !== gate) counts.stems++;
        countedFor[stem] = gate;
      });
    return counts;
  });
}

export const countReconvergenceTask = defineTask('countReconvergence', countReconvergence);

/** Gives the nets on the paths from a stem to a site. `cone` is what `forEachPair` returned for that site. */
export function netsOnPaths(graph: LogicGraph, stem: number, cone: number[]): number[] {
  const nets = new Set([stem]);
  for (const gate of cone.toReversed())
    if (inputsOf(graph, gate).some((net) => nets.has(net))) nets.add(graph.sourceCount + gate);
  return [...nets];
}

/**
 * Samples how often each stem's flip changes two or more of the site's inputs. It also gives a vector under which that
 * happens, with the stem's value under it.
 */
export function sampleReconvergence(
  { graph, vectors }: LogicModel,
  site: number,
  stems: number[],
  seed: number,
): { probability: number; vector?: string; value?: number }[] {
  const faulty = new FaultyBlock(graph, stems);
  const random = new Random(seed, 0);
  const found: ReturnType<typeof sampleReconvergence> = stems.map(() => ({ probability: 0 }));
  for (let index = 0; index < BLOCK_COUNT; index++) {
    faulty.right.simulateRandom(random, vectors);
    for (const [i, own] of found.entries()) {
      faulty.flips.fill(0).fill(-1, i * WORDS_PER_NET, (i + 1) * WORDS_PER_NET);
      faulty.simulateLikeRight();
      for (let word = 0; word < WORDS_PER_NET; word++) {
        let once = 0;
        let twice = 0;
        for (const net of inputsOf(graph, site)) {
          twice |= once & faulty.differenceOn(net, word);
          once |= faulty.differenceOn(net, word);
        }
        own.probability += onesIn(twice) / (BLOCK_COUNT * LANES);
        const lane = 32 * word + 31 - Math.clz32(twice);
        if (twice !== 0 && own.vector === undefined) {
          own.vector = faulty.right.vectorOf(lane);
          own.value = faulty.right.valueOf(stems[i], lane);
        }
      }
    }
  }
  return found;
}
