/**
 * Reconvergent fan-out (Xu and Edirisuriya): the pairs of a stem's branches that meet at a gate over paths with no inner
 * gate in common. The paper subtracts path counts, which overflow. The same pairs follow from post-dominators: two branches
 * meet at the site unless one gate lies on all their paths to it. A branch is a slot, a place in the graph's `pinNet`.
 */
import { defineTask } from '../../base/job.ts';
import { RisingQueue } from '../../base/rising-queue.ts';
import { FIRST_BIT, gateCount, type LogicGraph, netCount } from '../../model/logic/logic-graph.ts';

export class Reconvergence {
  private readonly graph: LogicGraph;
  private readonly queue: RisingQueue;
  /** For each net before the site: its latest branch, and the site for which that holds. */
  private readonly lastBranch: Int32Array;
  private readonly seenFor: Int32Array;
  /** For each branch: the net's branch before it, and the last thing that all its paths go through; a net, or the complement of a slot. */
  private readonly earlierBranch: Int32Array;
  private readonly funnel: Int32Array;
  private calls = 0;

  constructor(graph: LogicGraph) {
    this.graph = graph;
    this.queue = new RisingQueue(gateCount(graph));
    this.lastBranch = new Int32Array(netCount(graph));
    this.seenFor = new Int32Array(netCount(graph));
    this.earlierBranch = new Int32Array(graph.pinNet.length);
    this.funnel = new Int32Array(graph.pinNet.length);
  }

  /** Visits each pair that meets at the site, and returns the gates before it. */
  forEachPair(site: number, visit: (stem: number, first: number, second: number) => void): number[] {
    const { graph, queue, lastBranch, seenFor, earlierBranch, funnel } = this;
    const { sourceCount, pinStart, pinNet } = graph;
    const last = gateCount(graph) - 1;
    const call = ++this.calls;
    const cone = [] as number[];
    for (let gate = site; gate <= last; gate = last - queue.take()) {
      let through = gate === site ? 0 : funnel[lastBranch[sourceCount + gate]];
      for (
        let slot = gate === site ? -1 : lastBranch[sourceCount + gate];
        slot >= 0;
        slot = earlierBranch[slot]
      )
        if (funnel[slot] !== through) through = sourceCount + gate;
      cone.push(gate);
      for (let slot = pinStart[gate]; slot < pinStart[gate + 1]; slot++) {
        const net = pinNet[slot];
        if (net < FIRST_BIT) continue;
        funnel[slot] = gate === site ? ~slot : through;
        earlierBranch[slot] = seenFor[net] === call ? lastBranch[net] : -1;
        for (let other = earlierBranch[slot]; other >= 0; other = earlierBranch[other])
          if (funnel[other] !== funnel[slot]) visit(net, Math.min(slot, other), Math.max(slot, other));
        lastBranch[net] = slot;
        seenFor[net] = call;
        if (net >= sourceCount) queue.add(last - (net - sourceCount));
      }
    }
    return cone;
  }
}

/** For each of these gates, the stems and the pairs that meet there. */
function countReconvergence({
  graph,
  gates,
}: {
  graph: LogicGraph;
  gates: number[];
}): { stems: number; pairs: number }[] {
  const reconvergence = new Reconvergence(graph);
  const countedFor = new Int32Array(netCount(graph)).fill(-1);
  return gates.map((gate) => {
    const counts = { stems: 0, pairs: 0 };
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
