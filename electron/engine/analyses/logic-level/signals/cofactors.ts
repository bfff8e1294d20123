/** For each net, its probability of being 1 with one source held at 0 and at 1. BAM and the possibilistic algorithm carry these. */
import { cellOf, inputsOf, type LogicGraph } from '../../../model/logic/logic-graph.ts';
import type { LogicModel } from '../../../model/logic/logic-model.ts';
import { probabilityOfOne } from '../../../model/logic/probabilities.ts';

/** The sources that the net depends on, in rising order. */
export interface Cofactors {
  sources: number[];
  low: number[];
  high: number[];
}

/** For each source before a gate: the probabilities on its pins, with that source low and with it high. The arrays are reused. */
export type VisitSource = (source: number, lows: number[], highs: number[]) => void;

export class CofactorPass {
  private readonly graph: LogicGraph;
  private readonly known: (Cofactors | undefined)[];

  constructor({ graph, probabilities }: LogicModel) {
    this.graph = graph;
    this.known = Array.from(probabilities, (probability, net) =>
      probability > 0 && probability < 1
        ? { sources: [net], low: [0], high: [1] }
        : { sources: [], low: [], high: [] },
    );
  }

  /** Call it for the gates in order. `plain` has the probability on a pin that a source does not reach. */
  advance(gate: number, plain: number[], visit: VisitSource): Cofactors {
    const { graph, known } = this;
    const { truth } = cellOf(graph, gate);
    const inputs = inputsOf(graph, gate);
    const pins = Array.from(inputs, (net) => known[net] ?? { sources: [], low: [], high: [] });
    const next = pins.map(() => 0);
    const lows = [...plain];
    const highs = [...plain];
    const own: Cofactors = { sources: [], low: [], high: [] };
    for (;;) {
      let source = Infinity;
      for (let pin = 0; pin < pins.length; pin++)
        if (next[pin] < pins[pin].sources.length) source = Math.min(source, pins[pin].sources[next[pin]]);
      if (source === Infinity) break;
      for (let pin = 0; pin < pins.length; pin++) {
        const isReached = next[pin] < pins[pin].sources.length && pins[pin].sources[next[pin]] === source;
        lows[pin] = isReached ? pins[pin].low[next[pin]] : plain[pin];
        highs[pin] = isReached ? pins[pin].high[next[pin]++] : plain[pin];
      }
      own.sources.push(source);
      own.low.push(probabilityOfOne(truth, lows));
      own.high.push(probabilityOfOne(truth, highs));
      visit(source, lows, highs);
    }
    for (const net of inputs)
      if (graph.readerGate[graph.readerStart[net + 1] - 1] === gate) known[net] = undefined;
    return (known[graph.sourceCount + gate] = own);
  }
}
