/**
 * Renumbers a graph cone by cone, the shallowest endpoint first. The kernel follows a flip in the order of the gates,
 * and stops once it has been seen, so it gains from meeting an endpoint early.
 */
import {
  cellOf,
  GraphBuilder,
  inputsOf,
  type LogicGraph,
  netLevels,
  postOrder,
} from '../../model/logic/logic-graph.ts';

/** The graph's sources are the two constants, and then one for each bit. `netOf` has each net's new number. */
export function inConeOrder(given: LogicGraph): { graph: LogicGraph; netOf: Int32Array } {
  const { sourceCount, endpointNet } = given;
  const levels = netLevels(given);
  const netOf = Int32Array.from(levels.keys());
  const roots = [...endpointNet.toSorted((a, b) => levels[a] - levels[b]), ...netOf];
  const builder = new GraphBuilder(given.bitCount);
  for (const net of postOrder(roots, (each) =>
    each < sourceCount ? [] : inputsOf(given, each - sourceCount),
  ))
    if (net >= sourceCount)
      netOf[net] = builder.add(
        cellOf(given, net - sourceCount),
        Array.from(inputsOf(given, net - sourceCount), (input) => netOf[input]),
      );
  return { graph: builder.finish(Array.from(endpointNet, (net) => netOf[net])), netOf };
}
