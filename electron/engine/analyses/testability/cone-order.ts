/** A circuit renumbered cone by cone, the shallowest endpoint first, so that a flip meets an endpoint early. */
import { range } from '../../base/arrays.ts';
import {
  buildCircuit,
  cellOf,
  type Circuit,
  gateLevels,
  inputsOf,
  netCount,
} from '../../model/circuit/circuit.ts';

export function inConeOrder(given: Circuit): { circuit: Circuit; netOf: Int32Array } {
  const { sourceCount, sourceBit, sourceInverted, endpointNet } = given;
  const depths = new Int32Array(netCount(given));
  depths.set(gateLevels(given), sourceCount);
  const netOf = new Int32Array(netCount(given)).map((_, net) => (net < sourceCount ? net : -1));
  const gates: Parameters<typeof buildCircuit>[1] = [];
  for (const root of [...endpointNet.toSorted((a, b) => depths[a] - depths[b]), ...netOf.keys()]) {
    const waiting = [root];
    for (let net = waiting.at(-1); net !== undefined; net = waiting.at(-1)) {
      const inputs = netOf[net] < 0 ? inputsOf(given, net - sourceCount) : undefined;
      const missing = inputs?.find((input) => netOf[input] < 0);
      if (missing !== undefined) waiting.push(missing);
      else waiting.pop();
      if (inputs && missing === undefined) {
        netOf[net] = sourceCount + gates.length;
        gates.push({
          cell: cellOf(given, net - sourceCount),
          inputs: Array.from(inputs, (input) => netOf[input]),
        });
      }
    }
  }
  const sources = range(sourceCount).map((net) => ({
    bit: sourceBit[net],
    inverted: sourceInverted[net] === 1,
  }));
  return {
    circuit: buildCircuit(
      sources,
      gates,
      Array.from(endpointNet, (net) => netOf[net]),
    ),
    netOf,
  };
}
