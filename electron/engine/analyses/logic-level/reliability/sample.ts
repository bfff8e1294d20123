/**
 * Reliability by the method SAMPLE (Yu, 2012). The logic is cut into supergates of at most `coneInputs` inputs, each
 * with a transfer matrix. A row of it is wrong when exactly one of its critical gates fails, and a gate is critical
 * if flipping it changes the block's output. The inputs of a block count as independent, and so do the flip-flops.
 */
import { defineStatistic } from '../../../base/index.ts';
import { gateCount, netCount } from '../../../model/logic/logic-graph.ts';
import { probabilityOfOne } from '../../../model/logic/logic-model.ts';
import { Supergates, unpacked } from '../../../model/logic/supergates.ts';
import { overCycles, type ReliabilityInput, type ReliabilityMethod } from './method.ts';

const MAX_BLOCK_GATES = 200;

const cutBlocks = defineStatistic(
  'sample.cutBlocks',
  'Blocks that a limit of size cut short, so that their inputs are not independent',
);

/** For each row, `right` has the right output, and `faulty` the probability of a 1 under errors. */
type Block = { net: number; inputs: number[]; isWhole: boolean } & Record<'right' | 'faulty', Float64Array>;

/** Gives the blocks in topological order. */
function blocksOf({ model: { graph }, errors, options }: ReliabilityInput): Block[] {
  const supergates = new Supergates(graph);
  const isNeeded = Uint8Array.from(graph.netEndpoint, (endpoint) => Number(endpoint >= 0));
  const blocks: Block[] = [];
  for (let root = gateCount(graph) - 1; root >= 0; root--) {
    if (!isNeeded[graph.sourceCount + root]) continue;
    const cone = supergates.around(root, options.coneInputs, MAX_BLOCK_GATES);
    const table = supergates.tableOf(cone);
    const right = unpacked(table, cone.inputs.length);
    const none = right.map(() => 1);
    const one = right.map(() => 0);
    for (const gate of cone.gates.filter((each) => errors[each] > 0)) {
      const flipped = supergates.tableOf(cone, gate);
      for (let row = 0; row < right.length; row++) {
        if (!(((flipped[row >> 5] ^ table[row >> 5]) >>> (row & 31)) & 1)) continue;
        one[row] = one[row] * (1 - errors[gate]) + none[row] * errors[gate];
        none[row] *= 1 - errors[gate];
      }
    }
    const faulty = right.map((value, row) => Math.abs(value - one[row]));
    blocks.push({ net: graph.sourceCount + root, inputs: cone.inputs, isWhole: cone.isWhole, right, faulty });
    for (const net of cone.inputs) isNeeded[net] = 1;
  }
  return blocks.reverse();
}

export const sample: ReliabilityMethod = (input) => {
  const blocks = blocksOf(input);
  const known = new Float64Array(netCount(input.model.graph));
  return {
    cycles: overCycles(input, (sources, hasErrors) => {
      known.set(sources);
      for (const { net, inputs, right, faulty } of blocks)
        known[net] = probabilityOfOne(
          hasErrors ? faulty : right,
          inputs.map((each) => known[each]),
        );
      return known;
    }),
    statistics: [cutBlocks(blocks.filter(({ isWhole }) => !isWhole).length, blocks.length)],
  };
};
