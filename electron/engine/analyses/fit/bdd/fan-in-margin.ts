/**
 * Finds the gates just before a part, as far back as their paths reconverge. With them in its BDDs, the part's inputs
 * keep much of their correlation. The search is greedy and short, and is our own design.
 */
import { type Circuit, inputsOf } from '../../../model/circuit/circuit.ts';

const MAX_STEPS = 200;

/**
 * Steps back over the input that adds the fewest new ones, again and again, and stops at the last point where there
 * were no more inputs than at first. Gives the part's gates with those, in topological order.
 */
export function withFanInMargin(circuit: Circuit, gates: number[]): number[] {
  const { sourceCount } = circuit;
  const met = new Set(gates.map((gate) => sourceCount + gate));
  const inputs = new Set<number>();
  const meet = (gate: number): void => {
    for (const net of inputsOf(circuit, gate)) if (!met.has(net)) inputs.add(net);
    for (const net of inputsOf(circuit, gate)) met.add(net);
  };
  gates.forEach(meet);
  const passed: number[] = [];
  const firstCount = inputs.size;
  let keptCount = 0;
  while (passed.length < Math.min(MAX_STEPS, gates.length)) {
    let best = -1;
    let leastCost = Infinity;
    for (const net of inputs) {
      if (net < sourceCount) continue;
      const cost = inputsOf(circuit, net - sourceCount).reduce(
        (count, each) => count + Number(!met.has(each)),
        0,
      );
      if (cost < leastCost || (cost === leastCost && net > best)) {
        best = net;
        leastCost = cost;
      }
    }
    if (best < 0) break;
    inputs.delete(best);
    meet(best - sourceCount);
    passed.push(best - sourceCount);
    if (inputs.size <= firstCount) keptCount = passed.length;
  }
  return [...passed.slice(0, keptCount), ...gates].sort((a, b) => a - b);
}
