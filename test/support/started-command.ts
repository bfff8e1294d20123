import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { LAUNCHER } from './command.ts';

/** Starts `setscope` without waiting for it. `says` waits for a pattern on its standard error, and gives the match. */
export function started(args, { cwd = undefined, env = {} } = {}) {
  const child = spawn(process.execPath, [LAUNCHER, ...args], { cwd, env: { ...process.env, ...env } });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (printed[stream] += text));
  const ended = once(child, 'close').then(([status]) => ({ status, ...printed }));
  async function says(pattern) {
    while (!pattern.test(printed.stderr)) {
      const hasEnded = await Promise.race([once(child.stderr, 'data').then(() => false), ended]);
      if (hasEnded && !pattern.test(printed.stderr)) throw new Error(`no ${pattern} in:\n${printed.stderr}`);
    }
    return pattern.exec(printed.stderr);
  }
  return { child, ended, says };
}
