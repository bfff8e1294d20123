/** How the time and memory of `auto` grow from 100,000 gates to a million. */
import { rmSync } from 'node:fs';
import { written } from '../support/files.ts';
import { chipText } from './chip.ts';

const SIZES = [100_000, 1_000_000];
const WARMING_GATES = 10_000;

export function benchScale(setscope, timed) {
  setscope(['analyze', written('chip.bench', chipText(WARMING_GATES)), '--method', 'descriptor']);
  const [small, large] = SIZES.map((gates) => {
    const file = written('chip.bench', chipText(gates));
    const ours = setscope(['analyze', file]);
    const peer = timed(['berkeley-abc', '-c', `read ${file}`]);
    rmSync(file);
    const { fit, interval } = JSON.parse(ours.stdout);
    console.log(
      `A chip of ${gates.toLocaleString('en')} gates, two threads, warm cache: ${ours.cost}, ${fit.toPrecision(3)} FIT +-${(100 * (interval[1] / fit - 1)).toFixed(2)}%; ABC only reads it in ${peer.cost}`,
    );
    return ours;
  });
  const times = (key) => (large[key] / small[key]).toFixed(1);
  console.log(
    `  Ten times the gates: ${times('seconds')} times the time, ${times('kilobytes')} times the memory (targets 120 s, 2048 MB, 12 times)`,
  );
}
