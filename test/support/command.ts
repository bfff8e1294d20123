import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT } from './needs.ts';

export const LAUNCHER = join(ROOT, 'bin', 'setscope.js');

export const setscope = (args, env = {}) =>
  spawnSync(process.execPath, [LAUNCHER, ...args], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
  });

export function setscopeJson(args, env = {}) {
  const { status, stdout, stderr } = setscope([...args, '--json'], env);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Starts a script that serves the interface, and waits for its address. */
export async function startServer(args = [LAUNCHER, 'serve'], env = {}, program = process.execPath) {
  const child = spawn(program, args, { env: { ...process.env, ...env } });
  const [address] = await once(createInterface(child.stdout), 'line');
  return { address, child, stop: () => child.kill() };
}

/** The arguments that name a request's netlist and files. */
export const flagsOf = ({ netlist, ...files }) => [
  netlist,
  ...Object.entries(files).flatMap(([kind, path]) => [`--${kind}`, path].flat()),
];
