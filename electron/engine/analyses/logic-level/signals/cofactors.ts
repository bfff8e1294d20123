/**
 * Carries each net's probability of being 1, given that one source is 0 and given that it is 1, through the gates.
 * The Boolean approximation method and the possibilistic algorithm both start from these. Apart from that one source,
 * the inputs of a gate count as independent.
 */
import { cellOf, inputsOf, type LogicGraph } from '../../../model/logic/logic-graph.ts';
import { type LogicModel, probabilityOfOne } from '../../../model/logic/logic-model.ts';

/** `sources` are those that the net depends on, in rising order; `low` and `high` have the net's probabilities for each. */
interface Cofactors {
  sources: number[];
  low: number[];
  high: number[];
}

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

  /**
   * Call it for the gates in order. `plain` has the probability on a pin that a source does not reach. For each source
   * before the gate, `visit` gets the probabilities on the pins with that source low and high, in arrays that are reused.
   */
  advance(
    gate: number,
    plain: number[],
    visit: (source: number, lows: number[], highs: number[]) => void,
  ): Cofactors {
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
