/**
 * Reliability by Monte Carlo simulation, which is the reference for the other methods. The same random inputs go
 * through the circuit with errors and without, 256 sequences at a time. Its only error is that of sampling, so it is
 * slow to measure errors that are very rare.
 */
import { blocksFor, highest, LANES, onesIn, Random, range, WORDS_PER_NET } from '../../../base/index.ts';
import { FIRST_BIT } from '../../../model/logic/logic-graph.ts';
import { biasedWord } from '../../../model/workload.ts';
import { FaultyBlock } from '../../../simulate/logic/faulty-block.ts';
import { outputNets, type ReliabilityMethod } from './method.ts';

/** Errors are rare, so the gaps between them are drawn: at the highest probability, and then thinned for each gate's own. */
function drawFlips(flips: Uint32Array, errors: number[], most: number, random: Random): void {
  const gap = (): number => Math.floor(random.exponential() / -Math.log1p(-most));
  for (let lane = gap(); lane < errors.length * LANES; lane += 1 + gap())
    if (random.uniform() * most < errors[Math.floor(lane / LANES)])
      flips[Math.floor(lane / 32)] |= 1 << (lane % 32);
}

export const monteCarlo: ReliabilityMethod = (input) => {
  const { model, registers, options } = input;
  const { graph, probabilities } = model;
  const failing = range(input.errors.length).filter((gate) => input.errors[gate] > 0);
  const errors = failing.map((gate) => input.errors[gate]);
  const most = highest(errors);
  const faulty = new FaultyBlock(
    graph,
    failing.map((gate) => graph.sourceCount + gate),
  );
  const outputs = outputNets(input);
  const blockCount = blocksFor(options.within);
  const random = new Random(options.seed, 0);
  const stored = new Set(registers.map(({ source }) => source - FIRST_BIT));
  const inputs = range(graph.bitCount).filter((bit) => !stored.has(bit));
  const counts = range(input.cycles).map(() => ({
    right: outputs.map(() => 0),
    faulty: outputs.map(() => 0),
    mismatch: 0,
  }));
  for (let index = 0; index < blockCount; index++)
    for (const [cycle, count] of counts.entries()) {
      for (const { bits, values, graph: own } of [faulty.right, faulty])
        for (const [i, { source, start }] of registers.entries())
          for (let word = 0; word < WORDS_PER_NET; word++)
            bits[(source - FIRST_BIT) * WORDS_PER_NET + word] =
              cycle === 0 ? -start : values[own.endpointNet[i] * WORDS_PER_NET + word];
      for (const bit of inputs)
        for (let at = bit * WORDS_PER_NET; at < (bit + 1) * WORDS_PER_NET; at++)
          faulty.right.bits[at] = faulty.bits[at] = biasedWord(probabilities[FIRST_BIT + bit], random);
      faulty.flips.fill(0);
      if (cycle < input.faultyCycles && most > 0) drawFlips(faulty.flips, errors, most, random);
      faulty.right.simulate();
      faulty.simulate();
      for (let word = 0; word < WORDS_PER_NET; word++) {
        let differs = 0;
        for (let i = 0; i < outputs.length; i++) {
          const rightWord = faulty.right.values[outputs[i] * WORDS_PER_NET + word];
          const difference = faulty.differenceOn(outputs[i], word);
          count.right[i] += onesIn(rightWord);
          count.faulty[i] += onesIn(rightWord ^ difference);
          differs |= difference;
        }
        count.mismatch += onesIn(differs);
      }
    }
  const share = (lanes: number): number => lanes / (blockCount * LANES);
  return {
    cycles: counts.map((count) => ({
      right: count.right.map(share),
      faulty: count.faulty.map(share),
      mismatch: share(count.mismatch),
    })),
  };
};
