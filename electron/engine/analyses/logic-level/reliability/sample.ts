/**
 * SAMPLE (Yu, 2012). The logic is cut into supergates of at most `coneInputs` inputs, each with a transfer matrix: a
 * row is wrong when exactly one of its critical gates fails. A gate is critical if flipping it changes the block.
 */
import { highest } from '../../../base/arrays.ts';
import { coneTable, unpacked } from '../../../model/logic/cone-table.ts';
import { Cones } from '../../../model/logic/cones.ts';
import { gateCount, netCount } from '../../../model/logic/logic-graph.ts';
import { meanOver } from '../../../model/logic/probabilities.ts';
import { TwoInputNetwork } from '../../../model/logic/two-input.ts';
import { overCycles, type ReliabilityInput, type ReliabilityMethod } from './method.ts';

const MAX_BLOCK_GATES = 200;

/** For each row: the right output, and the probability of a 1 under errors. */
type Block = { net: number; inputs: number[] } & Record<'right' | 'faulty', Float64Array>;

/** In topological order. */
function blocksOf({ model: { graph }, errors, options }: ReliabilityInput): Block[] {
  const cones = new Cones(graph);
  const nodes = new TwoInputNetwork(graph);
  const isNeeded = Uint8Array.from(graph.netEndpoint, (endpoint) => Number(endpoint >= 0));
  const blocks: Block[] = [];
  for (let root = gateCount(graph) - 1; root >= 0; root--) {
    if (!isNeeded[graph.sourceCount + root]) continue;
    const cone = cones.around(root, options.coneInputs, MAX_BLOCK_GATES);
    const table = coneTable(nodes, cone);
    const right = unpacked(table, cone.inputs.length);
    const none = right.map(() => 1);
    const one = right.map(() => 0);
    for (const gate of cone.gates.filter((each) => errors[each] > 0)) {
      const flipped = coneTable(nodes, cone, gate);
      for (let row = 0; row < right.length; row++) {
        if (!(((flipped[row >> 5] ^ table[row >> 5]) >>> (row & 31)) & 1)) continue;
        one[row] = one[row] * (1 - errors[gate]) + none[row] * errors[gate];
        none[row] *= 1 - errors[gate];
      }
    }
    const faulty = right.map((value, row) => Math.abs(value - one[row]));
    blocks.push({ net: graph.sourceCount + root, inputs: cone.inputs, right, faulty });
    for (const net of cone.inputs) isNeeded[net] = 1;
  }
  return blocks.reverse();
}

export const sample: ReliabilityMethod = (input) => {
  const blocks = blocksOf(input);
  const known = new Float64Array(netCount(input.model.graph));
  const scratch = new Float64Array(highest(blocks.map(({ right }) => right.length)));
  return overCycles(input, (sources, hasErrors) => {
    known.set(sources);
    for (const { net, inputs, right, faulty } of blocks) {
      scratch.set(hasErrors ? faulty : right);
      known[net] = meanOver(
        scratch.subarray(0, right.length),
        inputs.map((each) => known[each]),
      );
    }
    return known;
  });
};
