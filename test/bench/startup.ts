/** What a command costs before it does much, beside a Node that does nothing. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { LAUNCHER } from '../support/command.ts';
import { SHARED } from '../support/needs.ts';

const REPEATS = 15;
const C17 = join(SHARED, 'data/circuits/iscas85/c17.bench');

/** The median, after one run that fills the caches. */
function secondsOf(node, args) {
  const seconds = Array.from({ length: REPEATS + 1 }, () => {
    const startMs = performance.now();
    const { status, stderr } = spawnSync(node, args, { encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    return (performance.now() - startMs) / 1000;
  });
  const sorted = seconds.slice(1).sort((a, b) => a - b);
  return `${sorted[REPEATS >> 1].toFixed(3)} s`;
}

export function benchStartup() {
  // npm's own Node is the system's, which may be one that the launcher must restart from.
  for (const node of new Set([process.execPath, process.env.npm_node_execpath ?? process.execPath])) {
    const version = spawnSync(node, ['--version'], { encoding: 'utf8' }).stdout.trim();
    console.log(`From Node ${version}, which takes ${secondsOf(node, ['-e', '0'])} for \`-e 0\`:`);
    console.log(`  --help: ${secondsOf(node, [LAUNCHER, '--help'])} (target 0.2 s)`);
    console.log(`  c17, warm cache: ${secondsOf(node, [LAUNCHER, 'analyze', C17])} (target 1 s)`);
  }
}
