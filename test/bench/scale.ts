/** How the time and memory of `auto` grow from 100,000 gates to a million, and what a project of that size costs. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { LAUNCHER } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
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

/** What is done with a million gates apart from sampling them. */
export function benchLargeProject(timed) {
  const file = written('large.bench', chipText(SIZES[1]));
  const folder = newFolder();
  const step = (title, ...args) => {
    const { stdout, cost } = timed([process.execPath, LAUNCHER, ...args]);
    console.log(`  ${title}: ${cost}`);
    return stdout;
  };
  console.log(
    `A chip of a million gates; ABC reads it in ${timed(['berkeley-abc', '-c', `read ${file}`]).cost}`,
  );
  step('reading and binding', 'info', file);
  step('static timing', 'timing', file);
  step('making its project', 'project', 'open', file);
  step('a run by descriptors, saved', 'project', 'run', 'large', '--method', 'descriptor', '--threads', '2');
  const { runs } = JSON.parse(step('showing the project', 'project', 'show', 'large', '--json'));
  for (const format of ['html', 'csv', 'json'])
    step(
      `reopening it as ${format}`,
      'project',
      'report',
      String(runs[0].id),
      '--report',
      join(folder, `r.${format}`),
    );
}
