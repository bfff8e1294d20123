/** The supergate of a gate: the cone before it that holds its reconvergence, so that the cone's inputs are independent. */
import { FIRST_BIT, gateCount, inputsOf, type LogicGraph, netCount } from './logic-graph.ts';

export interface Cone {
  /** In topological order, so the root is last. */
  gates: number[];
  inputs: number[];
  /** False where a limit stopped it with inputs that still share a source. */
  isWhole: boolean;
}

/** With more sources than bits, some share a bit, and cones come out larger than they need be. */
const MAX_SUPPORT_WORDS = 64;
/** A cone may pass its limit of inputs by so many on the way, since reconvergence takes inputs away again. */
const OVERSHOOT = 6;

export class Cones {
  private readonly graph: LogicGraph;
  private readonly wordCount: number;
  private readonly supports: Int32Array;

  constructor(graph: LogicGraph) {
    const count = (this.wordCount = Math.min(MAX_SUPPORT_WORDS, (graph.sourceCount >> 5) + 1));
    const supports = (this.supports = new Int32Array(count * netCount(graph)));
    this.graph = graph;
    for (let net = FIRST_BIT; net < graph.sourceCount; net++)
      supports[net * count + ((net >> 5) % count)] = 1 << (net & 31);
    for (let gate = 0; gate < gateCount(graph); gate++)
      for (const net of inputsOf(graph, gate))
        for (let i = 0; i < count; i++)
          supports[(graph.sourceCount + gate) * count + i] |= supports[net * count + i];
  }

  around(root: number, mostInputs: number, mostGates: number): Cone {
    const { graph } = this;
    const gates = [root];
    const inputs = new Set(inputsOf(graph, root));
    let best = { gateCount: 1, inputs: [...inputs] };
    for (;;) {
      const shared = this.latestShared(inputs);
      if (inputs.size <= mostInputs) best = { gateCount: gates.length, inputs: [...inputs] };
      if (shared < graph.sourceCount || gates.length >= mostGates || inputs.size > mostInputs + OVERSHOOT) {
        const isWhole = shared < graph.sourceCount && best.gateCount === gates.length;
        return { gates: gates.slice(0, best.gateCount).sort((a, b) => a - b), inputs: best.inputs, isWhole };
      }
      inputs.delete(shared);
      gates.push(shared - graph.sourceCount);
      for (const net of inputsOf(graph, shared - graph.sourceCount)) inputs.add(net);
    }
  }

  /** Of the nets that share a source with another; -1 if none does. */
  private latestShared(nets: Set<number>): number {
    const { supports, wordCount } = this;
    let latest = -1;
    for (let i = 0; i < wordCount; i++) {
      let once = 0;
      let twice = 0;
      for (const net of nets) {
        twice |= once & supports[net * wordCount + i];
        once |= supports[net * wordCount + i];
      }
      if (twice !== 0)
        for (const net of nets) if (net > latest && supports[net * wordCount + i] & twice) latest = net;
    }
    return latest;
  }
}
